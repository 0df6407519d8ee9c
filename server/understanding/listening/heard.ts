// What comes of listening, before it is judged. It crosses processes and machines, and is stored until the episode is done.
import { z } from 'zod';

const heardPieceSchema = z.object({
  /** Times are seconds from the recording's start. */
  start: z.number(),
  spokenSeconds: z.number(),
  /** The mean log-probability of its tokens, or null when the model gave none. */
  logProbability: z.number().nullable(),
  /** There are none when the model gave no words, or only repeated itself. */
  sentences: z.array(z.object({ start: z.number(), end: z.number(), text: z.string() })),
});
export type HeardPiece = z.infer<typeof heardPieceSchema>;

export const heardPartSchema = z.object({
  pieces: z.array(heardPieceSchema),
  /** Whether the model that heard it knows only English. */
  isEnglishOnly: z.boolean(),
  /** How long the hearing took, without the loading of the model. */
  workSeconds: z.number(),
});
export type HeardPart = z.infer<typeof heardPartSchema>;

/** A part of an MP3 file, which is heard in one go. `from` and `to` are offsets in the file. */
export const partSchema = z.object({ from: z.number(), to: z.number(), startSeconds: z.number(), seconds: z.number() });
export type Part = z.infer<typeof partSchema>;

/** A part to hear: where it is on this machine, or its bytes in base64 for another. */
export type PartInput = { part: Part } & ({ file: string } | { base64: string });
