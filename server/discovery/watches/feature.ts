import { z } from 'zod';
import { MAX_WATCH_LENGTH, WATCH_KINDS } from '../../../shared/discovery/watch.ts';
import { pageQuery, pageThrough } from '../../platform/http/paging.ts';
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
    route({
      method: 'GET',
      path: '/api/watches',
      summary: 'The topics, people and phrases being watched',
      access: 'viewer',
      query: pageQuery,
      handle: ({ relay, query }) =>
        pageThrough(allRecords(relay, 'watches'), query, ({ createdAt, id }) => createdAt + id),
    }),
    route({
      method: 'POST',
      path: '/api/watches',
      summary: 'Get a `watch.matched` event when a new episode mentions something; the same words are one watch',
      access: 'operator',
      body: z.object({
        kind: z.enum(WATCH_KINDS).default('phrase'),
        text: z.string().trim().min(1).max(MAX_WATCH_LENGTH),
      }),
      handle: ({ relay, body }) => addWatch(relay, body.kind, oneLine(body.text)),
    }),
    route({
      method: 'DELETE',
      path: '/api/watches/:id',
      summary: 'Stop watching',
      access: 'operator',
      handle: ({ relay, param }) => removeWatch(relay, param('id')),
    }),
  ],
};
