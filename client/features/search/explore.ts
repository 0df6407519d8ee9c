// Turns a question into an answer card: grounded insights with their evidence, grouped, and who said most.
import type { Episode, Insight } from '../../../shared/contract/episodes.ts';
import type { Hit } from '../../../shared/contract/search.ts';
import { tally } from './tally.ts';

export interface Finding {
  episode: Episode;
  insight: Insight;
}

export type Grouping = 'topic' | 'speaker';

const MOST_FINDINGS = 18;
/** Only this many findings of an episode come first, so that one episode does not drown the others. */
const FIRST_FROM_AN_EPISODE = 3;
const EVERYONE =
  /^(?:(?:my|the|our|these|all)\s+)*(?:podcasts?|shows?|episodes?|people|they|guests?|hosts?|experts?|everyone|anyone)$/i;

/** "What does Nora say about soil?" is about "soil", said by "Nora". Anything else is taken as the subject itself. */
export function readQuestion(question: string): { about: string; speaker?: string } {
  const text = question.trim().replace(/[?？.!]+$/, '');
  const [, who, about] =
    /^what (?:do|does|did|has|have) (.+?) (?:say|said|think|know) (?:about|on|of) (.+)$/i.exec(text) ?? [];
  if (who && about) return EVERYONE.test(who) ? { about } : { about, speaker: who };
  const opening =
    /^(?:(?:who|what)\b.*? about|tell me about|(?:what|why|how|who|when)(?:'s| is| are| do| does| can| should)(?: i| we| you)?) /i;
  return { about: text.replace(opening, '') };
}

export function findingsOf(hits: Hit[], episodes: Episode[]): Finding[] {
  const findings = new Map<string, Finding>();
  for (const { subjectId, episodeId } of hits) {
    const episode = episodes.find(({ id }) => id === episodeId);
    const insight = episode?.insights.find(
      ({ id, quotes }) => id === subjectId || quotes.some((quote) => quote.id === subjectId),
    );
    if (episode && insight?.grounded) findings.set(insight.id, { episode, insight });
  }
  const all = [...findings.values()];
  const isEarly = (finding: Finding): boolean =>
    all.filter(({ episode }) => episode === finding.episode).indexOf(finding) < FIRST_FROM_AN_EPISODE;
  return [...all.filter(isEarly), ...all.filter((finding) => !isEarly(finding))].slice(0, MOST_FINDINGS);
}

export const speakerOf = ({ insight }: Finding): string | null => insight.quotes[0]?.speaker ?? null;

const topicsOf = ({ episode, insight }: Finding): string[] => {
  const own = episode.topics.filter(({ id }) => insight.topicIds.includes(id));
  return (own.length > 0 ? own : episode.topics.slice(0, 1)).map(({ label }) => label);
};

/** Groups findings, largest group first. An insight on several topics goes under the one that most findings share. */
export function groupFindings(findings: Finding[], by: Grouping): [name: string, Finding[]][] {
  const popular = tally(findings.flatMap(topicsOf), String).map(([label]) => label);
  const nameOf = (finding: Finding): string =>
    by === 'speaker'
      ? (speakerOf(finding) ?? `Someone on ${finding.episode.feedTitle}`)
      : (popular.find((label) => topicsOf(finding).includes(label)) ?? 'Other');
  return tally(findings, nameOf).map(([name]) => [name, findings.filter((finding) => nameOf(finding) === name)]);
}
