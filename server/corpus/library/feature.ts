import { pageThrough } from '../../platform/http/paging.ts';
import { found, route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { repeat } from '../../platform/relay/relay.ts';
import { allRecords } from '../../platform/sync/records.ts';
import { streamAudio } from './audio.ts';
import { readCover, removeUnusedCovers } from './covers.ts';
import { editNote, forgetOldEditKeys } from './notes.ts';

const DAY_SECONDS = 86_400;

export const libraryFeature: Feature = {
  start: (relay) => {
    repeat(relay, 'tidy the library', DAY_SECONDS * 1000, async () => {
      forgetOldEditKeys(relay);
      await removeUnusedCovers(relay);
    });
  },
  routes: [
    route('GET /api/covers/:id', async ({ relay, param, response }) => {
      const { type, bytes } = found(await readCover(relay, param('id')), 'cover');
      response.set('Cache-Control', `private, max-age=${DAY_SECONDS}`).type(type).send(bytes);
    }),
    route('GET /api/audio/:id', streamAudio),
    route('GET /api/notes', ({ relay, query }) => pageThrough(allRecords(relay, 'notes'), query, ({ id }) => id)),
    route('PATCH /api/notes/:id', ({ relay, param, body, request }) => ({
      note: editNote(relay, param('id'), body, request.get('idempotency-key')),
    })),
  ],
};
