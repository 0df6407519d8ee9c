// Covers, audio, notes and tags.
import { z } from 'zod';
import { NOTE_LIMITS, tagsIn } from '../corpus/notes/note.ts';
import { bytesOf, pageQuery, pageSchema, time, type Declarations } from './declaration.ts';

/** What the user wrote on a subject. Its `id` is the subject's. */
export const noteSchema = z
  .object({
    id: z.string(),
    label: z.string().describe("The subject's name, so that the note still reads well once the subject is gone."),
    text: z.string(),
    tags: z.array(z.string()),
    updatedAt: time,
    merged: z
      .boolean()
      .optional()
      .describe('Set when two edits crossed and the text holds both, until it is next edited.'),
  })
  .meta({ id: 'Note' });
export type Note = z.infer<typeof noteSchema>;

const tags = z
  .array(z.string().max(NOTE_LIMITS.tag))
  .max(NOTE_LIMITS.tags)
  .transform((given) => tagsIn(given.join(',')));
const lines = z.string().transform((text) => text.replace(/\r\n?/g, '\n'));

/** An edit says what its writer saw, so that it can be joined with one that got there first. */
const noteEdit = z.object({
  label: z.string().min(1).max(NOTE_LIMITS.label),
  text: z
    .object({ from: lines, to: lines })
    // Joined edits can leave a note over the limit, and it must still be possible to shorten it.
    .refine(({ from, to }) => to.length <= Math.max(NOTE_LIMITS.text, from.length), {
      error: `a note holds at most ${NOTE_LIMITS.text} characters`,
    })
    .optional(),
  addTags: tags.optional(),
  removeTags: tags.optional(),
});

/** Applies an edit once for each `key`, and returns the note as it then stands. */
export type NoteEdit = z.infer<typeof noteEdit>;

export const LIBRARY_ROUTES = {
  'GET /api/covers/:id': {
    summary: "A show's cover, fetched from its publisher once and then kept",
    access: 'viewer',
    reply: bytesOf('image/*'),
  },
  'GET /api/audio/:id': {
    summary:
      "An episode's audio, as it was listened to or else passed through from its publisher; it takes a `Range` header",
    access: 'viewer',
    reply: bytesOf('audio/*'),
  },
  'GET /api/notes': {
    summary: 'The notes and tags, each under the id of its subject',
    access: 'viewer',
    query: pageQuery,
    reply: pageSchema(noteSchema),
  },
  'PATCH /api/notes/:id': {
    summary: "Edit a subject's note or tags, once for each `Idempotency-Key`; edits that crossed are both kept",
    access: 'operator',
    body: noteEdit,
    reply: z.object({ note: noteSchema.nullable().describe('Null when the edit left the note empty.') }),
  },
} satisfies Declarations;
