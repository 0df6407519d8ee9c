// The sample show as a feed whose episodes carry their own transcripts. The pipeline treats it like any other.
import type { Batch } from '../checkpoint.ts';
import type { LoadedShow } from '../choose-episodes.ts';
import { HOST, SCRIPTS } from './scripts.ts';

const WORDS_PER_SECOND = 2.6;
const DAY_MS = 86_400_000;
const FICTION = 'This is a sample: the town, the people and all that they say are fictional.';

const stamp = (seconds: number): string => new Date(seconds * 1000).toISOString().slice(11, 23);

export function sampleShow(): LoadedShow {
  const episodes = SCRIPTS.map(({ title, guest, notes, turns }, index): Batch['episodes'][number] => {
    let seconds = 0;
    const cues = turns.flatMap((turn, number) =>
      turn.split(/(?<=[.?!]) /).map((sentence) => {
        const start = seconds;
        seconds += Math.ceil(sentence.split(' ').length / WORDS_PER_SECOND);
        return `${stamp(start)} --> ${stamp(seconds)}\n<v ${number % 2 === 0 ? HOST : guest}>${sentence}`;
      }),
    );
    return {
      guid: `earshot-sample-${index + 1}`,
      key: `earshot-sample-${index + 1}`,
      title,
      description: `${notes} ${FICTION}`,
      link: null,
      // The dates are recent, so that the digest has something to show.
      publishedAt: new Date(Date.now() - (SCRIPTS.length - 1 - index) * 2 * DAY_MS).toISOString(),
      durationSeconds: seconds,
      audioUrl: null,
      transcriptUrls: [],
      people: [{ name: guest, role: 'guest' }],
      keywords: [],
      transcript: ['WEBVTT', ...cues].join('\n\n'),
    };
  });
  return {
    stackFeedId: 'earshot:sample',
    url: null,
    isPrivate: false,
    notices: [],
    feed: {
      title: 'Low Tide (fictional sample)',
      description: `How the harbour town of Marrow Bay learned to live with the sea. ${FICTION}`,
      author: HOST,
      language: 'en',
      imageUrl: null,
      link: null,
      people: [{ name: HOST, role: 'host' }],
      episodes: episodes.reverse(),
    },
  };
}
