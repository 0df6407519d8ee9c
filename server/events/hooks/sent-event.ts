// An event in its sender's own words: from `/hooks/event`, `/api/events` or `earshot notify`.
import { z } from 'zod';
import type { BodyOf } from '../../../shared/contract/routes.ts';
import { EVENT_TYPES } from '../../../shared/events/event.ts';
import { parseAddress } from '../../../shared/platform/addresses/address.ts';
import { destinationOf } from '../../../shared/platform/addresses/routes.ts';
import { newId } from '../../platform/access/secrets.ts';
import { checked } from '../../platform/http/route.ts';
import { safeLink } from '../alerts/links.ts';
import type { NewEvent } from '../alerts/raise.ts';

function linkOf(given: string | null | undefined): string | null {
  const address = given ? parseAddress(given) : null;
  if (!address) return safeLink(given);
  const destination = destinationOf(address);
  return 'path' in destination ? safeLink(destination.path) : null;
}

const usableLink = z.object({
  link: z
    .string()
    .refine(linkOf, 'must be a path in the app, a verso:// address or an http(s) address, of up to 2,000 characters')
    .nullish(),
});

/** Senders' keys have a space of their own, so that none can swallow an event of the relay's. */
export const sendersKey = (key: string | number): string => `sent:${key}`;

export function eventFromSender(sent: BodyOf<'POST /hooks/event'>, idempotencyKey?: string): NewEvent {
  checked(usableLink, sent, 'body');
  const { key, type, link, group, ...words } = sent;
  return {
    ...words,
    key: sendersKey(key ?? (idempotencyKey || newId())),
    // A sender seldom reads the reply, so refusing a type of its own would lose its alert unnoticed.
    type: EVENT_TYPES.find((known) => known === type?.trim().toLowerCase()) ?? 'custom',
    link: linkOf(link),
    group: group == null ? null : sendersKey(group),
  };
}
