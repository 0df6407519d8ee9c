// Who hears the parts of a recording: a process on this machine, or the workers on the queue.
import { perRelay } from '../../platform/relay/relay.ts';
import type { HeardPart, PartInput } from '../../understanding/listening/heard.ts';
import { bytesOf } from '../../understanding/listening/part-bytes.ts';
import { listeningProcess } from '../../understanding/listening/process.ts';
import { partExecutor, type PartExecutor } from '../jobs/workers/executor.ts';

/** A worker is sent a part's audio only once it has taken the part, so this many waiting cost nothing. */
const PARTS_ON_THE_QUEUE = 32;

export const processOf = perRelay(({ settings }) => listeningProcess(settings));

export const listenerOf = perRelay(async (relay): Promise<PartExecutor> => {
  const url = relay.settings.EARSHOT_QUEUE_URL;
  if (!url) return partExecutor(processOf(relay));
  const { queueExecutor } = await import('../jobs/workers/queue-executor.ts');
  const queue = queueExecutor<PartInput, HeardPart>(relay, { url, work: 'parts', atOnce: PARTS_ON_THE_QUEUE });
  // A worker's own download would hold other advertisements, so it gets the relay's bytes.
  const withBytes = (input: PartInput): PartInput => ({
    part: input.part,
    base64: bytesOf(input).toString('base64'),
  });
  return {
    ...queue,
    run: ({ id, input }, host) => queue.run({ id, input: async () => withBytes(await input()) }, host),
  };
});
