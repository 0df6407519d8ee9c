// A message as an encrypted Web Push request.
import { z } from 'zod';
import type { PushPayload } from '../../../shared/events/push-payload.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { parseStored } from '../../platform/storage/stored-json.ts';
import { clip, IN_JSON } from '../alerts/clip.ts';
import { unreadCount } from '../alerts/inbox.ts';
import { linksOf, type Message, type Outgoing } from '../channels/message.ts';
import type { StoredChannel } from '../channels/store.ts';
import { subscriberOf } from './subscriptions.ts';
import { authorizationFor } from './vapid.ts';

const keysSchema = z.object({ p256dh: z.string(), auth: z.string() });

/** This is what encryption leaves of the 4,096 bytes that every service takes. The library would send more. */
const MAX_PLAINTEXT_BYTES = 3993;
const MAX_TITLE_BYTES = 600;
const TTL_SECONDS = { test: 300, event: 3 * 86_400 };

/** 401 and 403 are about our token and not the subscription, so they are tried again. */
export const PUSH_ANSWERS = { dead: [404, 410], refused: [400, 413] };

function payloadOf(
  relay: Pick<Relay, 'db' | 'publicUrl'>,
  channel: StoredChannel,
  message: Message,
  sentAt: number,
): string {
  const { id, type, severity, at, jobId, feedId } = message;
  const { role = 'viewer', origin } = subscriberOf(relay, channel.id) ?? {};
  const appUrl = origin ?? relay.publicUrl;
  const links = linksOf(message, appUrl);
  const badge = unreadCount(relay);
  const payload: PushPayload = {
    web_push: 8030,
    mutable: true,
    app_badge: badge,
    notification: {
      title: clip(message.title, MAX_TITLE_BYTES, IN_JSON),
      body: '',
      navigate: links.source ?? links.app ?? appUrl,
      tag: message.tag ?? id,
      data: {
        id,
        type,
        severity,
        at,
        jobId,
        feedId,
        role,
        subscriptionId: channel.id,
        sentAt: new Date(sentAt).toISOString(),
      },
      mutable: true,
      app_badge: badge,
    },
  };
  const room = MAX_PLAINTEXT_BYTES - Buffer.byteLength(JSON.stringify(payload));
  payload.notification.body = clip(message.body, room, IN_JSON);
  return JSON.stringify(payload);
}

export function pushHeaders(endpoint: URL, { type, tag }: Pick<Message, 'type' | 'tag'>): Record<string, string> {
  // Apple refuses topics that the standard allows.
  const topic = endpoint.hostname.endsWith('.push.apple.com') ? null : tag;
  return {
    'content-type': 'application/octet-stream',
    'content-encoding': 'aes128gcm',
    ttl: String(TTL_SECONDS[type === 'test' ? 'test' : 'event']),
    // A lower urgency waits on a dozing Android phone, and every push is shown to a person.
    urgency: 'high',
    ...(topic && { topic }),
  };
}

export async function composePush(
  relay: Relay,
  channel: StoredChannel,
  message: Message,
  sentAt: number,
): Promise<Outgoing> {
  const payload = payloadOf(relay, channel, message, sentAt);
  const url = new URL(channel.url);
  const { p256dh, auth } = parseStored(keysSchema, channel.secret ?? '', 'push subscription');
  const { encrypt } = await import('web-push');
  return {
    url,
    headers: { ...pushHeaders(url, message), authorization: await authorizationFor(relay, url.origin) },
    body: encrypt(p256dh, auth, payload, 'aes128gcm').cipherText,
  };
}
