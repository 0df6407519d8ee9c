// Detects a text's language, and gives that language's stop words.
import { createRequire } from 'node:module';
import { lazily, packagedJson } from './data.ts';
import { wordSet } from './word-set.ts';

export interface Language {
  /** The ISO 639-1 code, or null when the language is unknown. */
  code: string | null;
  isEnglish: boolean;
  stopWords: ReadonlySet<string>;
}

// The packaged English list also holds words such as "open", "research" and "web", which topics need.
export const ENGLISH =
  wordSet(`a about above across actually after again against ago all almost along already also although
  always am among an and another any anybody anyone anything anyway anywhere are around as at away back basically be
  because been before behind being below between beyond both but by can cannot cause could cuz definitely did do does doing done
  down during each either else enough especially etc even ever every everybody everyone everything everywhere exactly few
  for from further get gets getting go goes going gone gonna got gotta had has have having he hello her here hers herself
  hey hi him himself his hmm how however huh i if in inside instead into is it its itself just kinda least less let like
  literally many may maybe me might mm mm-hmm more most much must my myself neither never no nobody none nor not nothing
  now obviously of off often oh ok okay on once one ones only onto or other others otherwise our ours ourselves out
  outside over own per perhaps please pretty probably quite rather really right same several shall she should since so
  some somebody somehow someone something sometimes somewhere sorry sorta still such sure than thank thanks that the
  their theirs them themselves then there these they this those though through throughout to today together tomorrow
  tonight too totally toward towards uh uh-huh um under unless until up upon us versus very via vs wanna was we well were
  what whatever whatnot when whenever where whether which while who whoever whole whom whose why will with within without
  would wow yeah yep yes yesterday yet you your yours yourself`);

const require = createRequire(import.meta.url);

const stopLists = lazily(() => {
  const lists = Object.entries(
    packagedJson<Record<string, string[]>>(require.resolve('stopwords-iso/stopwords-iso.json')),
  );
  return new Map(lists.map(([code, words]) => [code, code === 'en' ? ENGLISH : new Set(words)]));
});

const SCRIPTS: [RegExp, string][] = [
  [/[\p{Script=Hiragana}\p{Script=Katakana}]/gu, 'ja'],
  [/\p{Script=Han}/gu, 'zh'],
  [/\p{Script=Hangul}/gu, 'ko'],
  [/\p{Script=Thai}/gu, 'th'],
  [/\p{Script=Hebrew}/gu, 'he'],
];

function codeOf(sample: string, declared: string | null): string | null {
  const byScript = SCRIPTS.find(([letters]) => (sample.match(letters)?.length ?? 0) > sample.length / 8);
  if (byScript) return byScript[1];
  const words = sample.toLowerCase().match(/[\p{L}\p{M}]{2,}/gu) ?? [];
  const shareOf = (list?: ReadonlySet<string>): number => words.filter((word) => list?.has(word)).length / words.length;
  if (words.length < 12) return declared ?? (/[^\p{ASCII}\P{L}]/u.test(sample) ? null : 'en');
  if (shareOf(ENGLISH) > 0.35) return 'en';
  // Hosting services declare English by default, so a declaration only gives its language a head start.
  const ranked = [...stopLists()].map(([code, list]) => ({
    code,
    share: shareOf(list) * (code === declared ? 1.6 : 1),
  }));
  const best = ranked.reduce((a, b) => (b.share > a.share ? b : a));
  return best.share >= 0.2 ? best.code : declared;
}

export function languageOf(text: string, declared: string | null): Language {
  const code = codeOf(text.slice(0, 3000), /^[a-z]{2}(?![a-z])/.exec(declared?.toLowerCase() ?? '')?.[0] ?? null);
  if (code === 'en') return { code, isEnglish: true, stopWords: ENGLISH };
  return { code, isEnglish: false, stopWords: new Set([...(stopLists().get(code ?? '') ?? []), ...ENGLISH]) };
}
