import { pageThrough } from '../../platform/http/paging.ts';
import { route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { repeat } from '../../platform/relay/relay.ts';
import { allRecords } from '../../platform/sync/records.ts';
import { oneLine } from '../../understanding/transcripts/cue.ts';
import { matchNewEpisodes } from './matching.ts';
import { addWatch, removeWatch } from './watches.ts';

export const watchesFeature: Feature = {
  start(relay) {
    const match = repeat(relay, 'watches', 60_000, () => matchNewEpisodes(relay));
    relay.signals.on('record', (kind) => {
      if (kind === 'episodes') void match();
    });
  },
  routes: [
    route('GET /api/watches', ({ relay, query }) =>
      pageThrough(allRecords(relay, 'watches'), query, ({ createdAt, id }) => createdAt + id),
    ),
    route('POST /api/watches', ({ relay, body }) => addWatch(relay, body.kind, oneLine(body.text))),
    route('DELETE /api/watches/:id', ({ relay, param }) => removeWatch(relay, param('id'))),
  ],
};
