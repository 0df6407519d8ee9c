import { getEventListeners } from 'node:events';
import type { ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readBody } from '../../../server/platform/network/body.ts';
import { basicAuthorization } from '../../../server/platform/network/credentials.ts';
import { causeOf, isTimeout, request } from '../../../server/platform/network/request.ts';
import { serve, until } from '../../support/loopback.ts';

test('a reply of any status comes back, a redirect unfollowed, with the first of a repeated header', async () => {
  const site = await serve((_, response) => response.writeHead(302, { location: ['/one', '/two'] }).end('Moved'));
  const headers = { 'x-given': 'yes', 'x-absent': undefined };
  const answer = await request(new URL(`${site.url}/a?b=c`), { method: 'PUT', headers, body: 'Hello' });
  expect([answer.status, answer.headers.location, await text(answer.body)]).toEqual([302, '/one', 'Moved']);
  expect(site.requests).toMatchObject([{ method: 'PUT', url: { search: '?b=c' }, body: Buffer.from('Hello') }]);
  expect(Object.keys(site.requests[0]!.headers).filter((name) => name.startsWith('x-'))).toEqual(['x-given']);
});

test('an address policy is applied before anything is sent', async () => {
  const site = await serve((_, response) => response.end());
  const url = new URL(site.url);
  await expect(request(url, { via: { allowHosts: [] } })).rejects.toMatchObject({ code: 'address-refused' });
  expect(site.requests).toEqual([]);
  expect((await request(url, { via: { allowHosts: [url.host] } })).status).toBe(200);
});

test('the time limit covers the headers and the body, unless the body is kept open', async () => {
  const begun: ServerResponse[] = [];
  const site = await serve(
    ({ url }, response) => url.pathname === '/slow' && begun.push(response) && response.write('a'),
  );
  await expect(request(new URL(site.url), { timeoutMs: 20 })).rejects.toSatisfy(isTimeout);

  const kept = await request(new URL(`${site.url}/slow`), { timeoutMs: 2000 });
  kept.keepOpen();
  const cut = await request(new URL(`${site.url}/slow`), { timeoutMs: 2000 });
  await expect(text(cut.body)).rejects.toSatisfy(isTimeout);
  begun[0]!.end('b');
  expect(await text(kept.body)).toBe('ab');
});

test('any signal ends a request with its reason, and nothing stays behind on one that lives on', async () => {
  const site = await serve(({ url }, response) => url.pathname === '/done' && response.end('Done'));
  const [lasting, brief, reason] = [new AbortController(), new AbortController(), new Error('Left')];
  const signals = [lasting.signal, undefined, brief.signal];
  await text((await request(new URL(`${site.url}/done`), { signals })).body);
  (await request(new URL(`${site.url}/done`), { signals })).body.destroy();
  const hanging = request(new URL(site.url), { signals });
  await until(() => site.requests.length === 3);
  brief.abort(reason);
  await expect(hanging).rejects.toBe(reason);
  await expect(request(new URL(site.url), { signals })).rejects.toBe(reason);
  expect(site.requests).toHaveLength(3);
  expect(getEventListeners(lasting.signal, 'abort')).toEqual([]);
});

test('a broken connection is named by its code', async () => {
  const site = await serve((_, response) => response.destroy());
  expect(await request(new URL(site.url), {}).catch(causeOf)).toBe('UND_ERR_SOCKET');
});

test('a body is read up to its limit, and closed one byte past it', async () => {
  const site = await serve(({ url }, response) => response[url.pathname === '/whole' ? 'end' : 'write']('12345'));
  const open = async (path: string) => (await request(new URL(site.url + path), {})).body;
  expect(String(await readBody(await open('/whole'), 5))).toBe('12345');
  const endless = await open('/endless');
  await expect(readBody(endless, 4, () => new Error('Over'))).rejects.toThrow('Over');
  expect(endless.destroyed).toBe(true);
});

const loginOf = (url: URL) => Buffer.from(basicAuthorization(url)!.replace(/^Basic /, ''), 'base64').toString();

test.each([
  ['ada:p%40ss%3A', 'ada:p@ss:'],
  ['søren:pässword', 'søren:pässword'],
  ['ada:100%', 'ada:100%'],
  ['ada:100%ab', 'ada:100%ab'],
  ['ada:ä%zz', 'ada:ä%zz'],
  ['ada:%2541', 'ada:%41'],
  ['token', 'token:'],
  [':token', ':token'],
])('the credentials %s are sent as %s', (written, sent) => {
  expect(loginOf(new URL(`https://${written}@example.test`))).toBe(sent);
});

test('any escaped password arrives whole, and an address without one gives no header', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (password) => {
      expect(loginOf(new URL(`https://ada:${encodeURIComponent(password)}@example.test`))).toBe(`ada:${password}`);
    }),
  );
  expect(basicAuthorization(new URL('https://example.test'))).toBeUndefined();
});
