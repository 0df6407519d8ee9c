// The real relay, as the process that users run. `in-process.ts` has one whose insides a test can reach.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { atEnd, temporaryFolder } from './clean-up.ts';
import { breachOf } from './contract.ts';
import { quietPort, until } from './loopback.ts';

export const TOKEN = 'operator-token-for-tests';
export const HOOK_SECRET = 'hook-secret-for-tests';
const BIN = fileURLToPath(new URL('../../bin/earshot.js', import.meta.url));

/** Benchmarks use this client too, and must time neither its checks nor its flags. */
const IS_TEST = Boolean(process.env.VITEST ?? process.env.TEST_WORKER_INDEX);
/** A test's relay ends before V8's optimising compiler has paid for its own work. */
const NODE_FLAGS = IS_TEST ? ['--no-opt'] : [];

export type Environment = Record<string, string | undefined>;

export const testEnvironment = (environment: Environment = {}): Environment => ({
  EARSHOT_PORT: '0',
  EARSHOT_TOKEN: TOKEN,
  EARSHOT_HOOK_SECRET: HOOK_SECRET,
  // Every other host is refused before it is even looked up.
  EARSHOT_ALLOW_HOSTS: '127.0.0.1,!*',
  EARSHOT_TIME_ZONE: 'UTC',
  // Most invented episodes have no audio to listen to.
  EARSHOT_LISTEN_EPISODES: '0',
  ...environment,
  EARSHOT_DATA_DIR: environment.EARSHOT_DATA_DIR ?? temporaryFolder(),
});

/** Starts `earshot` with nothing of this machine's settings. */
export function spawnEarshot(args: string[], environment: Environment = {}, bin = BIN) {
  const child = spawn(process.execPath, [...NODE_FLAGS, bin, ...args], {
    env: { PATH: process.env.PATH, HOME: temporaryFolder(), ...environment },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  const ended = once(child, 'close').then(([code]) => ({ code: code as number | null, ...output }));
  const end = (signal: NodeJS.Signals) => (child.kill(signal), ended);
  atEnd(() => end('SIGKILL'));
  return { child, output, ended, end };
}

export const earshot = (args: string[], environment: Environment = {}) => spawnEarshot(args, environment).ended;

/** Calls to a relay as its operator. */
export function clientOf(url: string) {
  const request = async (method: string, path: string, body?: unknown, headers: Record<string, string> = {}) => {
    const response = await fetch(url + path, {
      method,
      headers: { authorization: `Bearer ${path.startsWith('/hooks/') ? HOOK_SECRET : TOKEN}`, ...headers },
      body: typeof body === 'string' || Buffer.isBuffer(body) ? (body as BodyInit) : JSON.stringify(body),
      redirect: 'manual',
    });
    const breach = IS_TEST && (await breachOf(method, path, response));
    if (breach) throw new Error(`The reply to ${method} ${path} breaks the contract: ${breach}`);
    return response;
  };
  /** The JSON reply. Throws on a refusal; use `request` to look at one. */
  const api = async (...call: Parameters<typeof request>): Promise<any> => {
    const response = await request(...call);
    const text = await response.text();
    if (!response.ok) throw new Error(`${call[0]} ${call[1]} gave ${response.status}: ${text}`);
    return text ? JSON.parse(text) : undefined;
  };
  /** Every item of a paged list. */
  const list = async (path: string) => {
    const items: any[] = [];
    for (let cursor = ''; cursor !== null;) {
      const page = await api('GET', `${path}${path.includes('?') ? '&' : '?'}limit=200&cursor=${cursor}`);
      items.push(...page.items);
      cursor = page.next;
    }
    return items;
  };
  /** What a new phone would hold of one kind. */
  const synced = async (kind: string) => {
    const records = new Map<string, any>();
    for (let page: any = { cursor: '', remaining: 1 }; page.remaining > 0;) {
      page = await api('GET', `/api/sync?cursor=${page.cursor}`);
      for (const change of page.changes) if (change.kind === kind) records.set(change.id, change.value);
    }
    return [...records.values()].filter(Boolean);
  };
  const jobEnded = (id: string) =>
    until(async () => {
      const job = await api('GET', `/api/jobs/${id}`);
      return !['queued', 'running'].includes(job.state) && job;
    });
  /** Starts a job and returns it once it has ended. */
  const runJob = async (input: string, maxEpisodes?: number) =>
    jobEnded((await api('POST', '/api/jobs', { input, maxEpisodes })).id);
  return { url, request, api, list, synced, jobEnded, runJob };
}

export async function spawnRelay(given: Environment = {}) {
  const environment = testEnvironment({ EARSHOT_PORT: String(await quietPort()), ...given });
  let earlierLogs = '';
  const launch = async () => {
    const started = spawnEarshot(['serve'], environment);
    await until(() => {
      if (started.child.exitCode !== null) throw new Error(`The relay did not start: ${started.output.stderr}`);
      return started.output.stdout.includes('Pairing code');
    });
    return started;
  };
  let running = await launch();
  const [listening] = await until(() => /.*"listening".*/.exec(running.output.stderr));
  const { url, hookUrl } = JSON.parse(listening);
  environment.EARSHOT_PORT = new URL(url).port;
  return {
    ...clientOf(url),
    hookUrl: hookUrl as string | null,
    dataDir: environment.EARSHOT_DATA_DIR!,
    /** For commands that should talk to this relay. */
    environment,
    pid: () => running.child.pid!,
    stdout: () => running.output.stdout,
    logs: () => earlierLogs + running.output.stderr,
    stop: () => running.end('SIGTERM'),
    kill: () => running.end('SIGKILL'),
    /** Starts it again after `stop` or `kill`, on the same port and folder. */
    start: async (changes: Environment = {}) => {
      earlierLogs += running.output.stderr;
      Object.assign(environment, changes);
      running = await launch();
    },
  };
}
export type TestRelay = Awaited<ReturnType<typeof spawnRelay>>;
