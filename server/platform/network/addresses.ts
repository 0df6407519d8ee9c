// Which addresses the relay may connect to. The check runs on the address that the socket is about to use, so a name
// that resolves differently the second time gains nothing.
import { lookup } from 'node:dns';
import { isIP, type LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';
import type { Dispatcher } from 'undici';
import { Problem } from '../../../shared/platform/problem.ts';

export type AddressKind = 'public' | 'private' | 'loopback' | 'link-local' | 'reserved';

export interface AddressPolicy {
  /** `EARSHOT_ALLOW_HOSTS`: names or addresses, each with or without a port. The entry `!*` refuses all others. */
  allowHosts: readonly string[];
  /** Set for an address that the operator set up: private and loopback ones pass too, and link-local ones never do. */
  homeNetwork?: boolean;
}

const CONNECT_MS = 10_000;

const KINDS: Record<string, AddressKind> = {
  unicast: 'public',
  private: 'private',
  uniqueLocal: 'private',
  carrierGradeNat: 'private',
  loopback: 'loopback',
  linkLocal: 'link-local',
};

/** Cloud metadata services that lie outside the link-local ranges. */
const METADATA = ['fd00:ec2::254', '100.100.100.200', '168.63.129.16'];

export function kindOfAddress(address: string): AddressKind {
  if (!ipaddr.isValid(address)) return 'reserved';
  const parsed = ipaddr.process(address);
  if (METADATA.includes(parsed.toString())) return 'link-local';
  const [range, bytes] = [parsed.range(), parsed.toByteArray()];
  // These two ranges carry an IPv4 address, which is where the packets end up.
  if (range === 'rfc6052') return kindOfAddress(bytes.slice(12).join('.'));
  if (range === '6to4') return kindOfAddress(bytes.slice(2, 6).join('.'));
  const isGlobal = parsed.kind() === 'ipv4' || bytes[0]! >> 5 === 1;
  return range === 'unicast' && !isGlobal ? 'reserved' : (KINDS[range] ?? 'reserved');
}

const bare = (hostname: string): string => hostname.replace(/^\[|\]$|\.$/g, '').toLowerCase();

/** Whether a host is allowed, by the name in the URL, not by what it resolves to. */
export function isAllowedHost(url: URL, allowHosts: readonly string[]): boolean {
  const port = url.port || (url.protocol === 'https:' ? '443' : '80');
  return allowHosts.some((entry) => {
    const authority = isIP(entry) === 6 ? `[${entry}]` : entry.replace(/^\w+:\/\/|\/+$/g, '');
    const listed = URL.parse(`http://${authority}`);
    const listedPort = /:(\d+)$/.exec(authority)?.[1] ?? port;
    return listed !== null && bare(listed.hostname) === bare(url.hostname) && listedPort === port;
  });
}

/** Why `url` may not be reached at `address`, or null. With no address it judges the name alone. */
export function refusalOf(url: URL, address: string | null, policy: AddressPolicy): Problem | null {
  const refuse = (why: string): Problem => new Problem('address-refused', `${url.hostname} ${why}`);
  const kind = address === null ? 'public' : kindOfAddress(address);
  if (policy.homeNetwork && kind === 'link-local') return refuse('is a link-local address, which is never used.');
  if (isAllowedHost(url, policy.allowHosts)) return null;
  if (policy.allowHosts.includes('!*')) return refuse('is not in EARSHOT_ALLOW_HOSTS, which allows no other host.');
  if (kind === 'public' || (policy.homeNetwork && kind !== 'reserved')) return null;
  return refuse(
    `is a ${kind} address, so the relay will not fetch from it. To allow it, add it to EARSHOT_ALLOW_HOSTS.`,
  );
}

function checkedLookup(url: URL, policy: AddressPolicy): LookupFunction {
  return (hostname, options, done) =>
    lookup(hostname, { ...options, all: true }, (error, found) => {
      const failure = error ?? found.map(({ address }) => refusalOf(url, address, policy)).find(Boolean);
      if (failure) done(failure, []);
      else if (options.all) done(null, found);
      else done(null, found[0]!.address, found[0]!.family);
    });
}

const dispatchers = new Map<string, Dispatcher>();

/**
 * An undici dispatcher that connects only where `policy` lets it, and otherwise fails with a `Problem`. Its `request`
 * follows no redirect. It keeps no idle connection, so it needs no closing.
 */
export async function dispatcherFor(policy: AddressPolicy): Promise<Dispatcher> {
  const { Agent, buildConnector } = await import('undici');
  const name = JSON.stringify([policy.allowHosts, policy.homeNetwork]);
  const dispatcher =
    dispatchers.get(name) ??
    new Agent({
      pipelining: 0,
      connect(target, done) {
        const host = bare(target.hostname);
        const url = new URL(`${target.protocol}//${isIP(host) === 6 ? `[${host}]` : host}:${target.port}`);
        // A socket looks up names only, so a literal address is judged here.
        const refusal = refusalOf(url, isIP(host) ? host : null, policy);
        if (refusal) return queueMicrotask(() => done(refusal, null));
        buildConnector({ lookup: checkedLookup(url, policy), timeout: CONNECT_MS })(target, done);
      },
    });
  dispatchers.set(name, dispatcher);
  return dispatcher;
}
