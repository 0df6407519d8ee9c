// Makes an export's file on the device, with no relay.
import type { ExportDocument } from '../../../shared/discovery/exports/document.ts';
import { toGraphml } from '../../../shared/discovery/exports/graphml.ts';
import { toHtml } from '../../../shared/discovery/exports/html.ts';
import { toJson } from '../../../shared/discovery/exports/json.ts';
import { pathOf } from '../../../shared/platform/request.ts';
import { toMarkdown } from './markdown.ts';
import { PICTURE_SIZE, toSvg } from './svg.ts';

export const FORMATS = {
  html: { name: 'Web page: one file with a viewer', type: 'text/html' },
  png: { name: 'Picture (PNG)', type: 'image/png' },
  svg: { name: 'Drawing (SVG)', type: 'image/svg+xml' },
  json: { name: 'Data (JSON)', type: 'application/json' },
  graphml: { name: 'GraphML, for Gephi and the like', type: 'application/graphml+xml' },
  md: { name: 'Markdown', type: 'text/markdown' },
};
export type Format = keyof typeof FORMATS;

const COVER_SIZE = 96;
const PIECES_PER_PART = 2000;

/** Joins pieces in batches: a blob of half a million parts is slow to make. */
function blobOf(pieces: Iterable<string>, type = ''): Blob {
  const parts: Blob[] = [];
  const batch: string[] = [];
  for (const piece of pieces)
    if (batch.push(piece) === PIECES_PER_PART) parts.push(new Blob([batch.splice(0).join('')]));
  return new Blob([...parts, batch.join('')], { type });
}

async function painted(address: string, size: number): Promise<HTMLCanvasElement> {
  const image = Object.assign(new Image(), { src: address });
  await image.decode();
  const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
  canvas.getContext('2d')?.drawImage(image, 0, 0, size, size);
  return canvas;
}

async function toPng(exported: ExportDocument): Promise<Blob> {
  const address = URL.createObjectURL(blobOf(toSvg(exported), FORMATS.svg.type));
  const canvas = await painted(address, PICTURE_SIZE).finally(() => URL.revokeObjectURL(address));
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The picture is too large for this browser.')))),
  );
}

/** Small covers as data URLs, for the shows whose cover the device has or can fetch. */
async function smallCovers(showIds: string[]): Promise<Record<string, string>> {
  const covers: Record<string, string> = {};
  for (const id of showIds) {
    const canvas = await painted(pathOf('GET /api/covers/:id', { params: { id } }), COVER_SIZE).catch(() => null);
    if (canvas) covers[id] = canvas.toDataURL('image/jpeg', 0.8);
  }
  return covers;
}

export async function makeFile(
  exported: ExportDocument,
  format: Format,
  name: string,
  coversOf: string[],
): Promise<File> {
  const covers = await smallCovers(coversOf);
  const writers = {
    html: () => toHtml(exported, covers),
    svg: toSvg,
    json: toJson,
    graphml: toGraphml,
    md: toMarkdown,
  };
  const content = format === 'png' ? await toPng(exported) : blobOf(writers[format](exported));
  return new File([content], `${name}.${format}`, { type: FORMATS[format].type });
}
