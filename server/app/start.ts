// Brings a relay up in order, and down in the reverse.
import { EventEmitter, once, setMaxListeners } from 'node:events';
import { chmodSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { Problem } from '../../shared/platform/problem.ts';
import { finishRestore } from '../operations/backup/swap.ts';
import { publicUrlOf } from '../operations/hosting/public-url.ts';
import { localToken } from '../platform/access/authenticate.ts';
import { createApp, createHookApp } from '../platform/http/app.ts';
import { createLog } from '../platform/relay/log.ts';
import type { Relay, Signals } from '../platform/relay/relay.ts';
import type { Settings } from '../platform/settings/parse.ts';
import { lockFolder, openDatabase, writeContact } from '../platform/storage/data-folder.ts';
import type { Database } from '../platform/storage/database.ts';
import { FEATURES, ROUTES } from './features.ts';

const SHUTDOWN_WAIT_MS = 8000;

export interface RunningRelay {
  relay: Relay;
  /** Where this machine reaches it. */
  url: string;
  hookUrl: string | null;
  stop: () => Promise<void>;
}

export async function startRelay(settings: Settings): Promise<RunningRelay> {
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const servers: Server[] = [];
  const cleanUps: (() => unknown)[] = [];
  const closers = [lockFolder(settings.EARSHOT_DATA_DIR)];

  let stopped: Promise<void> | undefined;
  const shutDown = async (): Promise<void> => {
    stopping.abort();
    const requests = servers.map(drain);
    const work = Promise.allSettled([...requests, ...cleanUps.map(async (cleanUp) => cleanUp())]);
    await Promise.race([work, delay(SHUTDOWN_WAIT_MS, null, { ref: false })]);
    for (const close of closers.reverse()) close();
  };
  const stop = (): Promise<void> => (stopped ??= shutDown());

  try {
    finishRestore(settings.EARSHOT_DATA_DIR);
    const db = openDatabase(settings.EARSHOT_DATA_DIR);
    closers.push(() => checkpointAndClose(db));
    restrictPermissions(db);
    const open = async (name: 'EARSHOT_PORT' | 'EARSHOT_HOOK_PORT'): Promise<Server> => {
      const server = await listen(settings.EARSHOT_HOST, settings[name] ?? 0, name);
      servers.push(server);
      return server;
    };
    const hooks = settings.EARSHOT_HOOK_PORT === undefined ? null : await open('EARSHOT_HOOK_PORT');
    const main = await open('EARSHOT_PORT');
    const relay: Relay = {
      settings,
      db,
      log: createLog(settings),
      signals: new EventEmitter<Signals>().setMaxListeners(0),
      stopping: stopping.signal,
      publicUrl: publicUrlOf(settings, (main.address() as AddressInfo).port),
      onStop: (cleanUp) => void cleanUps.push(cleanUp),
    };
    for (const feature of FEATURES) feature.start?.(relay);
    main.on('request', createApp(relay, ROUTES));
    hooks?.on('request', createHookApp(relay, ROUTES));
    const [url, hookUrl] = [localUrlOf(main), hooks && localUrlOf(hooks)];
    writeContact(settings.EARSHOT_DATA_DIR, { url, token: localToken(relay) });
    relay.log.info({ url, hookUrl }, 'listening');
    return { relay, url, hookUrl, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** The database holds keys, and a data folder that was there already may be open to other users. */
function restrictPermissions({ file }: Database): void {
  try {
    for (const suffix of ['', '-wal', '-shm']) chmodSync(file + suffix, 0o600);
  } catch {
    // Some mounts have no modes. `earshot doctor` warns of an open folder.
  }
}

/** The library's `close` leaves the newest writes in the log beside the file, where a copy of the file misses them. */
function checkpointAndClose(db: Database): void {
  try {
    db.exec('PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE)');
  } catch {
    // On a full disk the writes stay in the log, which the next start reads.
  }
  db.close();
}

async function listen(host: string, port: number, settingName: string): Promise<Server> {
  // The keep-alive timeout is longer than those of proxies and clients, so that they never reuse a connection that is
  // closing.
  const server = createServer({ keepAliveTimeout: 130_000 }).listen(port, host);
  try {
    await once(server, 'listening');
    return server;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const detail =
      code === 'EADDRINUSE'
        ? `Port ${port} is taken. Stop what is using it, or set ${settingName} to another.`
        : `Cannot listen on ${host}:${port} (${code}). Check EARSHOT_HOST and ${settingName}.`;
    throw new Problem('cannot-listen', detail);
  }
}

/** Lets the requests in flight finish, briefly. */
async function drain(server: Server): Promise<void> {
  const idle = setInterval(() => server.closeIdleConnections(), 20);
  const late = setTimeout(() => server.closeAllConnections(), 2000);
  await new Promise((resolve) => server.close(resolve));
  clearInterval(idle);
  clearTimeout(late);
}

function localUrlOf(server: Server): string {
  const { address, port } = server.address() as AddressInfo;
  const host = address === '0.0.0.0' || address === '::' ? '127.0.0.1' : address;
  return `http://${host.includes(':') ? `[${host}]` : host}:${port}`;
}
