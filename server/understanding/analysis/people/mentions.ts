// Finds the people named in one sentence, each with the role that the words around the name suggest.
import type { Person } from '../../../../shared/contract/episodes.ts';
import type { Material, Sentence } from '../material.ts';
import type { Spelling } from '../text/spelling.ts';
import { isHosting, isInvited, isListed } from './cues.ts';
import { nameLikelihoodOf, runsOf, type Run } from './names.ts';

export interface Mention extends Run {
  likeness: number;
  role: Person['role'];
}
export type RoleOf = (before: string, after: string) => Person['role'];

export const roleInProse: RoleOf = (before, after) =>
  isHosting(before) ? 'host' : isInvited(before, after) ? 'guest' : 'mentioned';

export function mentionsIn(
  { text, words }: Pick<Sentence, 'text' | 'words'>,
  { language }: Material,
  spelling: Spelling,
  roleOf: RoleOf,
): Mention[] {
  const mentions: Mention[] = [];
  for (const whole of runsOf(words, language)) {
    if (whole.words.length < 2) continue;
    // "Biologist Ada Reyes" and "Ada Reyes Explains" hold a name that the whole run is not.
    const parts = [whole.words.slice(1), whole.words.slice(-2), whole.words.slice(0, 2)].flatMap((some) =>
      runsOf(some, language),
    );
    const isCompany =
      /\b(?:University|College|Institute|Foundation|School|Museum|Award|Prize|Show|Center|Centre)\b/.test(whole.text);
    const run = [whole, ...(isCompany ? [] : parts)].find((one) => nameLikelihoodOf(one.text, spelling) === 2) ?? whole;
    const likeness = nameLikelihoodOf(run.text, spelling);
    if (likeness === 0) continue;
    const last = mentions.at(-1);
    const [before, after] = [text.slice(0, run.start), text.slice(run.end)];
    const own = roleOf(before, after);
    const role = own === 'mentioned' && last && isListed(text.slice(last.end, run.start)) ? last.role : own;
    const isPlace = /\b(?:at|in|of|from|the|an?|called|using) $/i.test(before) && !before.endsWith('hear from ');
    if (likeness === 2 || !isPlace) mentions.push({ ...run, role, likeness: likeness + Number(whole.isTitled) });
  }
  return mentions;
}
