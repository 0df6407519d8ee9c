import { unescaped } from '../../../shared/platform/protocols/uri.ts';

/** An `Authorization` header, and the one origin that may be sent it. */
export interface Credentials {
  origin: string;
  authorization: string;
}

/** The header for an address's user name and password, if it has any. A `%` that starts no escape stands for itself. */
export function basicAuthorization({ username, password }: URL): string | undefined {
  const pair = `${username}:${password}`.replace(/(%[\da-f]{2})+/gi, unescaped);
  return pair === ':' ? undefined : `Basic ${Buffer.from(pair).toString('base64')}`;
}

/** Takes the user name and password out of an address, and its fragment, which no server sees. */
export function splitCredentials(address: URL | string): { url: URL; credentials: Credentials | null } {
  const url = new URL(address);
  const authorization = basicAuthorization(url);
  url.username = url.password = url.hash = '';
  return { url, credentials: authorization ? { origin: url.origin, authorization } : null };
}

/** The same origin, or its upgrade from http to https. */
export function appliesTo({ origin }: Credentials, url: URL): boolean {
  return url.origin === origin || (url.port === '' && url.origin === origin.replace(/^http:/, 'https:'));
}

/** `target`, with the user name and password of `source` if they may be sent there. */
export function withCredentialsOf(source: string, target: string): string {
  // One of the podcast schemes stands for whichever of http and https answered.
  const [from, to] = [URL.parse(source.replace(/^(?!https?:)\w+:\/*/, 'http://')), new URL(target)];
  const credentials = from && splitCredentials(from).credentials;
  const isSameHost = !source.startsWith('http') && from?.host === to.host;
  if (!credentials || to.username || !(isSameHost || appliesTo(credentials, to))) return target;
  return Object.assign(to, { username: from.username, password: from.password }).href;
}
