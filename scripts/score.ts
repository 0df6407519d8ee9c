// Scores the no-model analysis against labelled shows: `npm run score -- FOLDER [--print]`. It uses no network.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { z } from 'zod';
import { parseFeed } from '../server/corpus/feeds/parse-feed.ts';
import { contextOf } from '../server/understanding/analysis/context.ts';
import { understandEpisode } from '../server/understanding/analysis/understand.ts';
import type { Host, Understanding } from '../server/understanding/analysis/understanding.ts';
import { messageOf } from '../shared/platform/problem.ts';
import { decodeText } from '../shared/platform/text/decode.ts';
import { clock } from '../shared/platform/text/format.ts';
import { labelledShow, MEASURES, type Labels } from './score-measures.ts';

const USAGE =
  'Usage: npm run score -- FOLDER [--print]\nFOLDER is a show (feed.xml and expected.json), or holds shows.';
const HOST: Host = {
  log() {},
  signal: new AbortController().signal,
  paid: { begin: async () => null, finish: async () => {} },
};

interface Scored {
  labels: Labels;
  found: Understanding;
}

const read = (file: string): string => decodeText(readFileSync(file));

function showsIn(folder: string): string[] {
  if (existsSync(join(folder, 'feed.xml'))) return [folder];
  const inside = readdirSync(folder).map((name) => join(folder, name));
  const shows = inside.filter((show) => existsSync(join(show, 'feed.xml')));
  return shows.length === 0 && existsSync(join(folder, 'shows')) ? showsIn(join(folder, 'shows')) : shows;
}

async function understandShow(folder: string): Promise<Scored[]> {
  const expected = labelledShow.safeParse(JSON.parse(read(join(folder, 'expected.json'))));
  if (!expected.success) throw new Error(`${folder}/expected.json cannot be used.\n${z.prettifyError(expected.error)}`);
  const parsed = await parseFeed(read(join(folder, 'feed.xml')), 'http://shows.test/');
  if (!parsed) throw new Error(`${folder}/feed.xml is not a feed.`);
  const feed = {
    ...parsed,
    episodes: parsed.episodes.map((one) => ({ ...one, key: one.guid ?? one.title, transcriptUrls: [] })),
  };
  const input = { feed, context: contextOf(feed), plan: null, fetching: { allowHosts: [] } };
  const scored: Scored[] = [];
  for (const labels of expected.data.episodes) {
    const episode = feed.episodes.find(({ guid }) => guid === labels.guid);
    if (!episode) throw new Error(`${folder}/feed.xml has no episode with the guid ${labels.guid}.`);
    const transcript = labels.transcript ? read(join(folder, labels.transcript)) : undefined;
    const found = await understandEpisode({ ...input, episode, transcript }, HOST);
    scored.push({ labels: { ...labels, title: episode.title, hosts: expected.data.hosts }, found });
  }
  return scored;
}

function print({ labels, found }: Scored): void {
  const lines = [
    `\n${labels.title}`,
    `  Summary: ${[found.summary.text, ...found.summary.bullets].join(' • ')}`,
    `  Topics: ${found.topics.map(({ label }) => label).join(', ')}`,
    `  People: ${found.people.map(({ name, role }) => (role === 'mentioned' ? name : `${name} (${role})`)).join(', ')}`,
    `  Organisations: ${found.organisations.map(({ name }) => name).join(', ')}`,
    ...found.insights.map(({ text, quotes }) => `  ${clock(quotes[0]?.startSeconds ?? 0).padStart(7)} ${text}`),
  ];
  console.log(lines.join('\n'));
}

/** Returns whether every target is met. */
function report(name: string, scored: Scored[], withMisses: boolean): boolean {
  console.log(`\n${name}: ${scored.length} episodes`);
  const met = MEASURES.map(({ title, target, judge }) => {
    const checks = scored.flatMap(({ labels, found }) => judge(labels, found).map((isRight) => ({ isRight, labels })));
    if (checks.length === 0) return true;
    const misses = checks.filter(({ isRight }) => !isRight);
    const right = checks.length - misses.length;
    const figure =
      `${right}/${checks.length}`.padStart(9) + `${Math.floor((right / checks.length) * 100)}%`.padStart(6);
    console.log(`${figure}  ${title}${target ? ` (target ${target * 100}%)` : ''}`);
    if (withMisses && target)
      for (const miss of new Set(misses.map(({ labels }) => labels.title)))
        console.log(`${' '.repeat(19)}missed: ${miss}`);
    return right / checks.length >= target;
  });
  return met.every(Boolean);
}

try {
  const { positionals, values } = parseArgs({ allowPositionals: true, options: { print: { type: 'boolean' } } });
  if (positionals.length !== 1) throw new Error(USAGE);
  const shows = showsIn(resolve(process.env.INIT_CWD ?? '.', positionals[0]!));
  if (shows.length === 0) throw new Error(`No show was found.\n${USAGE}`);
  const all: Scored[] = [];
  for (const show of shows) {
    const scored = await understandShow(show);
    if (values.print) scored.forEach(print);
    report(basename(show), scored, true);
    all.push(...scored);
  }
  if (!report('All shows', all, false)) throw new Error('A target was missed.');
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
