import { setTimeout as delay } from 'node:timers/promises';
import { Problem } from '../../../shared/platform/problem.ts';
import { duration } from '../../../shared/platform/text/format.ts';
import type { Tunnel } from './gh.ts';

const TIMEOUT_MS = 10_000;

/** Why no healthy relay or stack answers at this address, or null when one does. A login page's 200 does not count. */
export async function healthFault(origin: string): Promise<string | null> {
  try {
    const url = new URL(`${origin}/api/health`);
    // A stack can be behind a proxy's password, and fetch refuses an address that holds one.
    const login = url.username && Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString('base64');
    const response = await fetch(url.origin + url.pathname, {
      headers: login ? { authorization: `Basic ${login}` } : {},
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const reply = (await response.json().catch(() => null)) as { status?: unknown } | null;
    if (response.ok && reply?.status === 'ok') return null;
    return `it answered ${response.status}, and not with its health`;
  } catch (error) {
    const { cause, name } = error as Error & { cause?: { code?: string } };
    return `it does not answer (${cause?.code ?? name})`;
  }
}

export interface Pace {
  /** Seconds. */
  timeout: number;
  interval: number;
}

export async function awaitHealth(relay: string | Tunnel, { timeout, interval }: Pace): Promise<void> {
  const tunnel = typeof relay === 'string' ? null : relay;
  const deadline = Date.now() + timeout * 1000;
  for (;;) {
    tunnel?.keepOpen();
    const fault = await healthFault(typeof relay === 'string' ? relay : relay.url);
    if (!fault) return;
    if (Date.now() >= deadline) {
      const detail = `The relay was not healthy within ${duration(timeout)}: ${fault}. ${tunnel?.failure()?.message ?? ''}`;
      throw new Problem('not-healthy', detail.trim());
    }
    await delay(interval * 1000);
  }
}
