// The relay's protocol registry. It needs no `Relay`, so threads and workers have the same one.
import { createReadStream } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Problem } from '../../../shared/platform/problem.ts';
import { aboutHandler } from '../../../shared/platform/protocols/about.ts';
import { FILE, PODCAST, WEB } from '../../../shared/platform/protocols/capabilities.ts';
import {
  localDocument,
  ProtocolRegistry,
  type Content,
  type ResolveOptions,
} from '../../../shared/platform/protocols/registry.ts';
import { unescaped, type Uri } from '../../../shared/platform/protocols/uri.ts';
import { versoHandler } from '../../../shared/platform/protocols/verso.ts';
import { isAllowedHost } from './addresses.ts';
import { openWeb, type WebOptions } from './web.ts';

export interface RelayResolveOptions extends ResolveOptions, WebOptions {
  /** The only folder that `file:` reads. */
  importDir?: string;
}

async function openPodcast({ text }: Uri, options: RelayResolveOptions): Promise<Content> {
  const rest = text.replace(/^[^:]+:\/*/, '');
  if (/^https?:\/\//i.test(rest)) return openWeb(rest, options);
  const plain = URL.parse(`http://${rest}`);
  try {
    return await openWeb(`https://${rest}`, options);
  } catch (secure) {
    const mayBeHttpOnly = secure instanceof Problem && ['unreachable', 'timed-out', 'not-found'].includes(secure.code);
    if (!plain || !mayBeHttpOnly) throw secure;
    if ((plain.username || plain.password) && !isAllowedHost(plain, options.allowHosts)) throw secure;
    return openWeb(plain.href, options).catch((error: unknown) => {
      throw secure.code === 'not-found' ? secure : error;
    });
  }
}

/** `file:name.xml` is taken from the import folder; a whole path must lie in it, after links are followed. */
async function openFile({ text, authority, path }: Uri, { importDir }: RelayResolveOptions): Promise<Content> {
  const refuse = (detail: string): Problem => new Problem('file-refused', detail);
  if (!importDir) throw refuse('The relay reads files only from EARSHOT_IMPORT_DIR, which is not set.');
  try {
    const folder = await realpath(importDir);
    const isRelative = authority === null && !path.startsWith('/');
    const file = await realpath(isRelative ? resolve(folder, unescaped(path)) : fileURLToPath(text));
    if (file.startsWith(folder + sep) && (await stat(file)).isFile()) {
      const body = { [Symbol.asyncIterator]: () => createReadStream(file)[Symbol.asyncIterator]() };
      return localDocument(pathToFileURL(file).href, 'application/octet-stream', body);
    }
  } catch {
    // A missing file gets the same answer as a forbidden one, which so tells nothing of what the disk holds.
  }
  throw refuse('There is no such file in EARSHOT_IMPORT_DIR.');
}

export const protocols = new ProtocolRegistry<RelayResolveOptions>();
protocols
  .register({ capability: WEB, forPublishers: true, resolve: ({ text }, options) => openWeb(text, options) })
  .register({ capability: PODCAST, forPublishers: true, resolve: openPodcast })
  .register(versoHandler)
  .register(aboutHandler(() => protocols.capabilities()))
  .register({ capability: FILE, forPublishers: false, resolve: openFile });
