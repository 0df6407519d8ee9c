import type { Subscription } from '../../contract/subscriptions.ts';

const quoted = (text: string): string =>
  `"${text.replace(/[\p{Cc}\ufffe\uffff]/gu, ' ').replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)}"`;

/** A private feed is named but has no address, since its address is its key. */
export function writeOpml(subscriptions: Pick<Subscription, 'title' | 'url' | 'isPrivate'>[]): string {
  const outlines = subscriptions.map(({ title, url, isPrivate }) => {
    const address = isPrivate ? '' : ` xmlUrl=${quoted(url)}`;
    return `    <outline type="rss" text=${quoted(title)} title=${quoted(title)}${address}/>\n`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>
<opml version="2.0">
  <head><title>Earshot subscriptions</title></head>
  <body>
${outlines.join('')}  </body>
</opml>
`;
}
