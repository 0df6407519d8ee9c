// The phone's protocol registry. Only the relay reaches the web, so a link resolves to the screen that hands it over.
import { paths } from '../../../shared/platform/paths.ts';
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

interface PhoneResolveOptions extends ResolveOptions {
  /** The only files that `file:` reads. */
  picked?: File[];
}

const toAddScreen = ({ text }: Uri): Content => ({ kind: 'route', path: paths.add(text) });

async function openPicked({ text, path }: Uri, { picked = [] }: PhoneResolveOptions): Promise<Content> {
  const file = picked.find(({ name }) => `/${name}` === unescaped(path));
  if (!file) throw new Problem('file-refused', 'Earshot reads a file on this device only when you pick it.');
  return localDocument(text, file.type, [new Uint8Array(await file.arrayBuffer())]);
}

export const protocols = new ProtocolRegistry<PhoneResolveOptions>();
protocols
  .register({ capability: WEB, forPublishers: true, resolve: toAddScreen })
  .register({ capability: PODCAST, forPublishers: true, resolve: toAddScreen })
  .register(versoHandler)
  .register(aboutHandler(() => protocols.capabilities()))
  .register({ capability: FILE, forPublishers: false, resolve: openPicked });

/** The content of an address that the user gave. Throws a `Problem` when it has none. */
export async function load(uri: string, picked?: File[]): Promise<Blob> {
  const resolution = await protocols.resolve(uri, { askedBy: 'operator', picked });
  if (!resolution.ok) throw resolution.failure;
  const { content } = resolution;
  if (content.kind === 'route') throw new Problem('app-address', 'That address is a place to go, not a file.');
  const parts: BlobPart[] = [];
  for await (const chunk of content.body) parts.push(chunk as Uint8Array<ArrayBuffer>);
  return new Blob(parts, { type: content.headers['content-type'] });
}

export const loadPicked = (file: File): Promise<Blob> => load(`file:///${encodeURIComponent(file.name)}`, [file]);
