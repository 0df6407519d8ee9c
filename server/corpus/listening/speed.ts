// How fast this relay listens, in seconds of audio for each second. It is measured on a short sample when it is first
// asked for, and then by real jobs.
import { cpus } from 'node:os';
import { z } from 'zod';
import type { Listener } from '../../../shared/contract/listening.ts';
import { messageOf } from '../../../shared/platform/problem.ts';
import { shareRun } from '../../../shared/platform/share-run.ts';
import { perRelay, type Relay } from '../../platform/relay/relay.ts';
import { storedValue } from '../../platform/storage/values.ts';
import { bundledFile, speechModelOf } from '../../understanding/listening/model.ts';
import { processOf } from './listener.ts';

const measured = storedValue('listening-speed', z.object({ setUp: z.string(), speed: z.number() }));

/** A speed says nothing of another model, or of the machine that a backup is restored on. */
const setUpOf = perRelay((relay) => {
  const { settings } = relay;
  return JSON.stringify(
    settings.EARSHOT_QUEUE_URL ? 'workers' : [cpus()[0]?.model, processOf(relay).atOnce, settings.EARSHOT_LISTEN_MODEL],
  );
});

export function knownSpeed(relay: Relay): number | null {
  const last = measured.read(relay.db);
  return last?.setUp === setUpOf(relay) ? last.speed : null;
}

export function recordSpeed(relay: Relay, speed: number): void {
  measured.write(relay.db, { setUp: setUpOf(relay), speed: Number(speed.toPrecision(3)) });
}

/** Every thread hears the sample at once, since cores that share a chip slow each other down. */
async function measure(relay: Relay): Promise<void> {
  const [listening, file] = [processOf(relay), bundledFile('sample.mp3')];
  const [part] = await listening.cut(file, relay.stopping);
  if (!part) throw new Error('The sample of speech that comes with Earshot is damaged.');
  const heard = await Promise.all(
    Array.from({ length: listening.atOnce }, () => listening.hear({ file, part }, relay.stopping)),
  );
  recordSpeed(
    relay,
    heard.reduce((sum, { workSeconds }) => sum + part.seconds / workSeconds, 0),
  );
}

const measureOnce = perRelay((relay) =>
  shareRun(async () => {
    if (knownSpeed(relay) === null) await measure(relay);
  }),
);

export async function describeListener(relay: Relay): Promise<Listener> {
  const unknown = { model: null, isEnglishOnly: null };
  if (relay.settings.EARSHOT_QUEUE_URL) return { ...unknown, speed: knownSpeed(relay), problem: null };
  try {
    const { name, isEnglishOnly } = speechModelOf(relay.settings.EARSHOT_LISTEN_MODEL);
    await measureOnce(relay)();
    return { model: name, isEnglishOnly, speed: knownSpeed(relay), problem: null };
  } catch (error) {
    return { ...unknown, speed: null, problem: messageOf(error) };
  }
}
