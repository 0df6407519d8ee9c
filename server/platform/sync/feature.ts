import { JsonText, route, type Call } from '../http/route.ts';
import type { Feature } from '../relay/feature.ts';
import { repeat } from '../relay/relay.ts';
import { changesAfter, corpusId, epochOf, pruneTombstones } from './change-feed.ts';

const HEARTBEAT_MS = 20_000;
const GATHER_MS = 100;

/** Says only that something changed. The phone then syncs as it would have anyway, so a lost message loses nothing. */
function streamChanges({ relay, caller, response }: Call): void {
  // `no-transform` keeps compression, which would hold messages back, off the stream.
  response.writeHead(200, {
    'Content-Type': 'text/event-stream',
    'Cache-Control': 'no-store, no-transform',
    'X-Accel-Buffering': 'no',
  });
  const send = (event: string): void => void response.write(`event: ${event}\ndata: {}\n\n`);
  let gathering: NodeJS.Timeout | undefined;
  const changed = (): void => {
    gathering ??= setTimeout(() => {
      gathering = undefined;
      send('changed');
    }, GATHER_MS);
  };
  const heartbeat = setInterval(send, HEARTBEAT_MS, 'alive');
  const end = (): void => {
    clearInterval(heartbeat);
    clearTimeout(gathering);
    relay.signals.off('record', changed).off('revoked', revoked);
    relay.stopping.removeEventListener('abort', end);
    response.end();
  };
  const revoked = (id: string): void => {
    if (id === caller.id) end();
  };
  relay.signals.on('record', changed).on('revoked', revoked);
  relay.stopping.addEventListener('abort', end);
  response.once('close', end);
  send('alive');
}

export const syncFeature: Feature = {
  start: (relay) => {
    epochOf(relay);
    corpusId(relay);
    repeat(relay, 'prune tombstones', 3_600_000, () => pruneTombstones(relay));
  },
  routes: [
    route('GET /api/sync', ({ relay, query }) => new JsonText(changesAfter(relay, query.cursor))),
    route('GET /api/live', streamChanges),
  ],
};
