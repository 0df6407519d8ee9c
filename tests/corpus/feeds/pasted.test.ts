import { expect, test } from 'vitest';
import { hideSecrets, secretsOf, withoutSecrets } from '../../../server/corpus/feeds/secrets.ts';
import { linksIn, siteOf, wordsIn } from '../../../shared/corpus/feeds/pasted.ts';

const FEED = 'https://a.test/feed.xml';
const escaped = encodeURIComponent(FEED);

test.each([
  `  HTTPS://a.test/feed.xml\n`,
  `Listen to this (${FEED}).`,
  `“Garden Hours”: <${FEED}>\u200b`,
  `[Garden Hours](${FEED})`,
  `${FEED} ${FEED}`,
  `feed:${FEED}`,
  `pcast://${FEED}`,
  'podcast://https//a.test/feed.xml',
  `overcast://x-callback-url/add?url=${escaped}&x-success=app`,
  `https://antennapod.org/deeplink/subscribe/?url=${escaped}&title=Garden`,
  `https://www.subscribeonandroid.com/${FEED}`,
  `https://podcasts.google.com/feed/${btoa(FEED).replaceAll('=', '')}?sa=X`,
  `https://www.google.com/url?q=${escaped}&sa=D`,
])('%j is the feed', (text) => expect(linksIn(text)).toEqual([FEED]));

test.each([
  'a.test/feed.xml',
  'Try a.test/feed.xml, it is good',
  '//a.test/feed.xml',
  'pktc://subscribe/a.test/feed.xml',
  'antennapod-subscribe://a.test/feed.xml',
  'https://subscribeonandroid.com/a.test/feed.xml',
])('%j names no transport', (text) => expect(linksIn(text)).toEqual(['podcast://a.test/feed.xml']));

test('several links keep their order, brackets and parameters', () => {
  const links = [
    'https://a.test/Show_(radio)',
    `https://proxy.test/convert?url=${escaped}`,
    'verso://view/node/topic:a',
  ];
  expect(linksIn(`${links[0]},${links[1]}\n${links[2]}`)).toEqual(links);
});

test('words are not links', () => {
  expect(['that gardening show', 'the node.js show', 'Listen:now', 'me@a.test', 'and/or', ''].flatMap(linksIn)).toEqual(
    [],
  );
  expect(wordsIn('Garden Hours https://open.spotify.com/show/1')).toBe('Garden Hours');
  expect(siteOf('https://me:p@ss@www.a.test/token')).toBe('a.test');
});

test.each([
  ['https://me:made!up%231@a.test/f.xml', 'https://a.test/f.xml'],
  ['https://a.test/rss?format=rss&auth=abc&u=7', 'https://a.test/rss?format=rss'],
  ['https://a.test/rss?id=9f8e7d6c5b4a39281706', 'https://a.test/rss'],
  ['https://a.test/3f2b8c1e-5a4d-4e6f-9b7a-0c1d2e3f4a5b.rss', 'https://a.test/hidden.rss'],
  ['https://a.test/feeds/Xk9mQ2vL7pR4/show.xml', 'https://a.test/feeds/hidden/show.xml'],
  ['https://a.test/f/qWxZrTbNmKpLvCdFgHjS', 'https://a.test/f/hidden'],
  ['https://a.test/private/opensesame/feed.xml', 'https://a.test/private/hidden/feed.xml'],
])('%s shows as %s', (address, shown) => {
  expect(withoutSecrets(address)).toBe(shown);
  expect(secretsOf(address)).not.toEqual([]);
  expect(secretsOf(shown)).toEqual([]);
});

test.each([
  'https://a.test/99percentinvisible',
  'https://a.test/the-secret-history-of-1999/PodCastle_Main.rss',
  'https://a.test/users/soundcloud:users:154104768/sounds.rss',
  'https://a.test/podcast.php?id=510289',
  'https://a.test/softwareengineeringdaily/feed',
  'https://www.youtube.com/feeds/videos.xml?channel_id=UCx1y2z3AbCdEfGhIjKlMnOp',
])('%s is public', (address) => expect([withoutSecrets(address), secretsOf(address)]).toEqual([address, []]));

test('a secret that is also a word is hidden only as a value in a link', () => {
  expect(hideSecrets('A garden at https://a.test/garden/?k=garden', ['garden'])).toBe(
    'A garden at https://a.test/garden/?k=hidden',
  );
});
