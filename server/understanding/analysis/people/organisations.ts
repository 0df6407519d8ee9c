// Finds organisations by a word in their name, by someone working there, or in a list of household names.
import type { Organisation } from '../../../../shared/contract/episodes.ts';
import { slugOf } from '../../../../shared/corpus/ids.ts';
import type { Material } from '../material.ts';
import { isOrdinary } from '../text/lexicon.ts';
import { wordSet } from '../text/word-set.ts';
import { runsOf } from './names.ts';
import type { Roster } from './roster.ts';

export const MAX_ORGANISATIONS = 8;
const KIND =
  /(?:^| )(?:Inc|LLC|Ltd|GmbH|AG|Corp|Corporation|Company|Labs?|Foundation|Institute?|University|Universit(?:ät|é|à|at)|Universidad|College|Association|Society|Agency|Council|Commission|Committee|Ministry|Department|Bank|Hospital|Museum|Technologies|Ventures|Capital|Partners|Studios|Stiftung|Court)$/;
const EMPLOYED =
  /\b(?:(?:(?:co-?)?founder|CEO|CTO|CFO|COO|president|chair\w*) (?:of|at)|(?:work(?:s|ed|ing)?|job|intern\w*|engineer\w*|developer|scientist|researcher|professor|director|manager|advocate|owner|editor|reporter|analyst|designer|lead|partner|team) at|(?:company|startup|nonprofit) called|acquired by|funded by) (?:the )?$/i;
// Social networks are left out: shows name them as places to be followed.
const HOUSEHOLD = wordSet(`Google Microsoft Apple Amazon Meta Netflix Spotify IBM Intel Nvidia NVIDIA AMD Oracle Adobe
  Samsung Sony Nintendo Disney Tesla Toyota Boeing Uber Airbnb Walmart Nike OpenAI Anthropic Mozilla Salesforce Stripe
  Shopify Cloudflare SpaceX Pfizer NASA FBI CIA NSA FDA CDC NIH NSF NATO UNESCO IMF BBC CNN NPR Reuters Bloomberg MIT
  Harvard Stanford Yale Princeton CERN FIFA NBA NFL Congress Bundestag Pentagon`);

export function findOrganisations(
  { title, written, said, language, sponsors, feed }: Material,
  roster: Roster,
): Organisation[] {
  const found = new Map<string, { name: string; weight: number; isSure: boolean }>();
  for (const [sentences, weight] of [
    [written, 2],
    [said, 1],
  ] as const) {
    for (const { text, words, isAside } of sentences) {
      for (const run of isAside ? [] : runsOf(words, language)) {
        const after = KIND.test(run.text)
          ? (/^ (?:of|for) (?:the )?\p{Lu}\p{Ll}+(?: \p{Lu}\p{Ll}+){0,2}/u.exec(text.slice(run.end))?.[0] ?? '')
          : '';
        const name = run.text + after;
        const isWord = run.words.length === 1 && isOrdinary(name.toLowerCase(), 2000);
        const isEmployer = !isWord && EMPLOYED.test(text.slice(Math.max(0, run.start - 40), run.start));
        const isSure = HOUSEHOLD.has(name) || (KIND.test(run.text) && name.includes(' ')) || isEmployer;
        const known = found.get(slugOf(name)) ?? { name, weight: 0, isSure };
        if (run.words.length <= 4)
          found.set(slugOf(name), { name: known.name, weight: known.weight + weight, isSure: known.isSure || isSure });
      }
    }
  }
  const isAdvertiser = (name: string): boolean => sponsors.includes(name.toLowerCase()) && !title.text.includes(name);
  const names = [...found.values()].flatMap(({ name, isSure, weight }) => (isSure && weight >= 2 ? name : []));
  // "Energy Agency" is short for "Norwegian Energy Agency".
  const isShortForm = (name: string): boolean =>
    name.includes(' ') &&
    names.some((other) => other.length > name.length && name.split(' ').every((word) => other.includes(word)));
  return [...found]
    .filter(([, { name }]) => !isShortForm(name))
    .filter(
      ([, { name, weight, isSure }]) =>
        isSure && weight >= 2 && !isAdvertiser(name) && !feed.title.includes(name) && !roster.find(name),
    )
    .sort((a, b) => b[1].weight - a[1].weight)
    .slice(0, MAX_ORGANISATIONS)
    .map(([slug, { name }]) => ({ id: `org:${slug}`, name }));
}
