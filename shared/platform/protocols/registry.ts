// Every URI that the product loads is resolved here, by the one handler that its scheme has.
import { messageOf, Problem } from '../problem.ts';
import type { Capability } from './capabilities.ts';
import { parseUri, type Uri } from './uri.ts';

export interface DocumentContent {
  kind: 'document';
  /** The document's URL, after redirects. */
  url: string;
  /** The address to use from now on: the one asked for, unless it moved permanently. */
  lastingUrl: string;
  status: number;
  /** Header names are in lower case. */
  headers: Record<string, string | undefined>;
  body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Releases a body that will not be read to its end. */
  close(): void;
}

/** Something to read, or a place in the app to go to. */
export type Content = DocumentContent | { kind: 'route'; path: string };

export type Resolution = { ok: true; content: Content } | { ok: false; failure: Problem };

export interface ResolveOptions {
  /** Who named the address. The default, `publisher`, means a feed or a page, and allows only web addresses. */
  askedBy?: 'operator' | 'publisher';
}

export interface Handler<Options> {
  capability: Capability;
  /** Whether an address from a publisher may use this handler. */
  forPublishers: boolean;
  /** Throws a `Problem` to fail. */
  resolve(uri: Uri, options: Options): Content | Promise<Content>;
}

export function localDocument(url: string, contentType: string, body: DocumentContent['body']): DocumentContent {
  const headers = { 'content-type': contentType };
  return { kind: 'document', url, lastingUrl: url, status: 200, headers, body, close: () => undefined };
}

export class ProtocolRegistry<Options extends ResolveOptions> {
  private readonly handlers = new Map<string, Handler<Options>>();

  register(handler: Handler<Options>): this {
    const { id, schemes } = handler.capability;
    for (const scheme of schemes) {
      const holder = this.handlers.get(scheme)?.capability.id;
      if (holder) throw new Problem('scheme-taken', `“${id}” cannot handle ${scheme}: because “${holder}” does.`);
    }
    for (const scheme of schemes) this.handlers.set(scheme, handler);
    return this;
  }

  canHandle(scheme: string): boolean {
    return this.handlers.has(scheme.toLowerCase());
  }

  capabilities(): Capability[] {
    return [...new Set([...this.handlers.values()].map(({ capability }) => capability))];
  }

  describeCapability(id: string): Capability | null {
    return this.capabilities().find((capability) => capability.id === id) ?? null;
  }

  /** Resolves a URI. A failure is returned, never thrown. */
  async resolve(text: string, options: Options): Promise<Resolution> {
    try {
      const uri = parseUri(text);
      if (!uri) throw new Problem('bad-address', 'That is not a whole address, such as https://example.com/feed.');
      return { ok: true, content: await this.handlerFor(uri.scheme, options).resolve(uri, options) };
    } catch (error) {
      const failure = error instanceof Problem ? error : new Problem('handler-failed', messageOf(error));
      return { ok: false, failure };
    }
  }

  private handlerFor(scheme: string, { askedBy }: Options): Handler<Options> {
    const handler = this.handlers.get(scheme);
    if (!handler) {
      const detail = `Earshot cannot open “${scheme.slice(0, 40)}:” addresses. about:protocols lists those that it can.`;
      throw new Problem('unknown-scheme', detail);
    }
    if (askedBy !== 'operator' && !handler.forPublishers) {
      throw new Problem('scheme-refused', `A feed may point only at the web, not at a “${scheme}:” address.`);
    }
    return handler;
  }
}
