// Finds what is not the episode's substance: advertisements, and the routine of running a show.
import type { NoteLine } from './notes.ts';
import { isOrdinary } from './text/lexicon.ts';

const ADVERT =
  /\b(?:sponsored by|brought to you (?:in part )?by|(?:our|today['’]s|this (?:week|episode)['’]s) sponsors?|for sponsoring|for supporting (?:the|this) (?:show|podcast|episode)|support for .{1,50} comes from|(?:episode|podcast|show) is (?:supported|presented|made possible) by|(?:promo|offer|discount|coupon) code|use (?:the )?code \w+ (?:at|for|to)|\d+ ?(?:%|percent) off|free trial|sponsorisé par|gesponsert von|patrocinad[oa] por|sponsorizzat[oa] da|rabattcode)\b/i;
const SPONSOR =
  /(?:sponsored by|brought to you (?:in part )?by|comes from|supported by|presented by|[Ss]ponsors?(?: is|:|,)|[Tt]hanks?(?: you)? to) (?:our friends at |the )?(\p{Lu}[\p{L}\d]+(?: \p{Lu}[\p{L}\d]+){0,2})/u;
const ADVERT_ENDS =
  /\b(?:for (?:sponsoring|supporting)|back to (?:the|our) (?:show|episode|conversation|interview))\b/i;
const ADDRESS =
  /https?:|www\.|\w\.(?:com|org|net|fm|io|co|tv|ly|de|fr|it|es|cat)\b|\bdot (?:com|org|fm|io)\b|(?:^|\s)@\w|\w@\w+\./i;
const ROUTINE = new RegExp(
  String.raw`\b(?:welcome (?:back|to)|thanks? (?:you )?(?:so much |again )?(?:for|to)|thank you|show notes|subscrib\w+|patreon|follow (?:us|me|the)|` +
    String.raw`(?:leave|write) (?:us )?a (?:\w+ )?(?:review|rating)|rate (?:and|us|the)|(?:apple|google) podcasts|podcast (?:app|player)|ad choices|privacy (?:policy|information)|` +
    String.raw`(?:mailing|email) list|our newsletter|sign up|check (?:it |them |that )?out|your host|my name is|see you next|live ?stream|` +
    String.raw`(?:produced|edited|mixed|engineered|music|artwork) by|support (?:us|the show|this)|become a (?:member|patron)|donat\w+ (?:at|to us)|` +
    String.raw`abonn\w+|suscr[ií]b\w+|iscriv\w+|seguici|síguenos|suivez-nous|bienven\w+|willkommen|benvenut\w+|hébergé par)\b`,
  'i',
);
const OUTRO =
  /\b(?:thanks?(?: you)?(?: so much| all)? for (?:listening|tuning in)|this has been (?:another|an episode)|that(?:['’]s| is) (?:it|all) for (?:today|this))\b/i;
/** An advertisement goes on while its sponsor is named again within this many characters. */
const ADVERT_GAP = 1200;
/** A web address or an offer continues an advertisement only within this many characters. */
const PITCH_GAP = 500;
const LONGEST_ADVERT = 2500;

export const isCallToAction = (text: string): boolean =>
  ADDRESS.test(text) &&
  /\b(?:visit|head (?:on )?(?:over )?to|check|sign up|get started|learn more|today|find it|over at)\b/i.test(text);
export const isAdvert = (text: string): boolean => ADVERT.test(text);
export const isRoutine = (text: string): boolean => ROUTINE.test(text) || ADDRESS.test(text);

/** The names of the episode's sponsors, in lower case. */
export function sponsorsOf(notes: NoteLine[], sentences: string[]): string[] {
  const listed = notes.flatMap(({ section, marked, text }) => {
    if (section !== 'sponsors') return [];
    return [marked[0] ?? text.split(/:| [-–—] /)[0] ?? ''].filter(
      (name) => name.split(' ').length <= 3 && !/sponsor/i.test(name),
    );
  });
  const said = [...notes.map(({ text }) => text), ...sentences].flatMap(
    (text) => (isAdvert(text) && SPONSOR.exec(text)?.[1]) || [],
  );
  return [...new Set([...listed, ...said].map((name) => name.toLowerCase().replace(/[:.]$/, '')))]
    .filter((name) => name.length > 2)
    .slice(0, 30);
}

/** For each sentence of a transcript, whether it lies in an advertisement or in the show's sign-off. */
export function markAdverts(sentences: string[], sponsors: string[]): boolean[] {
  const marks = sentences.map(() => false);
  const brands = sponsors.map((name) => [name.split(' ')[0] ?? name].find((word) => !isOrdinary(word, 300)) ?? name);
  sentences.forEach((opening, first) => {
    if (marks[first]) return;
    if (first > sentences.length * 0.93 && OUTRO.test(opening)) marks.fill(true, first);
    if (!isAdvert(opening)) return;
    let [last, gap, length] = [first, 0, 0];
    for (let index = first; gap < ADVERT_GAP && length < LONGEST_ADVERT && index < sentences.length; index++) {
      const text = sentences[index] ?? '';
      const isPitch =
        isAdvert(text) ||
        (gap < PITCH_GAP && isRoutine(text)) ||
        brands.some((brand) => text.toLowerCase().includes(brand));
      [last, gap, length] = isPitch
        ? [index, 0, length + text.length]
        : [last, gap + text.length, length + text.length];
      if (index > first && ADVERT_ENDS.test(text)) break;
    }
    marks.fill(true, first, last + 1);
  });
  return marks;
}
