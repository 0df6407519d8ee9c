// Backups as Releases of a private repository: the archive in parts, and `parts.json` with their checksums.
import { createReadStream, createWriteStream, statSync } from 'node:fs';
import { Readable } from 'node:stream';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { Problem } from '../../../shared/platform/problem.ts';
import { GitHub, githubToken, refusalOf } from '../../platform/github/client.ts';
import { retry, Retryable } from '../../platform/network/retry.ts';
import type { Settings } from '../../platform/settings/parse.ts';
import { checkedFile, checksumOf, heading, isCompatible, type CheckedFile, type Heading } from './manifest.ts';
import { backupsToKeep } from './retention.ts';

const INDEX = 'parts.json';
const TAG = /^backup-(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d)-(\d{3})Z$/;
const UPLOAD_TRIES = 3;
const ABANDONED_MS = 86_400_000;

const asset = z.object({ id: z.int(), name: z.string(), size: z.int(), digest: z.string().nullish() });
const release = z.object({
  id: z.int(),
  tag_name: z.string(),
  draft: z.boolean(),
  upload_url: z.string(),
  html_url: z.string(),
  assets: z.array(asset),
});
type Release = z.infer<typeof release>;
const index = heading.extend({ parts: z.array(checkedFile).min(1) });

export interface BackupRepo {
  github: GitHub;
  repo: string;
}

export function backupRepoOf(settings: Settings, patienceMs = 300_000): BackupRepo {
  const repo = settings.EARSHOT_BACKUP_REPO;
  const token = settings.EARSHOT_BACKUP_TOKEN ?? githubToken(settings);
  if (repo && token) return { github: new GitHub(settings.GITHUB_API_URL, token, { patienceMs }), repo };
  const missing = repo ? `EARSHOT_BACKUP_TOKEN to a token for ${repo}` : 'EARSHOT_BACKUP_REPO to a private repository';
  throw new Problem('no-backup-repo', `Set ${missing}.`);
}

export async function requirePrivate({ github, repo }: BackupRepo): Promise<void> {
  const found = await github.get(
    `/repos/${repo}`,
    z.object({ private: z.boolean(), visibility: z.string().nullish() }),
  );
  // An internal repository is called private too, although a whole enterprise can read it.
  if (found.private && found.visibility !== 'internal') return;
  const detail = `${repo} is ${found.visibility ?? 'public'}, and a backup holds your keys. Use a private repository.`;
  throw new Problem('public-repository', detail);
}

/** Lists the backups, newest first and drafts included. The repository's other releases are ignored. */
export async function listBackups({ github, repo }: BackupRepo): Promise<(Release & { at: number })[]> {
  return (await github.list(`/repos/${repo}/releases`, release))
    .filter(({ tag_name }) => TAG.test(tag_name))
    .map((each) => ({ ...each, at: Date.parse(each.tag_name.replace(TAG, '$1:$2:$3.$4Z')) }))
    .filter(({ at }) => !Number.isNaN(at))
    .sort((a, b) => b.at - a.at);
}

const assetPath = (repo: string, id: number): string => `/repos/${repo}/releases/assets/${id}`;

/** Resolves once GitHub is known to hold exactly these bytes. */
async function putAsset(
  { github, repo }: BackupRepo,
  draft: Release,
  file: CheckedFile,
  open: () => Readable,
): Promise<void> {
  const url = `${draft.upload_url.replace(/\{.*/, '')}?name=${file.path}`;
  await retry({ backoffMs: () => 0 }, async (attempt) => {
    if (attempt > 1) {
      // A failed upload can leave an empty asset, which keeps its name taken.
      const { assets } = await github.get(`/repos/${repo}/releases/${draft.id}`, release);
      for (const { id, name } of assets) if (name === file.path) await github.write('DELETE', assetPath(repo, id));
    }
    try {
      const { id, size, digest } = await github.upload(url, file.size, open, asset);
      const stored = digest?.replace('sha256:', '') ?? (await checksumOf(await github.download(assetPath(repo, id))));
      if (size === file.size && stored === file.sha256) return;
      throw new Problem('upload-altered', `GitHub's copy of ${file.path} differs from what was sent.`);
    } catch (error) {
      throw Number(refusalOf(error)) < 500 ? error : new Retryable(error, UPLOAD_TRIES);
    }
  });
}

/** The release stays a draft, which no restore takes, until every part of it is verified. */
export async function uploadBackup(
  backupRepo: BackupRepo,
  archive: string,
  about: Heading,
  partBytes: number,
): Promise<Release> {
  const { github, repo } = backupRepo;
  const tag = `backup-${about.createdAt.replace(/[:.]/g, '-')}`;
  const body = `Made by Earshot ${about.version}. Restore it with \`earshot restore --release ${tag}\`.`;
  const fields = { tag_name: tag, name: tag, body, draft: true, make_latest: 'false' };
  const draft = await github.write('POST', `/repos/${repo}/releases`, fields, release);
  try {
    const total = statSync(archive).size;
    const parts: CheckedFile[] = [];
    for (let start = 0; start < total; start += partBytes) {
      const size = Math.min(partBytes, total - start);
      const open = (): Readable => createReadStream(archive, { start, end: start + size - 1 });
      const suffix = total > partBytes ? `.${String(parts.length + 1).padStart(3, '0')}` : '';
      const part = { path: `${tag}.tar.gz${suffix}`, size, sha256: await checksumOf(open()) };
      await putAsset(backupRepo, draft, part, open);
      parts.push(part);
    }
    const listed = Buffer.from(JSON.stringify({ ...heading.parse(about), parts }));
    const open = (): Readable => Readable.from([listed]);
    await putAsset(backupRepo, draft, { path: INDEX, size: listed.length, sha256: await checksumOf(open()) }, open);
  } catch (error) {
    // If this fails too, a later pruning removes the draft.
    await github.write('DELETE', `/repos/${repo}/releases/${draft.id}`).catch(() => undefined);
    throw error;
  }
  return github.write('PATCH', `/repos/${repo}/releases/${draft.id}`, { draft: false, make_latest: 'false' }, release);
}

/**
 * Removes old backups, and returns how many. Call it only after a verified upload, which it keeps whatever the clock
 * says.
 */
export async function pruneBackups(backupRepo: BackupRepo, justUploaded: number): Promise<number> {
  const { github, repo } = backupRepo;
  const all = await listBackups(backupRepo);
  const retained = backupsToKeep(all.filter(({ draft }) => !draft));
  const old = all.filter(
    (each) => each.id !== justUploaded && (each.draft ? Date.now() - each.at > ABANDONED_MS : !retained.has(each)),
  );
  for (const { id, draft, tag_name } of old) {
    await github.write('DELETE', `/repos/${repo}/releases/${id}`);
    if (!draft) await github.write('DELETE', `/repos/${repo}/git/refs/tags/${tag_name}`);
  }
  return old.length;
}

/** Saves the release with this tag, or else the newest that this version can read. Returns its tag. */
export async function downloadBackup(backupRepo: BackupRepo, archive: string, tag?: string): Promise<string> {
  const { github, repo } = backupRepo;
  const published = (await listBackups(backupRepo)).filter((each) => !each.draft && (!tag || each.tag_name === tag));
  for (const { tag_name, assets } of published) {
    const broken = (cause: string): Problem =>
      new Problem('damaged-backup', `The release ${tag_name} ${cause}. Choose another with --list and --release.`);
    const download = (name: string): Promise<AsyncIterable<Uint8Array>> => {
      const id = assets.find((each) => each.name === name)?.id;
      if (id === undefined) throw broken(`lacks ${name}`);
      return github.download(assetPath(repo, id));
    };
    const said: unknown = await json(await download(INDEX)).catch(() => null);
    const about = heading.safeParse(said).data;
    if (about && !isCompatible(about)) continue;
    const parts = index.safeParse(said).data?.parts;
    if (!parts) throw broken(`has an unreadable ${INDEX}`);
    let start = 0;
    for (const { path, size, sha256 } of parts) {
      await pipeline(await download(path), createWriteStream(archive, { flags: 'a', mode: 0o600 }));
      if ((await checksumOf(createReadStream(archive, { start }))) !== sha256) throw broken(`has a damaged ${path}`);
      start += size;
    }
    return tag_name;
  }
  if (published.length === 0) throw new Problem('no-backup', `${repo} has no backup${tag ? ` ${tag}` : ''}.`);
  throw new Problem('newer-data', `Only a newer Earshot can read ${tag ?? `the backups in ${repo}`}. Upgrade first.`);
}
