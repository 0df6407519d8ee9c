// One message to a chat service with no relay and no outbox, for commands that run in CI.
import type { RelayEvent } from '../../../shared/contract/alerts.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { newId } from '../../platform/access/secrets.ts';
import { retry, Retryable } from '../../platform/network/retry.ts';
import { safeLink } from '../alerts/links.ts';
import { FORMATS } from './formats.ts';
import { linksOf, standaloneMessage } from './message.ts';
import { post } from './post.ts';

const TRIES = 3;
const LONGEST_WAIT_MS = 30_000;

type DirectEvent = Pick<RelayEvent, 'type' | 'severity' | 'title'> & Partial<Pick<RelayEvent, 'body' | 'link'>>;

/** Tries a few times, then rejects with a `Problem` that names the cause and not the address. */
export async function sendDirect(kind: 'slack' | 'discord', url: string, event: DirectEvent): Promise<void> {
  const message = standaloneMessage({ ...event, id: newId(), body: event.body ?? '', link: safeLink(event.link) });
  const outgoing = FORMATS[kind].compose(message, { url: new URL(url), secret: null, links: linksOf(message, null) });
  await retry({}, async () => {
    const { verdict, detail, waitMs } = await post(outgoing, FORMATS[kind]);
    if (verdict === 'sent') return;
    const failure = new Problem('not-sent', `The message did not reach the ${kind} webhook. ${detail}`);
    if (verdict !== 'retry' || waitMs > LONGEST_WAIT_MS) throw failure;
    throw new Retryable(failure, TRIES, waitMs || undefined);
  });
}
