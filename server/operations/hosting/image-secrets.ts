// Looks for secrets in what `docker save` writes: a tar of layers, each a tar. A file that a later layer deletes still
// ships in its own layer, so every layer is read and not just the container's final files.
import { Parser, type ReadEntry } from 'tar';
import { messageOf, Problem } from '../../../shared/platform/problem.ts';

const SECRET_NAME =
  /(^|\/)(\.env(\.(?!example$|sample$|template$)[^/]+)?|[^/]+\.(env|key|p12|pfx|jks|ppk)|id_(rsa|dsa|ecdsa|ed25519)|\.netrc|\.git-credentials|earshot\.db|relay\.json)$/i;
/** Public certificates have these extensions too, so it takes the content to tell. */
const MAYBE_SECRET = /\.(pem|npmrc)$/i;
const SECRET_TEXT = /-----BEGIN [A-Z ]*PRIVATE KEY-----|_auth(Token)?\s*=/;
const LAYER = /(^|\/)(layer\.tar|blobs\/\w+\/\w+)$/;

/** The paths of the files that must not be published. It fails on a layer that it cannot read. */
export async function secretsInImage(saved: AsyncIterable<Buffer>): Promise<string[]> {
  const found = new Set<string>();
  let files = 0;

  const inspect = (file: ReadEntry): void => {
    files++;
    const isFile = file.type !== 'Directory';
    if (isFile && SECRET_NAME.test(file.path)) found.add(file.path);
    if (!isFile || !MAYBE_SECRET.test(file.path)) return file.resume();
    const chunks: Buffer[] = [];
    file.on('end', () => {
      if (SECRET_TEXT.test(Buffer.concat(chunks).toString())) found.add(file.path);
    });
    file.on('data', (chunk) => void chunks.push(chunk));
  };

  const readLayer = (blob: ReadEntry): void => {
    if (!LAYER.test(blob.path)) return blob.resume();
    let layer: Parser | null | undefined;
    blob.on('end', () => void layer?.end());
    blob.on('data', (chunk) => {
      // Manifests lie among the layers, and a step that changed no file leaves a layer of zeros.
      if (layer === undefined) layer = chunk[0] === 0 || chunk[0] === '{'.charCodeAt(0) ? null : parserFor(inspect);
      layer?.write(chunk);
    });
  };

  const image = parserFor(readLayer);
  for await (const chunk of saved) image.write(chunk);
  image.end();
  if (files === 0) refuse('it has no layers');
  return [...found];
}

function refuse(cause: unknown): never {
  throw new Problem('unreadable-image', `The image cannot be checked: ${messageOf(cause)}.`);
}

function parserFor(onReadEntry: (entry: ReadEntry) => void): Parser {
  return new Parser({ strict: true, onReadEntry }).on('error', refuse);
}
