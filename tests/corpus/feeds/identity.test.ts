import { expect, test } from 'vitest';
import { identify, type IdentifyingFields } from '../../../server/corpus/feeds/identity.ts';

const tides: IdentifyingFields = {
  guid: 'old',
  title: 'Tides',
  publishedAt: '2025-03-10T09:00:00Z',
  durationSeconds: 1800,
  audioUrl: 'https://a.test/tides.mp3',
};
const [later, elsewhere] = [{ publishedAt: '2025-06-01T09:00:00Z' }, { audioUrl: 'https://b.test/9.mp3' }];
const keysOf = async (...listed: Partial<IdentifyingFields>[]) =>
  (
    await identify(
      listed.map((change) => ({ ...tides, ...change })),
      [{ ...tides, key: 'old' }],
    )
  ).map(({ key }) => key);

test.each(
  Object.entries({
    'a new guid': { guid: 'new' },
    'a lost guid': { guid: null },
    'a new guid and a corrected title': { guid: 'new', title: 'Tied' },
    'a new guid and a new host': { guid: 'new', ...elsewhere, durationSeconds: 1830 },
    'a reissue': { guid: 'new', ...later },
    'an encore': { guid: 'new', title: 'Encore: Tides', ...later },
    'a new title and new audio': { title: 'Moon and sea', ...elsewhere },
    'new audio on a new date': { ...elsewhere, ...later },
  }),
)('an episode keeps its key through %s', async (_, change) => expect(await keysOf(change)).toEqual(['old']));

test.each(
  Object.entries({
    'its title and day': { guid: 'new', ...elsewhere, durationSeconds: 390 },
    'its title and length': { guid: 'new', ...elsewhere, ...later },
    'its audio address': { guid: 'new', title: 'Knots', ...later },
    'its guid': { title: 'Knots', ...elsewhere, ...later },
  }),
)('another episode with only %s stays apart, whether or not the first is still listed', async (_, other) => {
  expect(await keysOf(other)).not.toEqual(['old']);
  expect(await keysOf(other, {})).toEqual([expect.not.stringMatching(/^old$/), 'old']);
});

test('a reissue listed beside its original is one episode', async () => {
  expect(await keysOf({ guid: 'new', ...later }, {})).toEqual(['old']);
});

test('an episode that is still listed is not claimed by a newcomer with its title and time', async () => {
  expect(await keysOf({ guid: 'new', ...elsewhere }, {})).toEqual(['new', 'old']);
});
