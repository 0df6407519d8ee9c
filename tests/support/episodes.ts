import type { Episode } from '../../shared/contract/episodes.ts';

/** A mirrored episode with one grounded insight, which is its own quote, for each of `sentences`. */
export function episodeSaying(
  number: number,
  sentences: string[],
  changes: Partial<Episode> = {},
  speaker = 'Maya Brennan',
): Episode {
  return {
    id: `episode:${number}`,
    guid: String(number),
    feedId: 'show:1',
    feedTitle: 'Field Notes',
    title: `Number ${number}`,
    publishedAt: '2026-01-01T12:00:00.000Z',
    addedAt: '2026-01-02T12:00:00.000Z',
    durationSeconds: 120,
    link: null,
    audioUrl: null,
    hasAudio: false,
    hasTranscript: false,
    hasGi: true,
    hasKg: true,
    language: 'en',
    source: 'transcript',
    notice: null,
    summary: { text: null, bullets: [] },
    topics: [],
    people: [],
    organisations: [],
    insights: sentences.map((text, index) => ({
      id: `insight:${number}.${index}`,
      text,
      grounded: true,
      confidence: null,
      topicIds: [],
      quotes: [
        { id: `quote:${number}.${index}`, text, startSeconds: index * 10, endSeconds: null, speaker, speakerId: null },
      ],
    })),
    ...changes,
  };
}
