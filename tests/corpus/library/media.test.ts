import { readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { removeUnusedCovers } from '../../../server/corpus/library/covers.ts';
import { subscribe } from '../../../server/corpus/subscriptions/subscriptions.ts';
import { openRelay } from '../../support/in-process.ts';
import { until } from '../../support/loopback.ts';
import { COVER, openShelf, RECORDING, sendRecording } from './shelf.ts';

const bytesOf = async (response: Response) => Buffer.from(await response.arrayBuffer());

describe('covers', () => {
  test('one fetch serves everyone, outlasts its publisher, and goes with its show', async () => {
    const relay = await openRelay();
    const shelf = await openShelf(relay);
    await shelf.add({ title: 'Tides' }, { title: 'Sleepers', show: 'Night Trains' });
    const ask = () => relay.request('GET', `/api/covers/${shelf.showId()}`);
    for (const reply of await Promise.all([ask(), ask(), ask()])) {
      expect(reply.headers.get('content-type')).toBe('image/png');
      expect((await bytesOf(reply)).equals(COVER)).toBe(true);
    }
    expect(shelf.publisher.requests).toHaveLength(1);

    const folder = join(relay.dataDir, 'cache', 'covers');
    utimesSync(join(folder, readdirSync(folder)[0]!), 0, 0);
    shelf.publisher.files.delete('/field-notes.png');
    expect((await bytesOf(await ask())).equals(COVER)).toBe(true);
    expect(shelf.publisher.requests).toHaveLength(2);

    await removeUnusedCovers(relay.relay);
    expect(readdirSync(folder)).toHaveLength(1);
    await shelf.removeShow('Field Notes');
    await removeUnusedCovers(relay.relay);
    expect(readdirSync(folder)).toEqual([]);
    expect((await ask()).status).toBe(404);
  });

  test('a drawing that claims to be a PNG is refused, and not asked for again at once', async () => {
    const relay = await openRelay();
    const shelf = await openShelf(relay);
    shelf.publisher.files.set('/field-notes.png', (_, response) =>
      response.writeHead(200, { 'content-type': 'image/png' }).end('<svg xmlns="http://www.w3.org/2000/svg"/>'),
    );
    await shelf.add({ title: 'Tides' });
    for (const _ of [1, 2]) {
      const reply = await relay.request('GET', `/api/covers/${shelf.showId()}`);
      expect(await reply.json()).toMatchObject({ status: 422, code: 'not-a-picture' });
    }
    expect(shelf.publisher.requests).toHaveLength(1);
  });

  test('covers and audio pass the address guard', async () => {
    const relay = await openRelay({ EARSHOT_ALLOW_HOSTS: undefined });
    const shelf = await openShelf(relay);
    const [id] = await shelf.add({ title: 'Tides' });
    for (const path of [`/api/covers/${shelf.showId()}`, `/api/audio/${id}`]) {
      expect((await relay.request('GET', path)).status).toBe(422);
    }
    expect(shelf.publisher.requests).toEqual([]);
  });
});

describe('audio', () => {
  test("a private feed's plays by ranges, with its password, and its address reaches no phone", async () => {
    const relay = await openRelay();
    const shelf = await openShelf(relay);
    const password = `Basic ${btoa('member:sesame')}`;
    shelf.publisher.files.set('/members.wav', (request, response) =>
      request.headers.authorization === password ? sendRecording(request, response) : response.writeHead(401).end(),
    );
    await subscribe(relay.relay, shelf.publisher.publish(1).replace('//', '//member:sesame@'));
    const [id] = await shelf.add({ title: 'Tides', isPrivate: true, audioPath: '/members.wav?token=s3cret' });
    expect(JSON.stringify(await relay.synced('episodes'))).not.toContain('s3cret');

    const ask = (range?: string) => relay.request('GET', `/api/audio/${id}`, undefined, range ? { range } : {});
    const part = await ask('bytes=8-11');
    expect([part.status, part.headers.get('content-range')]).toEqual([206, `bytes 8-11/${RECORDING.length}`]);
    expect(await part.text()).toBe('WAVE');
    const whole = await ask();
    expect([whole.status, whole.headers.get('content-type')]).toEqual([200, 'audio/wav']);
    expect((await bytesOf(whole)).equals(RECORDING)).toBe(true);
    expect((await ask('bytes=99999999-')).status).toBe(416);
  });

  test('a page in place of audio is never served as a page, and a missing file says so', async () => {
    const relay = await openRelay();
    const shelf = await openShelf(relay);
    shelf.publisher.files.set('/page', (_, response) =>
      response.writeHead(200, { 'content-type': 'text/html' }).end('<p>'),
    );
    const [page, gone] = await shelf.add({ title: 'Page', audioPath: '/page' }, { title: 'Gone', audioPath: '/gone' });
    expect((await relay.request('GET', `/api/audio/${page}`)).headers.get('content-type')).toBe(
      'application/octet-stream',
    );
    expect((await (await relay.request('GET', `/api/audio/${gone}`)).json()).detail).toContain('answered 404');
    expect((await relay.request('GET', '/api/audio/episode:unknown')).status).toBe(404);
  });

  test('a listener who leaves ends the download', async () => {
    const relay = await openRelay();
    const shelf = await openShelf(relay);
    let ended = false;
    shelf.publisher.files.set('/endless', (_, response) => response.once('close', () => (ended = true)).write('ID3'));
    const [id] = await shelf.add({ title: 'Tides', audioPath: '/endless' });
    const reader = (await relay.request('GET', `/api/audio/${id}`)).body!.getReader();
    expect(Buffer.from((await reader.read()).value!).toString()).toBe('ID3');
    await reader.cancel();
    await until(() => ended);
  });
});
