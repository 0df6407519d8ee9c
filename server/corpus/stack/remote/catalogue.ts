// Lists a stack's episodes with a version each. The stack has no change feed, so changes are found three ways: in the
// catalogue's rows, in the artifact list (which has only each feed's last run), and by asking for single files' stamps.
import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { sha256 } from '../../../platform/access/secrets.ts';
import { perRelay, type Relay } from '../../../platform/relay/relay.ts';
import { parseCached } from '../../../platform/storage/stored-json.ts';
import { storedValue } from '../../../platform/storage/values.ts';
import { stackFeedIdOf } from '../feed-id.ts';
import type { CorpusEntry, CorpusListing } from '../stack.ts';
import { aliasReader } from './aliases.ts';
import { call, optional } from './calls.ts';
import { corpusLocation, type CorpusLocation } from './corpus-location.ts';
import { updateCapabilities } from './diagnose.ts';
import {
  FILES,
  isSameStamp,
  pathOf,
  stampOf,
  textFile,
  versionSchema,
  type FileKind,
  type ListedEntry,
  type Stamp,
  type Version,
} from './files.ts';
import { artifactsReply, episodesReply, indexReply, type EpisodeRow } from './replies.ts';
import { send } from './wire.ts';

const auditedUpTo = storedValue('stack-audited', z.string());

/** This is the largest page that 2.7 gives. 2.6 accepts it and gives 200. */
const PAGE = 1000;
const MAX_PAGES = 1000;
/** A quiet pass uses what its lists leave of this many requests to check a few stamps, in rotation. */
const QUIET_REQUESTS = 8;
const CHECKERS = 4;

interface Check {
  entry: ListedEntry;
  /** The version to give the entry if the file turns out to have changed. */
  fresh: string;
  path: string;
  stamp: Stamp | undefined;
}

async function walk(
  relay: Relay,
  { path, signal }: CorpusLocation,
): Promise<{ rows: EpisodeRow[]; complete: boolean; pages: number }> {
  const rows = new Map<string, EpisodeRow>();
  const totals = new Set<number>();
  const cursors = new Set<string | undefined>();
  let cursor: string | undefined;
  // A cursor that the stack does not like leads back to the first page, so one that comes twice ends the walk.
  while (!cursors.has(cursor) && cursors.size < MAX_PAGES) {
    cursors.add(cursor);
    const ask = { route: '/api/corpus/episodes', query: { path, limit: PAGE, cursor }, signal };
    const page = await call(relay, ask, episodesReply);
    for (const row of page.items) if (row) rows.set(row.metadata_relative_path, row);
    if (page.items.includes(null)) totals.add(NaN);
    totals.add(page.total);
    cursor = page.next_cursor || undefined;
  }
  // The cursor is an offset, so rows shift when a job lands meanwhile. Then the count is off, as it is made to be by
  // a row that cannot be read, and nothing is deleted.
  return { rows: [...rows.values()], complete: totals.size === 1 && totals.has(rows.size), pages: cursors.size };
}

async function listedStamps(relay: Relay, { path, signal }: CorpusLocation): Promise<Map<string, Stamp>> {
  const reply = await optional(call(relay, { route: '/api/artifacts', query: { path }, signal }, artifactsReply));
  return new Map(
    reply?.artifacts.map((file) => [file.relative_path, [Date.parse(file.mtime_utc) || 0, file.size_bytes]]),
  );
}

function parseVersion(version: string | undefined): Version | null {
  return parseCached(versionSchema, version ?? '');
}

/** Gives each entry whose file has another stamp than when it was read a fresh version. */
async function runChecks(relay: Relay, location: CorpusLocation, checks: Check[]): Promise<void> {
  const left = checks.values();
  const checker = async (): Promise<void> => {
    for (const { entry, fresh, path, stamp } of left) {
      const reply = await optional(send(relay, { ...textFile(location, path), headers: { range: 'bytes=0-0' } }));
      const isThere = reply?.status === 200 || reply?.status === 206;
      if (isThere ? !isSameStamp(stamp, stampOf(reply)) : reply?.status === 404 && stamp) entry.version = fresh;
    }
  };
  await Promise.all(Array.from({ length: CHECKERS }, checker));
}

/** The rotation starts anywhere, so that a relay that often restarts still gets round. */
const rotationOf = perRelay(() => ({ position: Math.floor(Math.random() * 2 ** 30) }));

/** After a pass that found nothing: looks for files that were rewritten in place where no list shows it. */
async function audit(
  relay: Relay,
  location: CorpusLocation,
  checks: Check[],
  newestSeen: number,
  spare: number,
): Promise<void> {
  const ask = { route: '/api/index/stats', query: { path: location.path }, signal: location.signal };
  const index = await optional(call(relay, ask, indexReply));
  if (index) updateCapabilities(relay, { hasIndex: index.available });
  const newest = index?.artifact_newest_mtime ?? '';
  if (Date.parse(newest) > newestSeen && auditedUpTo.read(relay.db) !== newest) {
    await runChecks(relay, location, checks);
    auditedUpTo.write(relay.db, newest);
  } else if (checks.length > 0) {
    const amount = Math.min(Math.max(1, spare), checks.length);
    const from = (rotationOf(relay).position += amount) % checks.length;
    await runChecks(
      relay,
      location,
      [...checks.slice(from, from + amount), ...checks.slice(0, amount)].slice(0, amount),
    );
  }
}

export async function listEpisodes(relay: Relay, mirrored: CorpusEntry[], thorough: boolean): Promise<CorpusListing> {
  const location = corpusLocation(relay);
  const { rows, complete, pages } = await walk(relay, location);
  const stamps = rows.length > 0 ? await listedStamps(relay, location) : new Map<string, Stamp>();
  const versions = new Map(mirrored.map(({ metadataPath, version }) => [metadataPath, version]));
  const aliasOf = aliasReader(relay);
  const entries = new Map<string, ListedEntry>();
  const checks: Check[] = [];
  let [newestSeen, isQuiet] = [0, true];

  for (const [index, row] of rows.entries()) {
    if (index % 1000 === 999) await setImmediate();
    const { metadata_relative_path: metadataPath, feed_rss_url: url, episode_title, summary_preview } = row;
    const stackFeedId = aliasOf(url) ?? (row.feed_id || stackFeedIdOf(url ?? ''));
    const stackEpisodeId = row.episode_id || metadataPath;
    const key = `${stackFeedId}\n${stackEpisodeId}`;
    // Under its alias an episode can be listed twice, once for each address that its feed has had.
    if (entries.has(key)) continue;
    const listed = (kind: FileKind): Stamp | undefined => stamps.get(pathOf(row, kind) ?? '');
    const fields = [episode_title, summary_preview, row.publish_date, row.has_gi, row.has_kg];
    const now: Version = { row: sha256(JSON.stringify(fields)).slice(0, 12), gi: listed('gi'), kg: listed('kg') };
    const [fresh, stored] = [JSON.stringify(now), versions.get(metadataPath)];
    const before = parseVersion(stored);
    const isSame = before?.row === now.row && FILES.every((kind) => !now[kind] || isSameStamp(before[kind], now[kind]));
    const entry = {
      stackFeedId,
      stackEpisodeId,
      metadataPath,
      version: isSame && stored ? stored : fresh,
      row,
      location,
    };
    entries.set(key, entry);
    isQuiet &&= isSame;
    for (const kind of isSame ? FILES : []) {
      const [path, stamp] = [pathOf(row, kind), before?.[kind]];
      newestSeen = Math.max(newestSeen, stamp?.[0] ?? 0);
      if (path && !now[kind]) checks.push({ entry, fresh, path, stamp });
    }
  }
  if (thorough) await runChecks(relay, location, checks);
  else if (isQuiet && rows.length > 0) await audit(relay, location, checks, newestSeen, QUIET_REQUESTS - pages - 2);
  return { entries: [...entries.values()], complete };
}
