import { json } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { Problem } from '../../../shared/platform/problem.ts';
import { duration } from '../../../shared/platform/text/format.ts';
import { bounded } from '../../platform/network/body.ts';
import { basicAuthorization } from '../../platform/network/credentials.ts';
import { causeOf, request } from '../../platform/network/request.ts';
import type { Tunnel } from './gh.ts';

const TIMEOUT_MS = 10_000;
const MAX_REPLY_BYTES = 2 ** 20;

/** Why no healthy relay or stack answers at this address, or null when one does. A login page's 200 does not count. */
export async function healthFault(origin: string): Promise<string | null> {
  try {
    const url = new URL(`${origin}/api/health`);
    // A stack can be behind a proxy's password.
    const headers = { authorization: basicAuthorization(url) };
    const { status, body } = await request(url, { headers, timeoutMs: TIMEOUT_MS });
    const reply = (await json(bounded(body, MAX_REPLY_BYTES)).catch(() => null)) as { status?: unknown } | null;
    return status < 300 && reply?.status === 'ok' ? null : `it answered ${status}, and not with its health`;
  } catch (error) {
    return `it does not answer (${causeOf(error)})`;
  }
}

export interface PollOptions {
  /** `timeout` and `interval` are in seconds. */
  timeout: number;
  interval: number;
}

export async function awaitHealth(relay: string | Tunnel, { timeout, interval }: PollOptions): Promise<void> {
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
