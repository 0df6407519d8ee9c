// One message to a chat service with no relay and no outbox, for commands that run in CI.
import { setTimeout as delay } from 'node:timers/promises';
import type { RelayEvent } from '../../../shared/contract/alerts.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { newId } from '../../platform/access/secrets.ts';
import { safeLink } from '../alerts/links.ts';
import { FORMATS } from './formats.ts';
import { linksOf, looseMessage } from './message.ts';
import { post } from './post.ts';

const TRIES = 3;
const LONGEST_WAIT_MS = 30_000;

type DirectEvent = Pick<RelayEvent, 'type' | 'severity' | 'title'> & Partial<Pick<RelayEvent, 'body' | 'link'>>;

/** Tries a few times, then rejects with a `Problem` that names the cause and not the address. */
export async function sendDirect(kind: 'slack' | 'discord', url: string, event: DirectEvent): Promise<void> {
  const message = looseMessage({ ...event, id: newId(), body: event.body ?? '', link: safeLink(event.link) });
  const outgoing = FORMATS[kind].compose(message, { url: new URL(url), secret: null, links: linksOf(message, null) });
  for (let attempt = 1; ; attempt++) {
    const { verdict, detail, waitMs } = await post(
      outgoing,
      FORMATS[kind],
      (await import('undici')).getGlobalDispatcher(),
    );
    if (verdict === 'sent') return;
    if (verdict !== 'retry' || attempt === TRIES || waitMs > LONGEST_WAIT_MS) {
      throw new Problem('not-sent', `The message did not reach the ${kind} webhook. ${detail}`);
    }
    await delay(waitMs || attempt * 500);
  }
}
