// What this pipeline notes about an episode for itself, under `earshot` in its metadata file.
import { z } from 'zod';
import { sha256 } from '../../../platform/access/secrets.ts';

const unheardSchema = z.object({
  /** The job that listened in vain. */
  run_id: z.string(),
  cause: z.enum(['not-understood', 'no-speech', 'no-audio']),
  notice: z.string(),
});
export type Unheard = z.infer<typeof unheardSchema>;

const absent = <Schema extends z.ZodType>(schema: Schema) => schema.optional().catch(undefined);

export const ownMetadataSchema = z
  .object({
    source: absent(z.string()),
    listened_at: absent(z.string()),
    /** What listening fell short of. It stays with the transcript when that is analysed again. */
    listening_notice: absent(z.string()),
    /** The download broke off, so listening again could give more. */
    partial: absent(z.boolean()),
    unheard: absent(unheardSchema),
    /** The fingerprint of the transcripts that the feed listed when the episode was made. */
    listed_transcripts: absent(z.string()),
  })
  .catch({});
export type OwnMetadata = z.infer<typeof ownMetadataSchema>;

/** A signed address differs at every fetch, so its query is left out. */
export const fingerprintOfTranscripts = (urls: string[]): string =>
  sha256(urls.map((url) => url.split('?')[0]).join('\n')).slice(0, 12);

/** Whether the feed lists a transcript that has not been tried, for an episode that has only ours or none. */
export function hasNewTranscript(own: OwnMetadata, urls: string[]): boolean {
  const isLesser = own.source === 'show-notes' || own.listened_at !== undefined;
  return isLesser && urls.length > 0 && own.listed_transcripts !== fingerprintOfTranscripts(urls);
}
