// An event in its sender's own words: from `/hooks/event`, `/api/events` or `earshot notify`.
import { z } from 'zod';
import { EVENT_TYPES, SEVERITIES } from '../../../shared/events/event.ts';
import { parseAddress } from '../../../shared/platform/addresses/address.ts';
import { destinationOf } from '../../../shared/platform/addresses/routes.ts';
import { newId } from '../../platform/access/secrets.ts';
import { safeLink } from '../alerts/links.ts';
import type { NewEvent } from '../alerts/raise.ts';

/** A shell script writes an unset variable as an empty string. */
const optional = <Value>(schema: z.ZodType<Value>): z.ZodType<Value | null | undefined> =>
  z.preprocess((value) => (value === '' ? null : value), schema.nullish()).optional();

const name = z.union([z.string().max(1000), z.number()], 'must be a number, or text of up to 1,000 characters');

function linkOf(given: string | null | undefined): string | null {
  const address = given ? parseAddress(given) : null;
  if (!address) return safeLink(given);
  const destination = destinationOf(address);
  return 'path' in destination ? safeLink(destination.path) : null;
}

export const sentEventSchema = z.object({
  title: z.string('must be given, as text').trim().min(1, 'must not be empty'),
  body: optional(z.string()),
  severity: optional(z.enum(SEVERITIES)),
  type: optional(z.string().describe('An event type. Any other word is stored as `custom`.')),
  link: optional(
    z
      .string()
      .refine(linkOf, 'must be a path in the app, a verso:// address or an http(s) address, of up to 2,000 characters'),
  ),
  key: optional(name),
  group: optional(name),
});

/** Senders' keys have a space of their own, so that none can swallow an event of the relay's. */
export const sendersKey = (key: string | number): string => `sent:${key}`;

export function eventFromSender(sent: z.infer<typeof sentEventSchema>, idempotencyKey?: string): NewEvent {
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
