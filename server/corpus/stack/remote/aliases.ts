// A stack names a feed by a hash of the address that it was given, less the query. So two private feeds can share a name,
// and one that has moved or has a token in its path gets a name that its subscription does not know. Each address
// that the relay hands to the stack is therefore noted with the name that the subscription has.
import { sha256 } from '../../../platform/access/secrets.ts';
import type { Relay } from '../../../platform/relay/relay.ts';
import { getRecord } from '../../../platform/sync/records.ts';
import { showIdOf } from '../../mirror/ids.ts';
import { stackFeedIdOf } from '../feed-id.ts';

export function storeAlias({ db }: Pick<Relay, 'db'>, url: string, stackFeedId: string): void {
  db.run('INSERT OR REPLACE INTO stack_feed_aliases (url_hash, stack_feed_id) VALUES (?, ?)', sha256(url), stackFeedId);
}

export function aliasReader({ db }: Pick<Relay, 'db'>): (url: string | null) => string | null {
  const sql = 'SELECT stack_feed_id AS id FROM stack_feed_aliases WHERE url_hash = ?';
  const seen = new Map<string, string | null>();
  return (url) => {
    if (url === null) return null;
    if (!seen.has(url)) seen.set(url, db.get<{ id: string }>(sql, sha256(url))?.id ?? null);
    return seen.get(url) ?? null;
  };
}

/** The title of the show at an address, if the relay knows it. */
export function showTitleAt(relay: Pick<Relay, 'db'>, url: string): string | null {
  const id = showIdOf(aliasReader(relay)(url) ?? stackFeedIdOf(url));
  return (getRecord(relay, 'shows', id) ?? getRecord(relay, 'subscriptions', id))?.title ?? null;
}

/** A name for a feed that gives away none of its address but the host. */
export const feedNameOf = (relay: Pick<Relay, 'db'>, url: string): string =>
  showTitleAt(relay, url) ?? `A feed at ${URL.parse(url)?.hostname ?? 'an odd address'}`;
