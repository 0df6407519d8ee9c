// Whole shows through the relay, and then the scoring command's targets.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Transcript } from '../../shared/contract/episodes.ts';
import { addAll, removeShow, type Bench, type Check } from './check.ts';

interface Show {
  title: string;
  feedUrl: string;
  episodes: { guid: string; title: string; date: string; durationSeconds?: number; transcript?: string }[];
}

interface Insight {
  grounded: boolean;
  quotes: { text: string; startSeconds: number | null }[];
}

/** Whether it has five grounded insights, each quote of which begins in the segment at its time. */
function isGrounded(insights: Insight[], { segments }: Transcript): boolean {
  const grounded = insights.filter((insight) => insight.grounded);
  const stands = ({ text, startSeconds }: Insight['quotes'][number]): boolean => {
    const from = segments.filter((segment) => (segment.startSeconds ?? 0) >= (startSeconds ?? 0));
    const first = from.filter((segment) => segment.startSeconds === startSeconds);
    const at = from
      .map((segment) => segment.text)
      .join(' ')
      .indexOf(text);
    return at >= 0 && at < first.map((segment) => segment.text).join(' ').length;
  };
  return grounded.length >= 5 && grounded.every(({ quotes }) => quotes.length > 0 && quotes.every(stands));
}

async function compareShow(bench: Bench, show: Show): Promise<[unknown, unknown]> {
  const { relay } = bench;
  const showId = await addAll(bench, show.feedUrl);
  const held = await relay.list('/api/episodes');
  const episodes = [];
  for (const { guid, transcript } of show.episodes) {
    const path = `/api/episodes/${held.find((one) => one.guid === guid)?.id}`;
    const episode = await relay.api('GET', path);
    const grounded = Boolean(transcript) && isGrounded(episode.insights, await relay.api('GET', `${path}/transcript`));
    episodes.push({ ...episode, date: episode.publishedAt?.replace('.000', ''), grounded });
  }
  await removeShow(bench, showId);
  const expected = show.episodes.map(({ title, date, durationSeconds, transcript }) => ({
    feedTitle: show.title,
    title,
    date,
    grounded: Boolean(transcript),
    ...(durationSeconds && { durationSeconds }),
  }));
  return [
    { count: held.length, episodes },
    { count: expected.length, episodes: expected },
  ];
}

async function score(folder: string): Promise<[unknown, unknown]> {
  const scoring = spawn(process.execPath, ['--import', 'tsx', 'scripts/score.ts', folder], { stdio: 'inherit' });
  const [exitCode] = await once(scoring, 'close');
  console.log();
  return [{ exitCode }, { exitCode: 0 }];
}

export function showChecks(bench: Bench): Check[] {
  const folder = join(bench.folder, 'shows');
  const names = readdirSync(folder).filter((name) => existsSync(join(folder, name, 'expected.json')));
  return [
    ...names.map((name) => ({ name, run: () => compareShow(bench, bench.site.read(`shows/${name}/expected.json`)) })),
    { name: 'scores', run: () => score(folder) },
  ];
}
