// The generic webhook, signed to Standard Webhooks.
import { randomBytes } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import { clip, IN_JSON } from '../alerts/clip.ts';
import type { Format } from './message.ts';

/** This limit keeps the whole payload under the 20 kB that the specification suggests. */
const MAX_BODY_BYTES = 14_000;

export const newSigningSecret = (): string => `whsec_${randomBytes(32).toString('base64')}`;

export const webhook: Format = {
  dead: [410],
  // A receiver in the middle of a deploy can answer anything.
  refused: [],
  compose({ id, type, severity, title, body, at, link, jobId, feedId, tag }, { url, secret, links }) {
    const text = clip(body, MAX_BODY_BYTES, IN_JSON);
    const data = { id, type, severity, title, body: text, at, link, url: links.app, jobId, feedId, group: tag };
    const payload = JSON.stringify({ type, timestamp: at, data });
    const now = new Date();
    const headers = {
      'webhook-id': id,
      'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
      'webhook-signature': new Webhook(secret ?? '').sign(id, now, payload),
    };
    return { url, headers, body: payload };
  },
};
