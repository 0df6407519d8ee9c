import fc from 'fast-check';
import Graph from 'graphology';
import { parse as parseGraphml } from 'graphology-graphml';
import { DomUtils, parseDocument } from 'htmlparser2';
import { expect, test } from 'vitest';
import { toMarkdown } from '../../../client/common/exports/markdown.ts';
import { toSvg } from '../../../client/common/exports/svg.ts';
import { isExport, readExport } from '../../../client/features/graph/sources/read-export.ts';
import { buildExport, wholeGraph, type Library, type Privacy } from '../../../shared/discovery/exports/document.ts';
import { toGraphml } from '../../../shared/discovery/exports/graphml.ts';
import { toHtml } from '../../../shared/discovery/exports/html.ts';
import { toJson } from '../../../shared/discovery/exports/json.ts';
import { redactorFor } from '../../../shared/discovery/exports/redact.ts';
import { episodeSaying } from '../../support/episodes.ts';

const text = (pieces: Iterable<string>) => [...pieces].join('');
const FORMATS = { toJson, toGraphml, toHtml, toSvg, toMarkdown };

function exportOf(library: Partial<Library>, privacy: Partial<Privacy> = {}) {
  const whole = { episodes: [], shows: [], notes: [], map: [], ...library };
  const defaults = { redact: [], omitRedacted: false, notes: true, privateTagPrefixes: ['_', 'private/'] };
  return buildExport(wholeGraph(whole, true), whole, { ...defaults, ...privacy });
}

test.each([
  ['wiki.corp.example', 'See https://wiki.corp.example/a?b=1.', 'See [redacted].'],
  ['*.corp.example', '(HTTP://Wiki.Corp.Example:8080/x) and corp.example.org', '([redacted]) and corp.example.org'],
  ['corp.example', 'at www.corp.example/jobs, or corp.example', 'at [redacted], or [redacted]'],
  [
    'https://docs.example/secret/*',
    'docs.example/secret/1 https://docs.example/open',
    '[redacted] https://docs.example/open',
  ],
  ['bücher.example', 'https://bücher.example/1', '[redacted]'],
  ['a.example', 'https://ba.example and https://aXexample.org', 'https://ba.example and https://aXexample.org'],
  ['', 'https://me:hunter2@feeds.example/rss', 'https://feeds.example/rss'],
])('the pattern "%s" turns "%s" into "%s"', (pattern, before, after) => {
  expect(redactorFor([pattern])(before).text).toBe(after);
});

const PRIVATE = {
  episodes: [
    episodeSaying(1, ['Go to wiki.corp.example now.'], {
      link: 'https://wiki.corp.example/1',
      topics: [{ id: 'topic:wiki-corp-example', label: 'wiki.corp.example' }],
    }),
    episodeSaying(2, ['Nothing to hide.']),
  ],
  notes: [
    { id: 'episode:2', label: '', text: 'My own thoughts', tags: ['shown', '_mine', '#Private/mine'], updatedAt: '' },
  ],
};

test.each(Object.entries(FORMATS))('%s carries no redacted address, stripped note or private tag', (_, write) => {
  const written = text(write(exportOf(PRIVATE, { redact: ['*.corp.example'], notes: false }).document));
  expect(written).not.toMatch(/corp|thoughts|mine\b/i);
  expect(written).toContain('redacted');
});

test('the summary counts what the file holds, and a redacted node can be left out with its edges', () => {
  const { document, summary } = exportOf(PRIVATE, { redact: ['*.corp.example'], omitRedacted: true });
  expect(summary).toEqual({ nodes: 4, edges: 3, redactions: 4, omitted: 4, notes: 1, privateTags: 2 });
  expect(document.nodes.find(({ id }) => id === 'episode:2')).toMatchObject({
    note: 'My own thoughts',
    tags: ['shown'],
  });
});

const hostile = fc
  .array(
    fc.oneof(
      fc.constantFrom(
        '</script>',
        '<!--',
        '<script>',
        '</noscript>',
        ']]>',
        '"',
        '&lt;',
        '\0',
        '\ud800',
        '\r',
        '<img src=x>',
      ),
      fc.string({ unit: 'grapheme', maxLength: 4 }),
    ),
  )
  .map((parts) => `a${parts.join('')}z`);

const libraryOf = (words: string) => ({
  episodes: [episodeSaying(1, [words], { title: words, feedTitle: words, link: words }, words)],
  notes: [{ id: 'episode:1', label: '', text: words, tags: [words], updatedAt: '' }],
});

test('no text changes the structure of the HTML or the SVG, and the inline JSON is the JSON export', () => {
  const tagsOf = (markup: string, xmlMode: boolean) =>
    DomUtils.findAll(() => true, parseDocument(markup, { xmlMode }))
      .map(({ name }) => name)
      .filter((name) => name !== 'text');
  const harmless = exportOf(libraryOf('plain')).document;
  fc.assert(
    fc.property(hostile, (words) => {
      const { document } = exportOf(libraryOf(words));
      const html = text(toHtml(document));
      expect(tagsOf(html, false)).toEqual(tagsOf(text(toHtml(harmless)), false));
      expect(tagsOf(text(toSvg(document)), true)).toEqual(tagsOf(text(toSvg(harmless)), true));
      const inline = DomUtils.textContent(DomUtils.getElementById('graph', parseDocument(html))!);
      expect(JSON.parse(inline)).toEqual(JSON.parse(text(toJson(document))));
    }),
  );
});

test('an independent parser reads the GraphML, and the JSON reads back', () => {
  fc.assert(
    fc.property(hostile, (words) => {
      const { document } = exportOf(libraryOf(words));
      const graph = parseGraphml(Graph, text(toGraphml(document)));
      expect([graph.order, graph.size]).toEqual([4, 3]);
      const legal = (each: string) => each.replace(/[\p{Cc}\p{Cs}\u2028\ufffe\uffff\n]/gu, '');
      expect(legal(graph.getNodeAttribute('episode:1', 'label'))).toBe(legal(document.nodes[1]!.label));

      const json = JSON.parse(text(toJson(document)));
      expect(isExport(json)).toBe(true);
      expect(readExport(json)).toMatchObject({
        nodes: document.nodes.map(({ id, label }) => ({ id, label })),
        edges: document.edges,
      });
    }),
  );
});

test('a newer or a damaged export is refused with its cause', () => {
  expect(() => readExport({ schema_version: 2 })).toThrow('newer Earshot');
  expect(() => readExport({ schema_version: 1, nodes: [{ id: 1 }], edges: [] })).toThrow('nodes.0.id');
});

test('an episode in Markdown has its quotes with their times, and markup stays text', () => {
  const episode = episodeSaying(1, ['First.', '1. <b>[x](y)</b>'], {
    title: '#1 *Bees*',
    link: 'https://shows.example/1',
  });
  expect(text(toMarkdown(exportOf({ episodes: [episode] }).document)).split('\n\n')).toEqual([
    '# \\#1 \\*Bees\\*',
    'Field Notes · 2026-01-01',
    '<https://shows.example/1>',
    '## Insights',
    '> First. (Maya Brennan, 0:00)',
    '> 1\\. \\<b\\>\\[x\\](y)\\</b\\> (Maya Brennan, 0:10)\n',
  ]);
});

test.each([
  ['JSON', toJson, /"machineTranscript":true/g, 3],
  ['GraphML', toGraphml, /<data key="machineTranscript">true/g, 3],
  ['HTML', toHtml, /<td>\w+ \(machine transcript\)/g, 3],
  ['Markdown', toMarkdown, /machine transcript/g, 2],
])('%s marks what a machine heard, and nothing else', (_, write, mark, times) => {
  const episodes = [episodeSaying(1, ['Heard.'], { source: 'speech-to-text' }), episodeSaying(2, ['Published.'])];
  expect(text(write(exportOf({ episodes }).document)).match(mark)).toHaveLength(times);
});
