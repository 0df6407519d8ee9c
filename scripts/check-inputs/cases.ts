// Small cases shaped after bug reports, and things that people paste.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Imported } from '../../shared/contract/previews.ts';
import { addAll, previewOf, removeShow, type Bench, type Check } from './check.ts';
import type { Route } from './site.ts';

interface Case {
  file: string;
  startUrl?: string;
  /** The file that takes the place of the first, between two jobs. */
  then?: string;
  expected: { neverShownOrLogged?: string[] };
}

interface Pasted {
  id: string;
  pasted: string;
  appleLookup?: { file: string };
  feedUrl?: string;
  refusal?: string;
}

const CODES: Record<string, string> = {
  'web page with no feed': 'web-page',
  'needs a user name and password': 'needs-password',
  'not a link': 'not-a-link',
};

function readCases({ site }: Bench): Case[] {
  const { routes = {}, cases } = site.read<{ routes?: Record<string, Route>; cases: Case[] }>('cases/cases.json');
  for (const [path, route] of Object.entries(routes)) site.routes.set(path, route);
  return cases;
}

async function importOf({ relay, site, folder }: Bench, file: string): Promise<object> {
  const opml = readFileSync(join(folder, 'cases', file), 'utf8').replaceAll('http://shows.test', site.url);
  const { feeds }: Imported = await relay.api('POST', '/api/imports', opml);
  return { feedCount: feeds.length, feedUrls: feeds.map(({ url }) => url) };
}

/** What the library holds after the case's jobs, with its episodes in the feed's order. */
async function libraryAfter(bench: Bench, { file, startUrl, then, expected }: Case): Promise<object> {
  const { relay, site } = bench;
  const input = startUrl ?? `${site.url}/cases/${file}`;
  const showId = await addAll(bench, input);
  try {
    const before = new Set((await relay.list('/api/episodes')).map(({ id }) => id));
    if (then) {
      site.routes.set(`/cases/${file}`, { file: `cases/${then}` });
      await addAll(bench, input);
    }
    const [preview, held, feeds] = [
      await previewOf(bench, input),
      await relay.list('/api/episodes'),
      await relay.list('/api/feeds'),
    ];
    const episodes = preview.episodes.map(async ({ title, guid }) => {
      const episode =
        held.find((one) => one.guid === guid && one.title === title) ?? held.find((one) => one.title === title);
      const transcript = await relay.request('GET', `/api/episodes/${episode?.id}/transcript`);
      const date = episode?.publishedAt?.replace('.000', '') ?? null;
      return episode && { ...episode, date, transcript: (await transcript.json()).segments };
    });
    const shown = JSON.stringify([preview, await relay.api('GET', '/api/sync'), relay.logs(), relay.stdout()]);
    return {
      title: feeds[0].title,
      storedFeedUrl: feeds[0].url,
      episodeCount: held.length,
      episodes: await Promise.all(episodes),
      newOnSecondRun: held.filter(({ id }) => !before.has(id)).map(({ title }) => title),
      neverShownOrLogged: expected.neverShownOrLogged?.filter((secret) => !shown.includes(secret)),
    };
  } finally {
    if (then) site.routes.delete(`/cases/${file}`);
    await removeShow(bench, showId);
  }
}

export const caseChecks = (bench: Bench): Check[] =>
  readCases(bench).map((one) => ({
    name: one.startUrl?.split('/').at(-1) ?? one.file,
    run: async () => [
      await (one.file.endsWith('.opml') ? importOf(bench, one.file) : libraryAfter(bench, one)),
      one.expected,
    ],
  }));

export function pastedChecks(bench: Bench): Check[] {
  const { relay, site } = bench;
  readCases(bench);
  return site
    .read<{ cases: Pasted[] }>('cases/pasted.json')
    .cases.map(({ id, pasted, appleLookup, feedUrl, refusal }) => ({
      name: id,
      async run() {
        site.routes.set('/lookup', appleLookup ? { file: `cases/${appleLookup.file}` } : {});
        const { feeds, code } = await (await relay.request('POST', '/api/previews', { input: pasted })).json();
        return [feeds?.[0].url ?? code, feedUrl ?? CODES[refusal ?? ''] ?? refusal];
      },
    }));
}
