// What a labelled show states, and how the analysis is held against it.
import { z } from 'zod';
import type { Understanding } from '../server/understanding/analysis/understanding.ts';
import { slugOf } from '../shared/corpus/ids.ts';

const names = z.array(z.string()).default([]);
const episode = z.object({
  guid: z.string(),
  transcript: z.string().nullish(),
  guests: names,
  subject: z.string().optional(),
  subjects: names,
  subjectTerms: names,
});
export const labelledShow = z.object({ hosts: names, episodes: z.array(episode) });
export type Labels = z.infer<typeof episode> & { title: string; hosts: string[] };

interface Measure {
  title: string;
  /** The share that must be right, or 0 for a figure that is only shown. */
  target: number;
  /** One verdict for each thing that the episode offers to judge. */
  judge: (labels: Labels, found: Understanding) => boolean[];
}

const FIRST_PEOPLE = 5;
const wordsOf = (text: string): string => `-${slugOf(text).replace(/(?<=\w{3})s(?=-|$)/g, '')}-`;

function subjectsOf({ subjectTerms, subjects, subject }: Labels): string[] {
  return subjectTerms.length > 0 ? subjectTerms : [...subjects, ...(subject ? [subject] : [])];
}

/** The subject holds one of the five first topics as whole words, or such a topic holds the subject. */
function isCovered(subject: string, { topics }: Understanding): boolean {
  const wanted = wordsOf(subject);
  return topics
    .slice(0, 5)
    .map(({ label }) => wordsOf(label))
    .some((topic) => wanted.includes(topic) || topic.includes(wanted));
}

const hasRole = (found: Understanding, name: string, role: string): boolean =>
  found.people.some((person) => slugOf(person.name) === slugOf(name) && person.role === role);

export const MEASURES: Measure[] = [
  {
    title: `guests among the first ${FIRST_PEOPLE} people`,
    target: 0.9,
    judge: ({ guests }, { people }) =>
      guests.map((guest) => people.slice(0, FIRST_PEOPLE).some(({ name }) => slugOf(name) === slugOf(guest))),
  },
  {
    title: 'episodes with a subject in the top five topics',
    target: 0.9,
    judge: (labels, found) =>
      subjectsOf(labels).length > 0 ? [subjectsOf(labels).some((one) => isCovered(one, found))] : [],
  },
  { title: 'episodes with at most 25 people', target: 1, judge: (_, { people }) => [people.length <= 25] },
  {
    title: 'transcripts with five or more grounded insights',
    target: 1,
    judge: ({ transcript }, { insights }) =>
      transcript ? [insights.filter(({ grounded }) => grounded).length >= 5] : [],
  },
  {
    title: 'quotes that stand verbatim at their time',
    target: 1,
    judge: (_, { insights, segments }) =>
      insights
        .flatMap(({ quotes }) => quotes)
        .map(({ text, startSeconds, endSeconds }) => {
          const during = segments.filter(
            (one) =>
              (one.startSeconds ?? 0) >= (startSeconds ?? 0) && (one.startSeconds ?? 0) <= (endSeconds ?? Infinity),
          );
          return during
            .map((one) => one.text)
            .join(' ')
            .includes(text);
        }),
  },
  {
    title: 'of all subjects in the top five topics',
    target: 0,
    judge: (labels, found) => subjectsOf(labels).map((one) => isCovered(one, found)),
  },
  {
    title: 'hosts marked as hosts',
    target: 0,
    judge: ({ hosts }, found) => hosts.map((host) => hasRole(found, host, 'host')),
  },
  {
    title: 'of those marked as guests are guests',
    target: 0,
    judge: ({ guests }, { people }) =>
      people
        .filter(({ role }) => role === 'guest')
        .map(({ name }) => guests.some((guest) => slugOf(guest) === slugOf(name))),
  },
];
