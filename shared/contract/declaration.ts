// How a route is declared. One declaration guards the route, checks its input, types its handler and its callers, and
// describes it in OpenAPI and the reference.
import { z } from 'zod';

/** `viewer` admits operators too. A `hook` proves itself with the hook secret. */
export type Access = 'open' | 'viewer' | 'operator' | 'hook';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** A reply that the handler writes itself, such as a picture or a stream. */
export interface Bytes {
  mediaType: string;
}

export interface Declaration {
  summary: string;
  access: Access;
  query?: z.ZodType;
  /** The JSON body. A route with no such schema gets its body as bytes. */
  body?: z.ZodType;
  /** The media type of a file that is sent as the body. */
  upload?: string;
  /** The default is 2 MB on a hook and 256 kB elsewhere. */
  maxBytes?: number;
  /** The default is 200, or 204 with `noContent`. */
  status?: number;
  /** Stored records pass these schemas too, so they state shapes and leave limits to the input. */
  reply: z.ZodType | Bytes;
}

/** Routes under their names, which are a method and a path in Express's syntax. */
export type Declarations = Record<`${Method} /${string}`, Declaration>;

export const noContent = z.void();

export const bytesOf = (mediaType: string): Bytes => ({ mediaType });

/** A moment as ISO 8601 in UTC. */
export const time = z.string().meta({ format: 'date-time' });

export const pageQuery = z.object({
  cursor: z.string().max(1000).optional(),
  limit: z.coerce.number<number>().int().min(1).max(200).default(50),
});
export type PageQuery = z.infer<typeof pageQuery>;

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

const next = z.string().nullable().describe('The `cursor` of the next page, or null on the last.');

export function pageSchema<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; next: typeof next }> {
  return z.object({ items: z.array(item), next });
}
