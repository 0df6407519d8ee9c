// Decides who a request is from and whether it may come in. No address is trusted: tunnels arrive from localhost too.
import { parse as parseCookies } from 'cookie';
import type { Request, Response } from 'express';
import { z } from 'zod';
import type { Caller } from '../../../shared/contract/access.ts';
import type { Access } from '../../../shared/contract/declaration.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import type { Route } from '../http/route.ts';
import { perRelay, type Relay } from '../relay/relay.ts';
import { storedValue } from '../storage/values.ts';
import { deviceWithToken } from './devices.ts';
import { isHubSigned, isSameSecret, newSecret } from './secrets.ts';

const generatedHookSecret = storedValue('hook-secret', z.string());

const COOKIE = 'earshot';
/** The longest that browsers keep a cookie. Each launch renews it. */
const COOKIE_DAYS = 400;

const NOBODY: Caller = { id: '', name: 'Nobody', role: 'viewer' };
const SCRIPT: Caller = { id: 'script', name: 'Script', role: 'operator' };

/** The token for commands on the relay's own machine, which read it from the data folder. */
export const localToken = perRelay(newSecret);

export const hookSecret = perRelay(
  ({ settings, db }) => settings.EARSHOT_HOOK_SECRET ?? generatedHookSecret.readOrCreate(db, newSecret),
);

const bearerOf = (request: Request): string | undefined =>
  /^Bearer +(.+)$/i.exec(request.get('authorization') ?? '')?.[1];

export const cookieOf = (request: Request): string | undefined => parseCookies(request.get('cookie') ?? '')[COOKIE];

export function admit(relay: Relay, access: Access, request: Request): Caller {
  if (access === 'hook') return NOBODY;
  const bearer = bearerOf(request);
  const caller = access === 'open' ? NOBODY : identify(relay, bearer, cookieOf(request));
  // Another site can make a browser send its cookie, but not a bearer token.
  if (!bearer && !['GET', 'HEAD'].includes(request.method) && !isFromOwnPage(relay, request)) {
    throw new Problem('other-origin', 'This request came from another site, so it was refused.');
  }
  if (access === 'operator' && caller.role !== 'operator') {
    throw new Problem('viewer-only', 'This device is a viewer, which can read but not change anything.');
  }
  return caller;
}

function identify(relay: Relay, bearer: string | undefined, cookie: string | undefined): Caller {
  const fixed = [localToken(relay), relay.settings.EARSHOT_TOKEN];
  if (bearer && fixed.some((token) => token && isSameSecret(bearer, token))) return SCRIPT;
  const token = bearer ?? cookie;
  if (!token) throw new Problem('no-credentials', 'Pair this device, or send a bearer token.');
  const device = deviceWithToken(relay, token);
  if (device === 'revoked') throw new Problem('revoked', 'This device was signed out or revoked.');
  if (!device) throw new Problem('wrong-credentials', 'The relay does not know this token or device.');
  return device;
}

function isFromOwnPage(relay: Pick<Relay, 'publicUrl'>, request: Request): boolean {
  // Browsers send this header over HTTPS and on localhost, and proxies leave it alone.
  const site = request.get('sec-fetch-site');
  if (site) return site === 'same-origin' || site === 'none';
  const origin = request.get('origin');
  if (!origin) return true;
  // The Codespaces proxy rewrites the app's own origin to localhost, and leaves any other as it is.
  const own = [request.get('host'), forwardedHostOf(request), new URL(relay.publicUrl).host];
  own.push(`localhost:${request.socket.localPort}`);
  return URL.canParse(origin) && own.includes(new URL(origin).host);
}

const forwardedHostOf = (request: Request): string | undefined =>
  request.get('x-forwarded-host')?.split(',')[0]?.trim();

const isHttps = (request: Request): boolean => request.get('x-forwarded-proto')?.startsWith('https') ?? false;

/** The address at which this request's sender reaches the relay. */
export function originOf(request: Request): string {
  return `${isHttps(request) ? 'https' : 'http'}://${forwardedHostOf(request) ?? request.get('host')}`;
}

export function admitHook(relay: Relay, request: Request, bytes: Buffer, isSigned: Route['isSigned']): void {
  const secret = hookSecret(relay);
  const basic = /^Basic +(.+)$/i.exec(request.get('authorization') ?? '')?.[1];
  const password =
    basic &&
    Buffer.from(basic, 'base64')
      .toString()
      .replace(/^[^:]*:/, '');
  const given = [bearerOf(request), request.query.token, password];
  if (given.some((proof) => typeof proof === 'string' && isSameSecret(proof, secret))) return;
  if (isHubSigned(secret, request.get('x-hub-signature-256'), bytes) || isSigned?.(secret, request.headers, bytes))
    return;
  throw new Problem('wrong-hook-secret', 'The hook secret or the signature is missing or wrong.');
}

/** A null token removes the cookie. */
export function setCookie(request: Request, response: Response, token: string | null): void {
  response.cookie(COOKIE, token ?? '', {
    httpOnly: true,
    sameSite: 'lax',
    secure: isHttps(request),
    maxAge: token ? COOKIE_DAYS * 86_400_000 : 0,
  });
}
