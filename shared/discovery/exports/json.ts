import type { ExportDocument } from './document.ts';

/** Yields the JSON in pieces, as every format does, because a whole corpus can exceed the longest string. */
export function* toJson({ nodes, edges, ...head }: ExportDocument): Generator<string> {
  yield JSON.stringify(head).slice(0, -1);
  for (const [name, items] of Object.entries({ nodes, edges })) {
    yield `,\n"${name}":[`;
    for (const [index, item] of items.entries()) yield `${index > 0 ? ',' : ''}\n${JSON.stringify(item)}`;
    yield '\n]';
  }
  yield '}\n';
}
