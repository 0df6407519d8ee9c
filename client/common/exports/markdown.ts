import { repeatsAQuote } from '../../../shared/corpus/episode.ts';
import type { ExportDocument, ExportNode } from '../../../shared/discovery/exports/document.ts';
import { clock } from '../../../shared/platform/text/format.ts';

/** Puts a text on one line, and escapes everything that Markdown would act on. */
function plain(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/[\\`*_[\]<>|~&#]/g, '\\$&')
    .replace(/^(\d+)([.)])|^([-+=])/, '$1\\$2$3');
}

function annotationsOf({ note, tags = [] }: ExportNode): string[] {
  return [
    ...(note ? [`**Note:** ${plain(note)}`] : []),
    ...(tags.length > 0 ? [`**Tags:** ${tags.map(plain).join(', ')}`] : []),
  ];
}

/** Each episode in the document, with its insights and quotes. */
export function* toMarkdown({ nodes, edges }: ExportDocument): Generator<string> {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const under = (id: string, kind: ExportNode['kind']): ExportNode[] =>
    edges
      .flatMap(({ source, target }) => (source === id && byId.get(target)) || [])
      .filter((node) => node.kind === kind);

  for (const episode of nodes.filter(({ kind }) => kind === 'episode')) {
    const { id, label, link, text, fromShowNotes, machineTranscript } = episode;
    const origin = [byId.get(episode.episode?.feedId ?? '')?.label, episode.episode?.publishedAt?.slice(0, 10)];
    const listed = (title: string, kind: ExportNode['kind']): string | false =>
      under(id, kind).length > 0 &&
      `**${title}:** ${under(id, kind)
        .map((node) => plain(node.label))
        .join(', ')}`;
    const insights = under(id, 'insight').flatMap((insight) => {
      const quotes = under(insight.id, 'quote');
      const repeated = repeatsAQuote({ text: insight.label, quotes: quotes.map(({ label }) => ({ text: label })) });
      const blocks = quotes.flatMap((quote) => {
        const credit = [
          quote.speaker,
          typeof quote.startSeconds === 'number' && clock(quote.startSeconds),
          quote.machineTranscript && 'machine transcript',
        ]
          .filter(Boolean)
          .join(', ');
        return [`> ${plain(quote.label)}${credit && ` (${plain(credit)})`}`, ...annotationsOf(quote)];
      });
      return [!repeated && plain(insight.label), ...blocks, ...annotationsOf(insight)];
    });
    const blocks = [
      `# ${plain(label)}`,
      plain(origin.filter(Boolean).join(' · ')),
      link && (/^https?:\/\/[^\s<>]+$/i.test(link) ? `<${link}>` : plain(link)),
      fromShowNotes && 'Drawn from the show notes, not from a transcript.',
      machineTranscript && 'Drawn from a machine transcript, so some words may be misheard.',
      ...(text?.split('\n').map(plain) ?? []),
      listed('Topics', 'topic'),
      listed('People', 'person'),
      listed('Organisations', 'org'),
      ...annotationsOf(episode),
      insights.length > 0 && '## Insights',
      ...insights,
    ];
    yield `${blocks.filter(Boolean).join('\n\n')}\n`;
  }
}
