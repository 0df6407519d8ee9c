// Finds the secrets in a private feed's address. Nothing marks a token as one, so this errs towards hiding.
import { unescaped } from '../../../shared/platform/protocols/uri.ts';

const HIDDEN = 'hidden';

/** Parameters that say which feed, or in what form. Any other is taken for a secret. */
const PLAIN_PARAMETER =
  /^(format|feed|id|slug|show|podcast|series|program|channel|cat|category|tag|type|post_type|lang|language|alt|paged?|limit|v|utm_\w+|(show|podcast|feed|program)_?id)$/i;
const PUBLIC_ID_PARAMETER = /^(channel|playlist)_id$/;
const SECRET_PARAMETER = /token|auth|key|secret|pass|sig|session|access|credential|jwt/i;
const BEFORE_A_SECRET = ['private', 'token', 'tokens', 'key', 'keys', 'auth', 'secret', 'access'];

/** Hosts whose public feeds have long ids in their paths. */
const PUBLIC_PATHS =
  /^(www\.omnycontent\.com\/d\/playlist|(feeds|rss)\.acast\.com\/public|anchor\.fm\/s|feeds\.simplecast\.com|feeds\.soundcloud\.com|feeds\.(feedburner|podtrac)\.com)\//;

function looksLikeToken(part: string): boolean {
  const text = part.replace(/\.[a-z][a-z\d]{1,3}$/i, '');
  if (text.length < 10) return false;
  if (/[\da-f]{8}-[\da-f]{4}-[\da-f]{4}|[\da-f]{16}/i.test(text)) return true;
  const isTitle = text.split('-').length > 4;
  if (!isTitle && (/token/i.test(text) || (/secret/i.test(text) && /\d/.test(text)))) return true;
  const switches = text.match(/[a-z](?=\d)|\d(?=[a-z])/gi)?.length ?? 0;
  const isJumbled = (run: string): boolean =>
    run.length / (run.match(/[A-Z]?[a-z]+|[A-Z]+|\d+/g)?.length ?? 1) < 3.5 || /[^aeiouy\d]{7}/i.test(run);
  return switches >= 3 || (text.match(/[a-z\d]{16,}/gi) ?? []).some((run) => switches >= 2 || isJumbled(run));
}

function split(address: string): { url: URL; secrets: string[] } | null {
  const url = URL.parse(address);
  if (!url) return null;
  const secrets = [url.password || url.username];
  const checkPart = (isSecret: boolean, value: string): boolean => !(isSecret && secrets.push(value));
  const parameters = url.search.slice(1).split('&');
  url.search = parameters
    .filter((parameter) => {
      const [, name = '', value = ''] = /^([^=]*)=?(.*)$/.exec(parameter) ?? [];
      const isPlain = PUBLIC_ID_PARAMETER.test(name) || (PLAIN_PARAMETER.test(name) && !looksLikeToken(value));
      return checkPart(!isPlain, value || name);
    })
    .join('&');
  if (url.protocol !== 'file:' && !PUBLIC_PATHS.test(url.host + url.pathname)) {
    const isSecret = (part: string, before = ''): boolean =>
      looksLikeToken(unescaped(part)) ||
      (BEFORE_A_SECRET.includes(before.toLowerCase()) && /^[^.]{6,}$|^[^.]{10,}\./.test(part));
    url.pathname = url.pathname
      .split('/')
      .map((part, index, parts) => {
        const [, name = '', ending = ''] = /^(.*?)(\.[a-z][a-z\d]{1,3})?$/i.exec(part) ?? [];
        return checkPart(name !== HIDDEN && isSecret(part, parts[index - 1]), name) ? part : HIDDEN + ending;
      })
      .join('/');
  }
  url.username = url.password = url.hash = '';
  return { url, secrets: secrets.filter(Boolean) };
}

/** The address with no user name, password or token: fit to show, but perhaps not to fetch. */
export function withoutSecrets(address: string): string {
  return split(address)?.url.href ?? '';
}

/** What `withoutSecrets` takes out, as written and unescaped. */
export function secretsOf(address: string): string[] {
  return [...new Set(split(address)?.secrets.flatMap((secret) => [secret, unescaped(secret)]))];
}

export const withoutLogin = (address: string): string => address.replace(/^(\w+:\/\/)[^/?#]*@/, '$1');

/** Takes out only what is a secret beyond doubt: a password, and parameters named like one. */
export function withoutNamedSecrets(address: string): string {
  const url = URL.parse(address);
  const named = [...(url?.searchParams.keys() ?? [])].filter((name) => SECRET_PARAMETER.test(name));
  if (!url || (named.length === 0 && !url.username && !url.password)) return address;
  for (const name of named) url.searchParams.delete(name);
  url.username = url.password = '';
  return url.href;
}

/** Hides secrets in a text. A secret that could be a plain word or a small number is hidden only inside links. */
export function hideSecrets(text: string, secrets: string[]): string {
  return secrets.reduce((rest, secret) => {
    if (secret.length < 5 || !rest.includes(secret)) return rest;
    if (looksLikeToken(secret) || (secret.length >= 8 && /[^a-z_-]/i.test(secret)))
      return rest.replaceAll(secret, HIDDEN);
    const hideIn = (link: string): string =>
      ['=', ':', ...BEFORE_A_SECRET.map((part) => `/${part}/`)].reduce(
        (left, before) => left.replaceAll(before + secret, before + HIDDEN),
        link,
      );
    return rest.replace(/https?:\/\/[^\s"'<>]+/gi, hideIn);
  }, text);
}
