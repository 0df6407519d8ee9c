// Listening, through the real relay and beside the stock recogniser. BENCH_SPEECH names an MP3 with its words in a
// `.txt` beside it; the default is the synthetic sample. The copies are made with ffmpeg.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { cleanUp, temporaryFolder } from '../../tests/support/clean-up.ts';
import { startPublisher } from '../../tests/support/publisher.ts';
import { spawnRelay } from '../../tests/support/relay.ts';
import { listenerOf, publishAudio, startListening } from '../../tests/support/speech.ts';
import { millisecondsOf, percentile, residentMegabytes, type Figure } from '../figure.ts';
import { wordErrors } from '../listening/word-errors.ts';

const SPEECH = process.env.BENCH_SPEECH ?? 'scripts/speech/sample.mp3';
const COPIES = {
  '30 dB quieter': ['-af', 'volume=-30dB'],
  'in mono': ['-ac', '1', '-b:a', '48k'],
  'at 16 kHz': ['-ar', '16000'],
  'at 22 kHz': ['-ar', '22050'],
  'at 48 kHz': ['-ar', '48000'],
  'at 8 kHz': ['-ar', '8000'],
};
const EPISODES = { count: 4, seconds: 900 };

function converted(options: string[], extension = 'mp3', repeats = 0): string {
  const file = join(temporaryFolder(), `copy.${extension}`);
  execFileSync('ffmpeg', ['-v', 'error', '-stream_loop', String(repeats), '-i', SPEECH, ...options, file]);
  return file;
}

const lasting = (seconds: number) => readFileSync(converted(['-t', String(seconds), '-c', 'copy'], 'mp3', -1));

function stock(options: string[], repeats: number): { text: string; cpuSeconds: number } {
  const file = converted([...options, '-ac', '1', '-ar', '16000', '-f', 'f32le'], 'raw', repeats);
  return JSON.parse(execFileSync(process.execPath, ['benchmarks/listening/stock.js', file], { encoding: 'utf8' }));
}

/** `ps` gives "minutes:seconds" or "hours:minutes:seconds". */
const cpuSecondsOf = (pid: number) =>
  execFileSync('ps', ['-o', 'time=', '-p', String(pid)], { encoding: 'utf8' })
    .split(':')
    .reduce((sum, part) => sum * 60 + Number(part), 0);

async function listen(recordings: Buffer[], cores = 2) {
  const relay = await spawnRelay({ EARSHOT_LISTEN_EPISODES: '20', EARSHOT_LISTEN_THREADS: String(cores) });
  // The relay's own share of the work must be on those cores too.
  if (process.platform === 'linux') execFileSync('taskset', ['-apc', `0-${cores - 1}`, String(relay.pid())]);
  const id = await startListening(relay, publishAudio(await startPublisher(), recordings));
  const [megabytes, healthMs]: [number[], number[]] = [[], []];
  let job, listener;
  while (!(job = await relay.api('GET', `/api/jobs/${id}`)).endedAt) {
    listener ??= listenerOf(relay);
    if (listener) megabytes.push(residentMegabytes(listener));
    healthMs.push(await millisecondsOf(() => relay.api('GET', '/api/health')));
    await delay(1000);
  }
  if (job.added !== recordings.length) throw new Error(`Not everything was transcribed. ${job.notice ?? job.error}`);
  const seconds = (Date.parse(job.endedAt) - Date.parse(job.startedAt)) / 1000;
  return { relay, job, seconds, megabytes, healthMs, cpuSeconds: cpuSecondsOf(listenerOf(relay)!) };
}

async function accuracy(): Promise<Figure[]> {
  const reference = readFileSync(SPEECH.replace(/\.mp3$/, '.txt'), 'utf8');
  const files = [SPEECH, ...Object.values(COPIES).map((options) => converted(options))];
  const { relay, job } = await listen(files.map((file) => readFileSync(file)));
  const figures: Figure[] = [
    { name: 'Word errors, stock', value: wordErrors(reference, stock([], 0).text), unit: '%' },
  ];
  for (const [index, copy] of ['as it is', ...Object.keys(COPIES)].entries()) {
    const { segments } = await relay.api('GET', `/api/episodes/${job.episodes.at(-1 - index).episodeId}/transcript`);
    const heard = segments.map(({ text }: { text: string }) => text).join(' ');
    figures.push({ name: `Word errors, ${copy}`, value: wordErrors(reference, heard), unit: '%', atMost: 12 });
  }
  return figures;
}

async function speed(): Promise<Figure[]> {
  const audioSeconds = EPISODES.count * EPISODES.seconds;
  const recordings = Array<Buffer>(EPISODES.count).fill(lasting(EPISODES.seconds));
  const theirs = stock(['-t', String(audioSeconds)], -1).cpuSeconds / audioSeconds;
  const one = await listen(recordings, 1);
  const two = await listen(recordings, 2);
  return [
    { name: 'CPU for a second of audio, stock', value: theirs, unit: 's' },
    {
      name: 'CPU for a second of audio, with MP3 decoding',
      value: one.cpuSeconds / audioSeconds,
      unit: 's',
      atMost: theirs,
    },
    { name: 'The same, on two cores', value: two.cpuSeconds / audioSeconds, unit: 's' },
    { name: 'Two cores against one', value: one.seconds / two.seconds, unit: 'times', atLeast: 1.7 },
  ];
}

async function memory(): Promise<Figure[]> {
  const { relay, seconds, megabytes, healthMs } = await listen([lasting(3 * 3600)]);
  const peakIn = (third: number) =>
    Math.max(...megabytes.slice((megabytes.length * third) / 3, (megabytes.length * (third + 1)) / 3));
  await delay(20_000);
  const left = listenerOf(relay);
  return [
    { name: 'Three hours of audio', value: seconds, unit: 's' },
    { name: "The listener's memory in the first hour", value: peakIn(0), unit: 'MB', atMost: 600 },
    { name: "The listener's memory in the third hour", value: peakIn(2), unit: 'MB', atMost: 600 },
    { name: "The listener's memory afterwards", value: left ? residentMegabytes(left) : 0, unit: 'MB', atMost: 0 },
    { name: "The relay's memory afterwards", value: residentMegabytes(relay.pid()), unit: 'MB' },
    { name: '/api/health meanwhile, p95', value: percentile(healthMs, 0.95), unit: 'ms' },
  ];
}

export default async function (): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const measure of [accuracy, speed, memory]) {
    figures.push(...(await measure()));
    await cleanUp();
  }
  return figures;
}
