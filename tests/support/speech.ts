// Shows that have only audio. Their speech is the relay's own sample, whose words are in `scripts/speech/sample.txt`.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { inventEpisode, type startPublisher } from './publisher.ts';
import type { TestRelay } from './relay.ts';

type Publisher = Awaited<ReturnType<typeof startPublisher>>;
type Recording = Parameters<Publisher['files']['set']>[1];

export const SPEECH = readFileSync(new URL('../../scripts/speech/sample.mp3', import.meta.url));

/** Publishes an episode for each recording, oldest first. Null leaves the audio out. Returns the feed's address. */
export function publishAudio(publisher: Publisher, recordings: (Recording | null)[], slug = 'field-notes') {
  for (const [index, recording] of recordings.entries()) {
    if (recording) publisher.files.set(`/${slug}/episode-${index + 1}.mp3`, recording);
  }
  return publisher.publish(
    recordings.map((_, index) => inventEpisode(index + 1, { lines: null })),
    { slug },
  );
}

/** Adds a feed, and returns the id of the job that then listens to it. */
export async function startListening(relay: TestRelay, feed: string): Promise<string> {
  const { followUp, error } = await relay.runJob(feed, 100);
  if (!followUp) throw new Error(`No job was queued to listen. ${error ?? ''}`);
  return followUp;
}

/** The id of the relay's listening process, while there is one. */
export function listenerOf(relay: { pid(): number }) {
  const { stdout } = spawnSync('ps', ['-A', '-o', 'ppid=,pid=,args='], { encoding: 'utf8' });
  return Number(new RegExp(`^ *${relay.pid()} +(\\d+) .*listen\\.worker`, 'm').exec(stdout)?.[1]) || undefined;
}
