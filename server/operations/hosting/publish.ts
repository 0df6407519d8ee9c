// Publishes an image, if it is on the list and holds no secret.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { Problem } from '../../../shared/platform/problem.ts';
import { decodeText } from '../../../shared/platform/text/decode.ts';
import { secretsInImage } from './image-secrets.ts';

export interface Publication {
  /** The file that lists the images which may be published. */
  list: string;
  /** The registry and owner, such as `ghcr.io/owner`. */
  to: string;
  commit: string;
  /** A git ref: a branch's or a pull request's. */
  ref: string;
}

function tagsFor({ commit, ref }: Publication): string[] {
  if (!/^[0-9a-f]{7,64}$/.test(commit)) throw new Problem('bad-commit', `"${commit}" is not a commit's hash.`);
  const pull = /^refs\/pull\/(\d+)\//.exec(ref)?.[1];
  const moving = pull ? `pr-${pull}` : ref === 'refs/heads/main' ? 'main' : null;
  // The moving tag goes last, so that it never points at an image with no `sha-` tag to roll back to.
  return [`sha-${commit.slice(0, 7)}`, ...(moving ? [moving] : [])];
}

async function docker<Result>(
  args: string[],
  read: (output: AsyncIterable<Buffer>) => Promise<Result>,
): Promise<Result> {
  const child = spawn('docker', args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const failed = (cause: string): Problem => new Problem('docker-failed', `"docker ${args.join(' ')}" ${cause}.`);
  const [ended, reading] = await Promise.allSettled([once(child, 'close'), read(child.stdout)]);
  if (ended.status === 'rejected') throw failed('cannot run: Docker is not installed');
  if (reading.status === 'rejected') throw reading.reason;
  if (ended.value[0] !== 0) throw failed('failed');
  return reading.value;
}

/** `image` is a local one, as `name:tag`. Resolves to what was pushed. */
export async function publishImage(image: string, publication: Publication): Promise<string[]> {
  const [name = ''] = image.split(':');
  const listed = decodeText(readFileSync(publication.list)).replace(/#.*/g, '').split(/\s+/).filter(Boolean);
  if (!listed.includes(name)) {
    throw new Problem('image-not-listed', `${name} is not in ${publication.list}, so it is not published.`);
  }
  // Registries take only lower case, and an owner's name may have capitals.
  const targets = tagsFor(publication).map((tag) => `${publication.to.toLowerCase()}/${name}:${tag}`);
  const secrets = await docker(['save', image], secretsInImage);
  if (secrets.length > 0) {
    throw new Problem('image-has-secrets', `${image} is not published, because it holds ${secrets.join(', ')}.`);
  }
  for (const target of targets) {
    await docker(['tag', image, target], text);
    await docker(['push', target], text);
  }
  return targets;
}
