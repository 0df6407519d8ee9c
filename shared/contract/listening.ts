// What listening to episodes on this relay would be like.
import { z } from 'zod';
import type { Declarations } from './declaration.ts';

const listenerSchema = z
  .object({
    model: z.string().nullable().describe("The speech model's name, or null when workers listen or it cannot be used."),
    isEnglishOnly: z.boolean().nullable(),
    speed: z.number().nullable().describe('Seconds of audio heard in a second, as measured here. Null until it is.'),
    problem: z.string().nullable().describe('Why nothing can be listened to, or null.'),
  })
  .meta({ id: 'Listener' });
export type Listener = z.infer<typeof listenerSchema>;

export const LISTENING_ROUTES = {
  'GET /api/listening': {
    summary: 'The speech model and its speed on this machine, which the first call takes a few seconds to measure',
    access: 'operator',
    reply: listenerSchema,
  },
} satisfies Declarations;
