// What a backup says of itself. The archive is a gzipped tar of `manifest.json`, `earshot.db` and `corpus/`.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { Problem } from '../../../shared/platform/problem.ts';
import { MIGRATIONS } from '../../platform/storage/migrations.ts';

export const BACKUP_FORMAT = 1;
export const MANIFEST = 'manifest.json';
export const DATABASE = 'earshot.db';
export const CORPUS = 'corpus';

/** Every format has these fields with these, so that a newer one is recognised and not taken for damage. */
export const heading = z.object({
  format: z.int().min(1),
  version: z.string(),
  createdAt: z.string(),
  /** The migrations that the database has had. */
  migrations: z.array(z.string()),
});
export type Heading = z.infer<typeof heading>;

export const checkedFile = z.object({ path: z.string(), size: z.int().min(0), sha256: z.string() });
export type CheckedFile = z.infer<typeof checkedFile>;

const manifest = heading.extend({ files: z.array(checkedFile.extend({ modifiedMs: z.number() })) });
export type Manifest = z.infer<typeof manifest>;

export const isCompatible = ({ format, migrations }: Heading): boolean =>
  format <= BACKUP_FORMAT && migrations.every((name, index) => name === MIGRATIONS[index]?.name);

export const damaged = (cause: string): Problem =>
  new Problem('damaged-backup', `This is not a sound Earshot backup: ${cause}. Nothing was changed.`);

export function parseManifest(text: string): Manifest {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw damaged('its manifest is not JSON');
  }
  const said = heading.safeParse(json).data;
  if (said && !isCompatible(said)) {
    const detail = `This backup was made by a newer Earshot (${said.version}). Upgrade first. Nothing was changed.`;
    throw new Problem('newer-data', detail);
  }
  const result = manifest.safeParse(json);
  if (!result.success) throw damaged(`its manifest has no usable ${result.error.issues[0]?.path.join('.')}`);
  return result.data;
}

export async function checksumOf(content: AsyncIterable<Uint8Array>): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of content) hash.update(chunk);
  return hash.digest('hex');
}
