import { describe, expect, test } from 'vitest';
import { READER_VERSION } from '../../../server/corpus/mirror/store.ts';
import { matchNewEpisodes } from '../../../server/discovery/watches/matching.ts';
import { getRecord, putRecord, revisionsOf } from '../../../server/platform/sync/records.ts';
import { positionsOf } from '../../../shared/discovery/graph/records.ts';
import { openRelay } from '../../support/in-process.ts';
import { startJobGate } from '../../support/job-gate.ts';
import { sendJson, until } from '../../support/loopback.ts';
import { startPublisher } from '../../support/publisher.ts';
import { startStack, VERSIONS, type StandInStack } from '../../support/stack/server.ts';
import { readValue, writeValue } from '../../support/values.ts';
import { connect, LATER_RUN, RUN } from '../stack/connect.ts';

type Opened = Awaited<ReturnType<typeof openRelay>>;

/** Leaves these episodes as a reader would have that knew nothing of their language, got their titles wrong and lost their topics. */
function misread({ relay }: Opened, ids: string[]) {
  for (const id of ids) {
    const episode = getRecord(relay, 'episodes', id)!;
    putRecord(relay, 'episodes', { ...episode, language: null, title: 'Misread', topics: [] });
  }
}

const raiseVersion = ({ relay }: Opened) => writeValue(relay.db, 'mirror-reader', READER_VERSION - 1);
const byId = (records: any[]) => records.toSorted((a, b) => a.id.localeCompare(b.id));
const cursorOf = async ({ api }: Opened) => (await api('GET', '/api/sync')).cursor;
/** Leaves out the map, which gains the topics that were lost, and the stack's status. */
const changesSince = async ({ api }: Opened, cursor: string) =>
  (await api('GET', `/api/sync?cursor=${cursor}`)).changes
    .filter(({ kind }: any) => !['map', 'facts'].includes(kind))
    .map(({ kind, id }: any) => `${kind} ${id}`);

test('a new reader mends the built-in corpus, and keeps notes, dates, places and embeddings, with no alert', async () => {
  const [gate, publisher] = await Promise.all([startJobGate(), startPublisher()]);
  const opened = await openRelay(gate.environment);
  const { relay, api, synced, runJob } = opened;
  await api('POST', '/api/watches', { text: 'public funding' });
  await runJob(publisher.publish(3));
  const episodes = byId(await synced('episodes'));
  const { id, title } = episodes[0];
  await api('PATCH', `/api/notes/${id}`, { label: title, text: { from: '', to: 'Mine' } });
  const isDrawn = async () => {
    const [drawn, newest] = [
      readValue<any>(relay.db, 'graph-drawn')?.revision,
      Math.max(...revisionsOf(relay, 'episodes').values()),
    ];
    return drawn === newest;
  };
  const settle = async () => {
    await until(isDrawn);
    await matchNewEpisodes(relay);
  };
  const embeddings = () => relay.db.all('SELECT episode_id, hex(vectors) AS vectors FROM embeddings ORDER BY 1');
  const places = async () => {
    const positions = positionsOf(await synced('map'));
    return episodes.map((episode) => positions.get(episode.id)!).map(({ x, y }) => [x, y]);
  };

  misread(opened, [id]);
  await api('POST', '/api/mirror', { thorough: true });
  expect((await api('GET', `/api/episodes/${id}`)).title).toBe('Misread');
  await settle();
  expect(await synced('watches')).toMatchObject([{ matches: 3 }]);
  const [cursor, paidFor, calls] = [await cursorOf(opened), embeddings(), gate.requests.length];
  const placed = await places();
  expect(paidFor).toHaveLength(3);

  raiseVersion(opened);
  expect(await api('POST', '/api/mirror')).toMatchObject({ added: [] });
  await settle();
  expect(byId(await synced('episodes'))).toEqual(episodes);
  // So no note, watch or event has changed, and no other episode.
  expect(await changesSince(opened, cursor)).toEqual([`episodes ${id}`]);
  expect(await places()).toEqual(placed);
  expect([embeddings(), gate.requests.length]).toEqual([paidFor, calls]);
});

describe.each(VERSIONS)('a new reader on a %s stack', (version) => {
  /** How many episodes' metadata has been fetched whole, and not just asked for its stamp. */
  const reads = ({ requests }: StandInStack) =>
    requests.filter(
      ({ url, headers }) => url.searchParams.get('relpath')?.endsWith('.metadata.json') && !headers.range,
    );

  /** The episodes have no transcripts, since fetching one reads its metadata too. */
  async function mirrored(amount: number) {
    const stack = await startStack(version);
    const add = (guid: string, run = LATER_RUN, publishedAt?: string) => {
      const path = `${stack.disk.addEpisode(run, { guid, publishedAt })}.metadata.json`;
      stack.disk.write(path, { ...stack.disk.json(path), content: {} });
    };
    for (let index = 0; index < amount; index++) add(`e${index}`, index % 2 ? RUN : LATER_RUN);
    const opened = await connect(stack);
    return { stack, add, opened, episodes: byId(await opened.synced('episodes')) };
  }

  test('reads each episode once, and tells phones only of those that differ', async () => {
    const { stack, opened, episodes } = await mirrored(4);
    misread(opened, [episodes[0].id]);
    const [cursor, before] = [await cursorOf(opened), reads(stack).length];
    raiseVersion(opened);
    expect(await opened.mirror()).toMatchObject({ added: [] });
    await opened.mirror(true);
    expect(reads(stack).length - before).toBe(4);
    expect(byId(await opened.synced('episodes'))).toEqual(episodes);
    expect(await changesSince(opened, cursor)).toEqual([`episodes ${episodes[0].id}`]);
  });

  test('replaces a record that no longer passes its schema, and the others with it', async () => {
    const { opened, episodes } = await mirrored(3);
    misread(opened, [episodes[1].id]);
    opened.relay.db.run("UPDATE records SET body = json_remove(body, '$.title') WHERE id = ?", episodes[0].id);
    raiseVersion(opened);
    await opened.mirror();
    const mended = byId(await opened.synced('episodes'));
    expect(mended).toEqual([{ ...episodes[0], addedAt: expect.any(String) }, ...episodes.slice(1)]);
  });

  test('takes new episodes first, and goes on after a restart from where the stack went away', async () => {
    const { stack, add, opened, episodes } = await mirrored(30);
    misread(
      opened,
      episodes.map(({ id }) => id),
    );
    raiseVersion(opened);
    add('listed last', LATER_RUN, '2020-01-01T00:00:00Z');
    const served = new Set<string>();
    stack.intercept = ({ url }, response) => {
      const episode = /Episode (.+)_/.exec(url.searchParams.get('relpath') ?? decodeURIComponent(url.pathname))?.[1];
      if (!episode || served.has(episode)) return false;
      if (served.size < 10) return void served.add(episode);
      sendJson(response, { detail: 'Not signed in.' }, 401);
      return true;
    };
    await expect(opened.mirror()).rejects.toThrow();
    expect(await opened.guids()).toContain('listed last');
    const left = (await opened.synced('episodes')).filter(({ title }) => title === 'Misread');
    expect(left).toHaveLength(21);
    await opened.stop();

    stack.intercept = null;
    const before = reads(stack).length;
    const again = await connect(stack, { EARSHOT_DATA_DIR: opened.dataDir });
    expect(reads(stack).length - before).toBe(21);
    expect(await again.synced('episodes')).toEqual(expect.arrayContaining(episodes));
  });

  test('counts a mirror that names no reader, as the first release left it, as read by version 1', async () => {
    const { stack, opened } = await mirrored(2);
    opened.relay.db.run("DELETE FROM kept WHERE name = 'mirror-reader'");
    const before = reads(stack).length;
    await opened.mirror();
    expect(reads(stack).length - before).toBe(READER_VERSION > 1 ? 2 : 0);
  });
});
