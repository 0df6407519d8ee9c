// The two things that GitHub's REST API cannot do and its `gh` program can: rebuild a codespace, and reach its ports.
import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { promisify } from 'node:util';
import { Problem } from '../../../shared/platform/problem.ts';
import { githubToken } from '../../platform/github/client.ts';
import type { Settings } from '../../platform/settings/parse.ts';
import { CODESPACE_PORT } from './public-url.ts';

const REBUILD_TIMEOUT_MS = 600_000;

const environmentOf = (settings: Settings): NodeJS.ProcessEnv => ({ ...process.env, GH_TOKEN: githubToken(settings) });

function failureOf(what: string, { code, stderr }: { code?: unknown; stderr?: string }): Problem {
  const said = stderr?.trim().split('\n').at(-1) || 'it gave no reason';
  const cause = code === 'ENOENT' ? "GitHub's gh program is not installed (https://cli.github.com)" : said;
  return new Problem('gh-failed', `Cannot ${what} the codespace: ${cause}.`);
}

/** Resolves when the rebuild has begun. It wakes the codespace first if it must. */
export async function beginRebuild(settings: Settings, name: string): Promise<void> {
  const options = { env: environmentOf(settings), timeout: REBUILD_TIMEOUT_MS };
  await promisify(execFile)('gh', ['codespace', 'rebuild', '-c', name], options).catch((error: object) => {
    throw failureOf('rebuild', error);
  });
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export interface Tunnel {
  url: string;
  /** Opens the tunnel, or opens it again if it has dropped, as it does while the codespace starts. */
  keepOpen: () => void;
  /** Why the tunnel last dropped. */
  failure: () => Problem | null;
  close: () => void;
}

/** A local address for the relay in a codespace, whose private port takes no token that a workflow has. */
export async function tunnelTo(settings: Settings, name: string): Promise<Tunnel> {
  const port = await freePort();
  let child: ChildProcess | null = null;
  let failure: Problem | null = null;
  const keepOpen = (): void => {
    if (child) return;
    const args = ['codespace', 'ports', 'forward', `${CODESPACE_PORT}:${port}`, '-c', name];
    let [stderr, code] = ['', ''];
    child = spawn('gh', args, { env: environmentOf(settings), stdio: ['ignore', 'ignore', 'pipe'] });
    child.stderr?.on('data', (chunk: Buffer) => (stderr = (stderr + String(chunk)).slice(-500)));
    child.on('error', (error: NodeJS.ErrnoException) => (code = error.code ?? ''));
    child.on('close', () => {
      failure = failureOf('reach', { code, stderr });
      child = null;
    });
  };
  return { url: `http://127.0.0.1:${port}`, keepOpen, failure: () => failure, close: () => void child?.kill() };
}
