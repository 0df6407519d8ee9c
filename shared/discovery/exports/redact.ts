// Takes web addresses out of what is exported.

const REDACTED = '[redacted]';

/** With a scheme, or bare as people write them (`example.org/page`), without the punctuation of the sentence around. */
const ADDRESSES =
  /(?<![\p{L}\p{N}.+-])(?:[a-z][a-z0-9+.-]{0,20}:\/\/[^\s<>"]*[^\s<>".,;:!?)\]'’”]|(?:[\p{L}\p{N}-]{1,63}\.){1,8}\p{L}{2,63}(?:[/:?][^\s<>"]*[^\s<>".,;:!?)\]'’”])?)/giu;

function globOf(pattern: string): RegExp {
  const source = pattern
    .replace(/[.+^${}()|[\]\\/]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  return new RegExp(`^${source}$`, 'is');
}

/** The forms of an address that a pattern may match: its host or all of it, with or without the scheme and `www.`. */
function spellingsOf(address: string): string[] {
  const rest = address.replace(/^[^/]*:\/\//, '');
  const written = /^[^/:?#]*/.exec(rest)?.[0] ?? '';
  const host = URL.canParse(`https://${rest}`) ? new URL(`https://${rest}`).hostname : written;
  const bare = [rest, host, written].flatMap((text) => [text, text.replace(/^www\./i, '')]);
  return [address, ...(rest === address ? [`https://${rest}`, `http://${rest}`] : []), ...bare];
}

/** Returns a function that cleans one text and counts its redactions. A password in an address is always removed. */
export function redactorFor(patterns: string[]): (text: string) => { text: string; redactions: number } {
  const globs = patterns.flatMap((pattern) => (pattern.trim() ? globOf(pattern.trim()) : []));
  return (original) => {
    let redactions = 0;
    if (globs.length === 0 && !original.includes('@')) return { text: original, redactions };
    const text = original.replace(ADDRESSES, (found) => {
      const address = found.replace(/:\/\/[^/]*@/, '://');
      if (!spellingsOf(address).some((spelling) => globs.some((glob) => glob.test(spelling)))) return address;
      redactions++;
      return REDACTED;
    });
    return { text, redactions };
  };
}
