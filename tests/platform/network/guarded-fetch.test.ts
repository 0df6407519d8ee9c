import { once } from 'node:events';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { isAllowedHost, kindOfAddress, refusalOf } from '../../../server/platform/network/addresses.ts';
import { appliesTo } from '../../../server/platform/network/credentials.ts';
import { collect, guardedFetch, guardedStream } from '../../../server/platform/network/guarded-fetch.ts';
import { redirect } from '../../corpus/feeds/feed-xml.ts';
import { serve, until } from '../../support/loopback.ts';
import { startPublisher } from '../../support/publisher.ts';

const options = { allowHosts: ['127.0.0.1', '!*'], maxBytes: 2 ** 20 };

describe('addresses, judged without connecting', () => {
  test.each(
    Object.entries({
      public: '93.184.216.34 172.32.0.1 2606:4700::1111 64:ff9b::808:808',
      private: '10.0.0.1 172.16.0.1 192.168.1.1 100.64.0.1 fd12::1 ::ffff:10.0.0.1 2002:c0a8:101::1',
      loopback: '127.0.0.1 127.9.9.9 ::1 ::ffff:7f00:1 64:ff9b::7f00:1',
      'link-local': '169.254.169.254 fe80::1 ::ffff:169.254.0.1 fd00:ec2::254',
      reserved: '0.0.0.0 :: 224.0.0.1 255.255.255.255 ::7f00:1 fec0::1 nonsense',
    }),
  )('%s', (kind, addresses) => {
    expect(addresses.split(' ').filter((address) => kindOfAddress(address) !== kind)).toEqual([]);
  });

  test('a listed host matches by its whole name, and by port if it has one', () => {
    const allows = (url: string) => isAllowedHost(new URL(url), ['NAS.lan', 'box:8080', '::1', 'web:80']);
    expect(['http://nas.lan./x', 'http://box:8080', 'http://[::1]:9', 'http://web'].filter(allows)).toHaveLength(4);
    expect(['http://evil-nas.lan', 'http://nas.lan.evil.test', 'http://box', 'https://web'].filter(allows)).toEqual([]);
  });

  test('the home network admits private addresses and never link-local ones, and `!*` admits only the listed', () => {
    const url = new URL('http://hub.test');
    expect(refusalOf(url, '192.168.1.5', { allowHosts: [], homeNetwork: true })).toBeNull();
    expect(refusalOf(url, '169.254.1.1', { allowHosts: ['hub.test'], homeNetwork: true })).not.toBeNull();
    expect(refusalOf(url, '93.184.216.34', { allowHosts: [] })).toBeNull();
    expect(refusalOf(url, null, { allowHosts: ['!*'] })?.code).toBe('address-refused');
  });

  test('a password may follow an upgrade to https, and no other change of origin', () => {
    const may = (origin: string, to: string) => appliesTo({ origin, authorization: '' }, new URL(to));
    expect(may('http://a.test', 'https://a.test/x')).toBe(true);
    expect([may('https://a.test', 'http://a.test'), may('http://a.test', 'http://b.a.test')]).toEqual([false, false]);
  });
});

test('a loopback server is refused in every spelling before it is connected to', async () => {
  const { url, server } = await serve((_, response) => response.end('hello'));
  let connections = 0;
  server.on('connection', () => connections++);
  for (const host of ['127.0.0.1', 'localhost', '2130706433', '0x7f.1', '[::ffff:127.0.0.1]']) {
    const fetching = guardedFetch(url.replace('127.0.0.1', host), { ...options, allowHosts: [] });
    await expect(fetching).rejects.toThrow(/loopback.*EARSHOT_ALLOW_HOSTS/);
  }
  expect(connections).toBe(0);
  const byName = await guardedFetch(url.replace('127.0.0.1', 'localhost'), { ...options, allowHosts: ['localhost'] });
  expect(byName.bytes.toString()).toBe('hello');
});

test('each redirect is checked again, may not leave the web, and may not loop', async () => {
  const [allowed, other] = [await startPublisher(), await startPublisher()];
  allowed.files.set('/out', redirect(302, other.url)).set('/file', redirect(302, 'file:///no/such/file'));
  allowed.files.set('/loop', redirect(302, '/loop'));
  const codeOf = (path: string) =>
    guardedFetch(allowed.url + path, { ...options, allowHosts: [new URL(allowed.url).host] }).catch(({ code }) => code);
  expect(await Promise.all(['/out', '/file', '/loop'].map(codeOf))).toEqual([
    'address-refused',
    'bad-address',
    'too-many-redirects',
  ]);
  expect(other.requests).toEqual([]);
});

test('a password stays at its origin, and only an unbroken run of permanent redirects is a move', async () => {
  const [home, away] = [await startPublisher(), await startPublisher()];
  home.files.set('/a', redirect(301, '/b')).set('/b', redirect(307, `${away.url}/c`));
  away.files.set('/c', redirect(308, '/d')).set('/d', 'there');
  const fetched = await guardedFetch(`${home.url.replace('//', '//me:p%40ss@')}/a`, options);
  expect(fetched).toMatchObject({ url: `${away.url}/d`, lastingUrl: `${home.url}/b` });
  const sent = [...home.requests, ...away.requests].map(({ headers }) => headers.authorization);
  expect(sent).toEqual([`Basic ${btoa('me:p@ss')}`, `Basic ${btoa('me:p@ss')}`, undefined, undefined]);
});

test.each([
  ['gzip', gzipSync],
  ['br', brotliCompressSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['identity', gzipSync],
  ['gzip', (text) => Buffer.from(text)],
] as [string, (text: string) => Buffer][])(
  'a body labelled %s is read, and limited by its real size',
  async (encoding, pack) => {
    const { url } = await serve((request, response) =>
      response
        .writeHead(200, { 'content-encoding': encoding })
        .end(pack('a'.repeat(Number(request.url.search.slice(1))))),
    );
    expect((await guardedFetch(`${url}?${2 ** 20}`, options)).bytes.toString() === 'a'.repeat(2 ** 20)).toBe(true);
    await expect(guardedFetch(`${url}?${2 ** 20 + 1}`, options)).rejects.toThrow('over the limit of 1 MB');
  },
);

test('an endless body is cut off, and a declared length is refused before any of the body', async () => {
  const closed: Promise<unknown>[] = [];
  const { url } = await serve((request, response) => {
    closed.push(once(response, 'close'));
    if (request.url.pathname === '/declared')
      return response.writeHead(200, { 'content-length': 2 ** 30 }).flushHeaders();
    response.on('drain', () => response.write(Buffer.alloc(2 ** 17))).write(Buffer.alloc(2 ** 17));
  });
  for (const path of ['/declared', '/endless']) {
    await expect(guardedFetch(url + path, options)).rejects.toMatchObject({ code: 'too-large' });
  }
  await Promise.all(closed);
});

test('a body that waited on disk comes back byte for byte', async () => {
  const body = Buffer.alloc(9_000_001, 'seven b');
  const { url } = await serve((_, response) => response.end(body));
  expect((await guardedFetch(url, { ...options, maxBytes: body.length })).bytes.equals(body)).toBe(true);
});

test('silence and a stalled body time out, a broken body says so, and an abort keeps its reason', async () => {
  const { url, requests } = await serve((request, response) => {
    if (request.url.pathname === '/stall') response.write('a');
    if (request.url.pathname === '/break') response.write('a', () => response.destroy());
  });
  for (const path of ['/silent', '/stall']) {
    await expect(guardedFetch(url + path, { ...options, timeoutMs: 200 })).rejects.toMatchObject({ code: 'timed-out' });
  }
  await expect(guardedFetch(`${url}/break`, options)).rejects.toThrow('closed the connection');
  const abort = new AbortController();
  const fetching = guardedFetch(`${url}/aborted`, { ...options, signal: abort.signal });
  await until(() => requests.some((request) => request.url.pathname === '/aborted'));
  abort.abort(new Error('cancelled'));
  await expect(fetching).rejects.toThrow('cancelled');
});

test('a range is passed on and streamed as it came', async () => {
  const { url } = await serve(({ headers }, response) => response.writeHead(206).end(headers.range));
  const { status, body } = await guardedStream(url, { ...options, headers: { range: 'bytes=5-9' } });
  expect([status, (await collect(body)).toString()]).toEqual([206, 'bytes=5-9']);
});
