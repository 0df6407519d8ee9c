import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { Command, InvalidArgumentError } from 'commander';
import type { Job } from '../../../shared/contract/jobs.ts';
import { gainOf, isOver } from '../../../shared/corpus/job.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { count, dollars } from '../../../shared/platform/text/format.ts';
import { askRelay } from '../../platform/relay/client.ts';
import { parseSettings, type Settings } from '../../platform/settings/parse.ts';
import { print, printable } from './terminal.ts';

const POLL_MS = 250;
/** A job outlives a restart of the relay, so the command waits this long for it to come back. */
const RECONNECT_MS = 60_000;
const BAR_WIDTH = 24;

export function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(text);
}

function progressLine({ state, done, total, paused, notice, queuePosition, episodes }: Job): string {
  if (state === 'queued') return queuePosition ? `Waiting, number ${queuePosition} in line` : 'Waiting';
  if (!total) return state === 'running' ? (notice ?? 'Working') : '';
  const bar = '█'.repeat(Math.round((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '░');
  const now = paused
    ? 'Paused at the daily budget; go on from the app'
    : (state === 'running' && notice) || episodes.find((episode) => episode.state === 'working')?.title;
  return `${bar} ${done}/${total} ${now ?? ''}`.trim();
}

async function follow(settings: Settings, started: Job): Promise<Job> {
  const { stdout } = process;
  let [job, shown, heardAt] = [started, '', Date.now()];
  for (;;) {
    const line = printable(progressLine(job)).replace(/\s+/g, ' ');
    // In a terminal one line is redrawn, with wrapping off. In a pipe each change is a line of its own.
    if (stdout.isTTY) stdout.write(`\r\x1b[K\x1b[?7l${line}\x1b[?7h${isOver(job) ? '\n' : ''}`);
    else if (line && line !== shown) print(line);
    if (isOver(job)) return job;
    shown = line;
    await delay(POLL_MS);
    try {
      job = await askRelay(settings, 'GET /api/jobs/:id', { params: { id: job.id } });
      heardAt = Date.now();
    } catch (error) {
      const isUnreachable = error instanceof Problem && (error.status === undefined || error.status >= 500);
      if (!isUnreachable || Date.now() - heardAt > RECONNECT_MS) throw error;
    }
  }
}

interface Options {
  episodes?: number;
  redo?: true;
  listen?: true;
  overBudget?: true;
  wait: boolean;
}

export const addCommand = new Command('add')
  .description("Add a show's newest episodes and follow the job; interrupting leaves it running")
  .argument('<url>', "a feed, a show's page or an Apple Podcasts link")
  .option('-n, --episodes <count>', 'how many of the newest to take (default: 5)', wholeNumber)
  .option('--redo', 'do them again although the library has them')
  .option('--listen', "add nothing, and listen to the show's episodes that have only show notes (default: all)")
  .option('--over-budget', "start although the day's budget does not cover it")
  .option('--no-wait', "print the job's id and return at once")
  .action(async (input: string, { episodes, redo, listen, overBudget, wait }: Options) => {
    const settings = parseSettings();
    const body = { input, maxEpisodes: episodes, redo, listen, overBudget };
    const started = await askRelay(settings, 'POST /api/jobs', {
      body,
      headers: { 'Idempotency-Key': randomUUID() },
    }).catch((error: unknown) => {
      if (!(error instanceof Problem) || error.code !== 'over-budget') throw error;
      throw new Error(`${error.message} Add --over-budget to start it anyway.`);
    });
    if (!wait) return print(started.id);
    print(started.title);
    const job = await follow(settings, started);
    if (job.state === 'failed') throw new Error(job.error ?? 'The job failed.');
    if (job.state === 'cancelled') throw new Error(`The job was cancelled after ${count(job.added, 'episode')}.`);
    const gain = job.added > 0 ? gainOf(job) : listen ? 'Nothing was transcribed' : 'No new episodes';
    print(`${gain}${job.costUsd ? `, for ${dollars(job.costUsd)}` : ''}.`);
    if (job.notice) print(job.notice);
  });
