// Small feeds written out in full, for tests that need a say in every tag.
import type { ServerResponse } from 'node:http';
import type { Received } from '../../support/loopback.ts';

export const rss = (items: string, channel = '<title>Garden Hours</title>') =>
  `<?xml version="1.0"?><rss version="2.0" xmlns:itunes="http://www.itunes.com/dtds/podcast-1.0.dtd"
   xmlns:atom="http://www.w3.org/2005/Atom"><channel>${channel}${items}</channel></rss>`;

/** Episode `number`, of that day of March 2025. */
export const item = (number: number, more = '') =>
  `<item><guid>g${number}</guid><title>Episode ${number}</title><pubDate>${number} Mar 2025 09:00 GMT</pubDate>
   <description>Pears ripen best off the tree, which surprises most new gardeners.</description>
   <enclosure url="/audio/${number}.mp3" type="audio/mpeg"/>${more}</item>`;

export const redirect = (status: number, location: string) => (_: Received, response: ServerResponse) =>
  response.writeHead(status, { location }).end();

export const behindPassword = (login: string, body: string) => (request: Received, response: ServerResponse) =>
  request.headers.authorization === `Basic ${btoa(login)}` ? response.end(body) : response.writeHead(401).end();

export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);
