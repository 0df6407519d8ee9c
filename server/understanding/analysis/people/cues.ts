// Patterns in the words around a name that show the person's role in the episode.

/** Matches a few words that describe a person, as in "talk to marine biologist Ada Reyes". */
const DESCRIPTION = String.raw`(?:[^\s.?!]+ ){0,7}?`;
const INVITES = [
  String.raw`(?:talk|chat|speak|spoke|sit|sat|catch|caught|meet|met|conversation|interview|discussion)\w*(?: down| up)? (?:to|with)`,
  String.raw`joined(?: \w+){0,3} by|joining (?:us|me|\w+)(?: \w+){0,3}|(?:guests?|panel(?:l?ists)?)(?: \w+){0,3}[,:]?|welcomes?(?: back)?|interviews?|featuring|feat\.|ft\.`,
  String.raw`(?:we|i)(?:['’]ve)? (?:have|got)|to have|hear from|invited?|with (?:us|me)(?: today)? (?:is|are)|meet`,
  String.raw`zu gast(?: ist| sind)?|(?:gespräch|interview|spr[ie]ch\w*|reden?) mit|re(?:çoi|cev)\w+|invitée?s?|(?:entretien|rencontre) avec`,
  String.raw`entrevista\w* (?:a|con|com|amb)|(?:habla|charla|conversa|parl)\w* (?:con|com|amb)|invitad[oa]s?|ospit[ei]|intervista a`,
].join('|');
const INVITED = new RegExp(String.raw`(?:^|[\s(])(?:${INVITES}) ${DESCRIPTION}$`, 'iu');
const ARRIVES =
  /^(?:,[^.?!]{0,90},| \([^)]*\)| (?:of|from) [^.?!,]{1,40})? (?:joins?|(?:is|are) (?:here|back|on the|our guest|with us)|returns?|stops by|comes on|sits down|talks|shares|explains|tells (?:us|the)|discusses|walks us|here to|on the (?:show|podcast)|back on)\b/i;
const TALKED_OF = /\b(?:about|on|how|why|discuss\w*|über|sur|sobre|di)\b/i;
const HOSTING = new RegExp(
  String.raw`(?:\b(?:hosted|presented) by|\b(?:your|co-?|^)hosts?(?: is| are)?[,:]?|\bmoderiert von|\b(?:présenté|animé)e? par|\bpresentado por|\bcondotto da) ${DESCRIPTION}$`,
  'iu',
);

export const isHosting = (before: string): boolean => HOSTING.test(before.slice(-120));

export function isInvited(before: string, after: string): boolean {
  const lead = INVITED.exec(before.slice(-160))?.[0];
  return lead === undefined ? ARRIVES.test(after) : !TALKED_OF.test(lead.replace(/joining .* is|on the \w+/i, ''));
}

/** Whether only a comma or an "and", perhaps after a few words on who the first is, lies between two names. */
export const isListed = (between: string): boolean =>
  /^(?:(?:,| \(| of | from )[^.?!]{0,60}?)?(?:,| ?[&+]| and| und| et| y| e| i)(?: (?:Dr|Prof)\.?)? $/.test(between) &&
  !TALKED_OF.test(between);

/** In a title, a guest's name stands apart or follows "with". */
export const isGuestInTitle = (before: string, after: string): boolean =>
  /(?:\b(?:with|w\/|feat\.?|ft\.?|featuring|guests?:?|mit|avec|con|com|amb|met) (?:\S+ ){0,3})$/i.test(before) ||
  (/(?:^|[-–—|:] )(?:\w+\.? )?$/.test(before) && /^(?:[:,]| [-–—|(]| (?:on|and|&|talks|über|sur) )/i.test(after)) ||
  (/[-–—|:] (?:\w{2,4}\. )?$/.test(before) && after === '');

export const isPlaceholder = (label: string): boolean =>
  /^(?:(?:speaker|spk|voice|host|guest|caller|person|participant|unknown|unidentified|sprecher|locuteur)(?:[ _-]*(?:speaker|\d+|\w))?|narrator|announcer|interviewer|moderator|audience.*|everyone|all|both|music|jingles?|intro|outro|ad|sponsor|clip|break|man|woman|\w|\d+)$/i.test(
    label,
  );
