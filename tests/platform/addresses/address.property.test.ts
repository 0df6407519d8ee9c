import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatAddress, parseAddress } from '../../../shared/platform/addresses/address.ts';
import { addressOfPath, destinationOf } from '../../../shared/platform/addresses/routes.ts';

const opened = (text: string) => destinationOf(parseAddress(text)!);

test.each([
  ['verso://settings', '/settings'],
  ['verso://settings/history', '/settings/history'],
  ['verso://view/library', '/library'],
  ['verso://view/home', '/'],
  ['verso://view/graph/topic:soil', '/graph?subject=topic%3Asoil'],
  ['verso://view/node/episode:ab12', '/library?subject=episode%3Aab12'],
  ['verso://tool/jobs/A1', '/activity/jobs/A1'],
  ['verso://tool/alerts', '/activity/alerts'],
  ['verso://tool/search/night%20trains', '/search?q=night+trains'],
  ['verso://tool/explore/soil', '/search/explore?q=soil'],
  ['verso://tool/transcript/episode:ab12', '/library/episode%3Aab12/transcript'],
  ['verso://clip/ab12.cd34', '/library?subject=quote%3Aab12.cd34'],
  ['verso://person/nora-lindqvist', '/library?subject=person%3Anora-lindqvist'],
  ['verso://frame/V1', '/graph?view=V1'],
  ['verso://tile-group/Research', '/graph?group=Research'],
])('%s and %s map to each other', (address, path) => {
  expect(opened(address)).toEqual({ path });
  expect(addressOfPath(path)).toBe(address);
});

test.each([
  ['verso://view/note/topic:soil', '/library?subject=topic%3Asoil'],
  ['verso://view/topic:soil', '/library?subject=topic%3Asoil'],
  ['verso://person/nora/episode/ab12', '/library?subject=episode%3Aab12'],
  ['verso://tool/jobs?from=mail#top', '/activity'],
])('%s opens %s', (address, path) => expect(opened(address)).toEqual({ path }));

test.each([
  ['graphshell://Settings/History', 'verso://settings/History'],
  [' VERSO://CLIP/AbC/ ', 'verso://clip/AbC'],
  ['web+verso://frame/1?x=1#y', 'verso://frame/1?x=1#y'],
  ['graph://Main', 'verso://view/graph/Main'],
  ['node://topic:soil', 'verso://view/node/topic:soil'],
  ['notes://topic:soil', 'verso://view/note/topic:soil'],
  ['verso://clip/100%', 'verso://clip/100%25'],
])('%s is written as %s', (given, written) => expect(formatAddress(parseAddress(given)!)).toBe(written));

test.each(['', 'verso://', 'https://example.org/view', 'node:fs', 'notes: on soil', 'constructor://x'])(
  '"%s" is no address',
  (text) => expect(parseAddress(text)).toBeNull(),
);

test.each(['session', 'room', 'community', 'cabal', 'workspace', 'snapshot', 'publication', 'unheard-of'])(
  'the category %s survives a round trip and is not supported',
  (category) => {
    const text = `verso://${category}/One/two`;
    expect(formatAddress(parseAddress(text)!)).toBe(text);
    expect(opened(text)).toEqual({ unsupported: expect.stringContaining('not supported') });
  },
);

test('any segments survive a round trip', () => {
  const segments = fc.array(fc.string({ unit: 'grapheme', minLength: 1 }));
  fc.assert(
    fc.property(fc.stringMatching(/^[a-z][a-z-]*$/), segments, (category, segments) => {
      const address = { category, segments, hints: '' };
      expect(parseAddress(formatAddress(address))).toEqual(address);
    }),
  );
});

test('no address leads out of the app', () => {
  const starts = fc.constantFrom('settings', 'view', 'view/node', 'tool/jobs', 'tool/transcript', 'clip', 'person');
  fc.assert(
    fc.property(starts, fc.string({ unit: 'grapheme' }), (start, rest) => {
      const destination = opened(`verso://${start}/${encodeURIComponent(rest)}`);
      const path = 'path' in destination ? destination.path : '/';
      expect(new URL(path, 'https://app.invalid').origin).toBe('https://app.invalid');
    }),
  );
});
