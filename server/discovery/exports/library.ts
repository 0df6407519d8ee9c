// What `earshot export` exports: the data folder's records, whether or not its relay runs, or another relay's.
import { existsSync } from 'node:fs';
import type { Change, RecordKind, Records, SyncPage } from '../../../shared/contract/sync.ts';
import type { Library } from '../../../shared/discovery/exports/document.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { askRelay } from '../../platform/relay/client.ts';
import type { Settings } from '../../platform/settings/parse.ts';
import { databaseFile } from '../../platform/storage/data-folder.ts';
import { Database } from '../../platform/storage/database.ts';
import { formatOf } from '../../platform/storage/migrations.ts';
import { allRecords } from '../../platform/sync/records.ts';

function libraryOf(read: <Kind extends RecordKind>(kind: Kind) => Records[Kind][]): Library {
  return { episodes: read('episodes'), shows: read('shows'), notes: read('notes'), map: read('map') };
}

async function fromRelay(settings: Settings): Promise<Library> {
  const latest = new Map<string, Change>();
  for (let page = { cursor: '', remaining: 1 }; page.remaining > 0;) {
    const next: SyncPage = await askRelay(settings, 'GET /api/sync', { query: { cursor: page.cursor } });
    if (next.reset) latest.clear();
    for (const change of next.changes) latest.set(`${change.kind} ${change.id}`, change);
    page = next;
  }
  return libraryOf(<Kind extends RecordKind>(kind: Kind) =>
    [...latest.values()].flatMap((change) =>
      change.kind === kind && change.value ? [change.value as Records[Kind]] : [],
    ),
  );
}

export async function readLibrary(settings: Settings): Promise<Library> {
  const file = databaseFile(settings.EARSHOT_DATA_DIR);
  if (settings.EARSHOT_URL || (settings.EARSHOT_TOKEN && !existsSync(file))) return fromRelay(settings);
  if (!existsSync(file)) {
    const detail = `There is no Earshot data in ${settings.EARSHOT_DATA_DIR}. Set EARSHOT_DATA_DIR, or EARSHOT_URL and EARSHOT_TOKEN.`;
    throw new Problem('no-data', detail);
  }
  const db = new Database(file);
  try {
    formatOf(db);
    // One reading transaction, so that a running relay's writes cannot land between the kinds.
    db.exec('BEGIN');
    return libraryOf((kind) => allRecords({ db }, kind));
  } finally {
    db.close();
  }
}
