import { clip } from '../alerts/clip.ts';
import type { Format } from './message.ts';

/**
 * The body is flat, and named as a `notify` action names its own fields, so that an automation can pass `trigger.json`
 * on.
 */
export const homeAssistant: Format = {
  dead: [410],
  refused: [413],
  compose: ({ id, type, severity, title, body, at, tag }, { url, links }) => ({
    url,
    body: JSON.stringify({
      id,
      type,
      severity,
      title,
      message: clip(body || title, 2000),
      at,
      url: links.app,
      source_url: links.source,
      tag: tag ?? id,
    }),
  }),
};
