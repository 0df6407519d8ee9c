import { isGoodNews, type Severity } from '../../../shared/events/event.ts';
import { clip, IN_JSON } from '../alerts/clip.ts';
import type { Format } from './message.ts';

const MAX_JSON_BYTES = 8000;
/** A longer message becomes an attachment. */
const MAX_MESSAGE_BYTES = 4000;
const LOOKS: Record<Severity, { priority: number; emoji: string }> = {
  info: { priority: 3, emoji: 'information_source' },
  warning: { priority: 4, emoji: 'warning' },
  error: { priority: 5, emoji: 'rotating_light' },
};

/** The topic that an address such as `https://ntfy.sh/my-topic` ends in. */
export const topicOf = (url: URL): string | undefined => /\/([\w-]{1,64})\/?$/.exec(url.pathname)?.[1];

export const ntfy: Format = {
  dead: [401, 403, 404, 410],
  refused: [400, 413],
  compose(message, { url, secret, links }) {
    const { priority, emoji } = LOOKS[message.severity];
    const frame = {
      topic: topicOf(url),
      title: clip(message.title, 1000, IN_JSON),
      priority,
      tags: [isGoodNews(message) ? 'white_check_mark' : emoji],
      click: links.app,
      actions: links.source ? [{ action: 'view', label: 'Details', url: links.source }] : [],
      // From ntfy 2.16 a message replaces the one with the same sequence id. Older servers pass over the field.
      sequence_id: message.tag ?? message.id,
    };
    const room = Math.min(MAX_MESSAGE_BYTES, MAX_JSON_BYTES - Buffer.byteLength(JSON.stringify(frame)));
    // JSON goes to the server's root: sent to the topic, it would be shown as the message's text.
    url.pathname = url.pathname.replace(/[^/]+\/?$/, '');
    return {
      url,
      headers: secret ? { authorization: `Bearer ${secret}` } : undefined,
      // ntfy shows "triggered" for an empty message.
      body: JSON.stringify({ ...frame, message: clip(message.body || message.title, room, IN_JSON) }),
    };
  },
};
