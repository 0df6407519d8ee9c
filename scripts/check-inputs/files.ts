// Real feeds, exports and transcripts, each beside an `expected.json`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCues } from '../../server/understanding/transcripts/parse.ts';
import type { Imported } from '../../shared/contract/previews.ts';
import { previewOf, type Bench, type Check } from './check.ts';

/** These describe a sample, and are not results. */
const REMARKS = ['special', 'exportedBy', 'format'];

function eachFile({ site }: Bench, part: string, read: (path: string) => object | Promise<object>): Check[] {
  return Object.entries(site.read<Record<string, object>>(`${part}/expected.json`)).map(([name, stated]) => {
    const expected = Object.fromEntries(Object.entries(stated).filter(([field]) => !REMARKS.includes(field)));
    return { name, run: async () => [await read(`${part}/${name}`), expected] };
  });
}

export const feedChecks = (bench: Bench): Check[] =>
  eachFile(bench, 'feeds', async (path) => {
    const { title, episodes } = await previewOf(bench, `${bench.site.url}/${encodeURI(path)}`);
    return {
      title,
      episodeCount: episodes.length,
      withEnclosure: episodes.filter(({ audioUrl }) => audioUrl).length,
      withTranscript: episodes.filter(({ transcriptUrls }) => transcriptUrls.length > 0).length,
      firstGuid: episodes[0]?.guid,
      firstDate: episodes[0]?.publishedAt,
    };
  });

export const opmlChecks = (bench: Bench): Check[] =>
  eachFile(bench, 'opml', async (path) => {
    const { feeds }: Imported = await bench.relay.api('POST', '/api/imports', readFileSync(join(bench.folder, path)));
    return {
      feedCount: feeds.length,
      distinctFeedUrls: new Set(feeds.map(({ url }) => url)).size,
      firstTitle: feeds[0]?.title,
      firstFeedUrl: feeds[0]?.url,
      lastFeedUrl: feeds.at(-1)?.url,
    };
  });

/** The expected values are of a file's own cues, before any are merged. */
export const transcriptChecks = (bench: Bench): Check[] =>
  eachFile(bench, 'transcripts', (path) => {
    const cues = readCues(readFileSync(join(bench.folder, path)));
    return {
      cueCount: cues.length,
      firstStartSeconds: cues[0]?.startSeconds,
      firstSpeaker: cues[0]?.speaker,
      firstText: cues[0]?.text,
      lastStartSeconds: cues.at(-1)?.startSeconds,
      speakers: [...new Set(cues.flatMap(({ speaker }) => speaker ?? []))].sort(),
    };
  });
