// One file that needs no network: the JSON export, a small viewer, and a table for when scripts are off.
import { count } from '../../platform/text/format.ts';
import type { ExportDocument } from './document.ts';
import { toJson } from './json.ts';
import { escapeMarkup, KIND_COLOURS, KIND_RADII } from './markup.ts';
import { placeMissing } from './position-nodes.ts';
import { runMap, runViewer, type ViewerSettings } from './viewer.ts';

const LARGE = 500;
const HEADS = {
  node: '<thead><tr><th>Kind</th><th>Title</th><th>Link</th><th>Tags</th><th>Note</th></tr></thead>',
  edge: '<thead><tr><th>From</th><th>Relation</th><th>To</th></tr></thead>',
};

const STYLE = `
:root { color-scheme: light dark; --page: #f6f5f2; --card: #fff; --text: #1c1b1f; --accent: #5140d9 }
@media (prefers-color-scheme: dark) { :root { --page: #121216; --card: #25252c; --text: #eeedf2; --accent: #aea4ff } }
body { margin: 0; background: var(--page); color: var(--text); font: 15px/1.45 system-ui, sans-serif; overflow-wrap: break-word }
canvas { position: fixed; inset: 0; width: 100%; height: 100%; touch-action: none }
header { position: fixed; inset: 8px 8px auto; display: flex; flex-wrap: wrap; gap: 6px; align-items: center; pointer-events: none }
header > * { margin: 0; pointer-events: auto }
h1 { margin-right: auto; font-size: 15px }
h2 { margin: 4px 0; font-size: 17px }
h1, header p, button, #details { padding: 10px 12px; border-radius: 12px; background: var(--card) }
button { min-width: 44px; min-height: 44px; border: 0; color: var(--accent); font: inherit; cursor: pointer }
a { color: var(--accent) }
.link { padding: 4px 0; background: none; text-align: start }
.close { float: right }
#details { position: fixed; inset: auto 8px 8px; z-index: 1; max-width: 440px; max-height: 45%; overflow: auto; box-shadow: 0 4px 24px #0004 }
#details img { display: block; border-radius: 8px }
#table { position: fixed; inset: 0; padding: 12px; background: var(--page); overflow: auto }
td, th { padding: 4px 10px 4px 0; text-align: start; vertical-align: baseline }
`;

/** JSON has `<` only inside strings, where an escape means the same and can end no script. */
const inScript = (json: string): string => json.replaceAll('<', '\\u003c');

const row = (...cells: (string | undefined)[]): string =>
  `<tr>${cells.map((cell) => `<td>${escapeMarkup(cell ?? '')}</td>`).join('')}</tr>\n`;

export function* toHtml(document: ExportDocument, covers: ViewerSettings['covers'] = {}): Generator<string> {
  const { nodes, edges } = document;
  yield `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<title>Earshot graph</title><style>${STYLE}</style></head><body>
<main id="app" hidden><canvas role="img" aria-label="The graph. The table has the same content."></canvas>
<header><h1>${count(nodes.length, 'node')}, ${count(edges.length, 'edge')}</h1>
<button data-zoom="1.5" aria-label="Zoom in">+</button><button data-zoom="0.67" aria-label="Zoom out">−</button>
${nodes.length > LARGE ? '<p role="note">This is a large graph. <button data-table class="link">Show it as a table</button></p>' : '<button data-table>Table</button>'}
<p id="unplaced" role="note">Some positions were not saved, so this file laid them out itself.</p></header>
<section id="table" hidden><button data-table>Back to the graph</button>
<h2>Nodes</h2><table>${HEADS.node}<tbody id="node-rows"></tbody></table>
<h2>Edges</h2><table>${HEADS.edge}<tbody id="edge-rows"></tbody></table></section>
<aside id="details" aria-label="Details" hidden></aside></main>
<noscript><h2>Nodes</h2><table>${HEADS.node}<tbody>\n`;
  for (const { kind, label, link, tags, note, machineTranscript } of nodes)
    yield row(machineTranscript ? `${kind} (machine transcript)` : kind, label, link, tags?.join(', '), note);
  yield `</tbody></table><h2>Edges</h2><table>${HEADS.edge}<tbody>\n`;
  const labels = new Map(nodes.map(({ id, label }) => [id, label.length > 80 ? `${label.slice(0, 79)}…` : label]));
  for (const { source, kind, target } of edges) yield row(labels.get(source), kind, labels.get(target));
  yield '</tbody></table></noscript>\n<script type="application/json" id="graph">';
  for (const piece of toJson(document)) yield inScript(piece);
  const settings: ViewerSettings = { colours: KIND_COLOURS, radii: KIND_RADII, covers };
  yield `</script>
<script>
const graph = JSON.parse(document.getElementById('graph').textContent);
(${runViewer.toString()})(graph, ${inScript(JSON.stringify(settings))}, ${runMap.toString()}, (${placeMissing.toString()})(graph));
</script></body></html>\n`;
}
