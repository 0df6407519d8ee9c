// A stack repeats feeds' addresses, tokens and all, in its command lines, logs, errors and catalogue.
import { secretsOf, withoutSecrets } from '../../feeds/secrets.ts';

const ADDRESS = /https?:\/\/[^\s"<>\\]+/gi;
/** The path and query alone, as Python's HTTP errors quote them. */
const QUOTED_PATH = /(?<=with url: )[^\s"\\]+/g;

/** Removes the secrets from every URL in a text. JSON stays valid. */
export function withoutUrlSecrets(text: string): string {
  const safe = new Map<string, string>();
  return text.replace(QUOTED_PATH, 'hidden').replace(ADDRESS, (address) => {
    if (!safe.has(address)) safe.set(address, secretsOf(address).length > 0 ? withoutSecrets(address) : address);
    return safe.get(address) ?? '';
  });
}
