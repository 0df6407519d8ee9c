// Reads a request's body within limits of size and nesting.
import express, { type Request, type Response } from 'express';
import { messageOf, Problem } from '../../../shared/platform/problem.ts';

const MAX_NESTING = 64;

/** A compressed body is inflated as a stream, and the limit applies to the result. */
export function readBytes(request: Request, response: Response, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    express.raw({ type: () => true, limit })(request, response, (error?: { status?: number }) => {
      if (!error) resolve(Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0));
      else if (error.status === 413) reject(new Problem('too-large', `The body is over ${sizeOf(limit)}.`));
      else reject(new Problem('unreadable-body', `The body cannot be read: ${messageOf(error)}.`));
    });
  });
}

const sizeOf = (limit: number): string => (limit >= 2 ** 20 ? `${limit / 2 ** 20} MB` : `${limit / 2 ** 10} kB`);

/** An empty body is an empty object. Windows tools write a byte-order mark, sometimes with UTF-16. */
export function parseJson(body: Buffer | string): unknown {
  const encoding = body[0] === 0xff && body[1] === 0xfe ? 'utf-16le' : 'utf-8';
  const text = typeof body === 'string' ? body : new TextDecoder(encoding).decode(body);
  if (!text.trim()) return {};
  refuseDeepNesting(text);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Problem('malformed-json', `The body is not valid JSON: ${messageOf(error)}.`);
  }
}

function refuseDeepNesting(json: string): void {
  let depth = 0;
  let inString = false;
  for (let index = 0; index < json.length; index++) {
    const character = json[index];
    if (inString && character === '\\') index++;
    else if (character === '"') inString = !inString;
    else if (inString) continue;
    else if (character === '}' || character === ']') depth--;
    else if ((character === '{' || character === '[') && ++depth > MAX_NESTING) {
      throw new Problem('too-deep', `The body is nested over ${MAX_NESTING} levels deep.`);
    }
  }
}
