import { pageQuery, pageThrough } from '../../platform/http/paging.ts';
import { found, route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { repeat } from '../../platform/relay/relay.ts';
import { allRecords } from '../../platform/sync/records.ts';
import { streamAudio } from './audio.ts';
import { readCover, removeUnusedCovers } from './covers.ts';
import { editNote, forgetOldEditKeys, noteEdit } from './notes.ts';

const DAY_SECONDS = 86_400;

export const libraryFeature: Feature = {
  start: (relay) => {
    repeat(relay, 'tidy the library', DAY_SECONDS * 1000, async () => {
      forgetOldEditKeys(relay);
      await removeUnusedCovers(relay);
    });
  },
  routes: [
    route({
      method: 'GET',
      path: '/api/covers/:id',
      summary: "A show's cover, fetched from its publisher once and then kept",
      access: 'viewer',
      handle: async ({ relay, param, response }) => {
        const { type, bytes } = found(await readCover(relay, param('id')), 'cover');
        response.set('Cache-Control', `private, max-age=${DAY_SECONDS}`).type(type).send(bytes);
      },
    }),
    route({
      method: 'GET',
      path: '/api/audio/:id',
      summary: "An episode's audio, passed through from its publisher; it takes a `Range` header",
      access: 'viewer',
      handle: streamAudio,
    }),
    route({
      method: 'GET',
      path: '/api/notes',
      summary: 'The notes and tags, each under the id of its subject',
      access: 'viewer',
      query: pageQuery,
      handle: ({ relay, query }) => pageThrough(allRecords(relay, 'notes'), query, ({ id }) => id),
    }),
    route({
      method: 'PATCH',
      path: '/api/notes/:id',
      summary: "Edit a subject's note or tags, once for each `Idempotency-Key`; edits that crossed are both kept",
      access: 'operator',
      body: noteEdit,
      handle: ({ relay, param, body, request }) => ({
        note: editNote(relay, param('id'), body, request.get('idempotency-key')),
      }),
    }),
  ],
};
