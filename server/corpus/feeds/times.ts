// Parses dates and durations as feeds spell them. `Date.parse` is no help: it invents a date for nonsense, and reads a
// date that has no zone in the machine's own zone.
import { foldText } from '../../../shared/platform/text/fold.ts';

/** The first letters of each month's name: in English, then in the languages that feeds most often use by mistake. */
const MONTHS = [
  'jan ene gen',
  'feb fev',
  'mar mrz mrt maa',
  'apr abr avr',
  'may mai mag mei maj',
  'jun juin giu',
  'jul juil lug',
  'aug ago aou',
  'sep set',
  'oct okt ott out',
  'nov',
  'dec dez dic',
].map((names) => names.split(' '));

/** Each zone's hours ahead of UTC. An unknown zone counts as UTC, as RFC 2822 says. */
const ZONES = new Map(
  `hst-10 akst-9 akdt-8 pst-8 pdt-7 mst-7 mdt-6 cst-6 cdt-5 est-5 edt-4 ast-4 adt-3 nst-3.5 ndt-2.5 brt-3 bst+1 west+1
   cet+1 cest+2 mez+1 mesz+2 eet+2 eest+3 sast+2 msk+3 ist+5.5 hkt+8 sgt+8 awst+8 jst+9 kst+9 acst+9.5 acdt+10.5
   aest+10 aedt+11 nzst+12 nzdt+13`
    .split(/\s+/)
    .map((zone) => zone.split(/(?=[+-])/))
    .map(([name, hours]) => [name, Number(hours)]),
);

const DAY_FIRST =
  /\b(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ -]?(?:de |of )?(?<month>[a-z]{3,})\.?,?[ -]?(?:de )?(?<year>\d{4}|\d\d)\b/;
const MONTH_FIRST =
  /\b(?<month>[a-z]{3,})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?:[a-z]{3,5} |[+-]\d{4} )?(?<year>\d{4})\b/;
const TIME = /(?:t|\b)(\d+):(\d+)(?::(\d+)(?:[.,]\d+)?)?(?: ?([ap])\.?m\b\.?)?/;

function monthOf(word: string): number {
  return MONTHS.findIndex((names) => names.some((name) => word.startsWith(name))) + 1;
}

function dayOf(text: string): [year: number, month: number, day: number] | null {
  const iso = /\b(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (iso) return [Number(iso[1]), Number(iso[2]), Number(iso[3])];
  const numeric = /\b(\d\d?)([./-])(\d\d?)\2(\d{4})\b/.exec(text);
  if (numeric) {
    const [one, two, year] = [Number(numeric[1]), Number(numeric[3]), Number(numeric[4])];
    if (numeric[2] === '.' || one > 12 || one === two) return [year, two, one];
    // 01/02/2024 could be either month.
    return two > 12 ? [year, one, two] : null;
  }
  const named = [DAY_FIRST, MONTH_FIRST]
    .map((order) => order.exec(text)?.groups)
    .find((one) => monthOf(one?.month ?? ''));
  if (!named) return null;
  const year = Number(named.year);
  const century = year >= 100 ? 0 : year < 70 ? 2000 : 1900;
  return [year + century, monthOf(named.month!), Number(named.day)];
}

function minutesAheadOf(zone: string): number | null {
  const offset = /([+-]) ?(\d\d?):?(\d\d)?(?!\d)/.exec(zone);
  if (!offset) return (ZONES.get(/[a-z]+/.exec(zone)?.[0] ?? '') ?? 0) * 60;
  const [hours, minutes] = [Number(offset[2]), Number(offset[3] ?? 0)];
  return hours > 14 || minutes > 59 ? null : (offset[1] === '-' ? -1 : 1) * (hours * 60 + minutes);
}

/** ISO 8601 in UTC, or null for a date that is unreadable, impossible or ambiguous. */
export function parseDate(spelled: string | null): string | null {
  if (!spelled || spelled.length > 100) return null;
  const text = foldText(spelled).replace(/\s+/g, ' ').trim();
  const time = TIME.exec(text);
  const zone = time ? text.slice(time.index + time[0].length) : '';
  const [year = 0, month = 0, day = 0] =
    dayOf(time ? `${text.slice(0, time.index).trim()} ${zone.trim()}` : text) ?? [];
  const [written = 0, minute = 0, second = 0] = [1, 2, 3].map((group) => Number(time?.[group] ?? 0));
  const hour = time?.[4] && written <= 12 ? (written % 12) + (time[4] === 'p' ? 12 : 0) : written;
  const ahead = minutesAheadOf(zone);
  const midnight = new Date(Date.UTC(year, month - 1, day));
  const isDay = year >= 1900 && year < 2200 && midnight.getUTCMonth() === month - 1 && midnight.getUTCDate() === day;
  if (!isDay || ahead === null || hour * 60 + minute > 24 * 60 || minute > 59 || second > 60) return null;
  const at = midnight.getTime() + ((hour * 60 + minute - ahead) * 60 + second) * 1000;
  // The start of Unix time is what a publishing tool writes when it has no date.
  return at === 0 ? null : new Date(at).toISOString().replace('.000', '');
}

const UNITS: Record<string, number> = { h: 3600, m: 60, s: 1 };

/** Whole seconds from `1845`, `30:45`, `1:02:03`, `1h 2m`, `45 min` or `PT1H2M`. Zero means unknown. */
export function parseDuration(spelled: string | null): number | null {
  if (!spelled || spelled.length > 40) return null;
  const text = spelled
    .trim()
    .toLowerCase()
    .replace(/^pt/, '')
    .replace(/,(?=\d{3}$)/, spelled.includes(':') ? '.' : '');
  const clock = /^(\d+(?: ?: ?\d+){0,2}(?:\.\d+)?)(?::\d+)?$/.exec(text)?.[1];
  const parts = [...text.matchAll(/(\d+(?:\.\d+)?) ?([hms])[a-z]*/g)];
  const seconds = clock
    ? clock.split(':').reduce((sum, part) => sum * 60 + Number(part), 0)
    : parts.reduce((sum, [, amount, unit]) => sum + Number(amount) * UNITS[unit!]!, 0);
  const isSpelledOut = /^(?:\d+(?:\.\d+)? ?[hms][a-z]*[., ]*)+$/.test(text);
  return (clock || isSpelledOut) && seconds >= 1 && seconds < 360_000 ? Math.round(seconds) : null;
}
