import { gzipSync } from 'node:zlib';
import { Validator } from '@seriousme/openapi-schema-validator';
import { expect, test } from 'vitest';
import { openRelay } from '../../support/in-process.ts';
import { spawnRelay } from '../../support/relay.ts';

test('past each limit on a body, a relay with a small heap refuses with the cause and carries on', async () => {
  const relay = await spawnRelay({ NODE_OPTIONS: '--max-old-space-size=96' });
  const refusalOf = async (path: string, body: string | Buffer, headers = {}) => {
    const reply = await relay.request('POST', path, body, headers);
    expect(reply.headers.get('content-type')).toContain('application/problem+json');
    return [reply.status, (await reply.json()).code];
  };
  const bomb = Buffer.concat(Array(500).fill(gzipSync(Buffer.alloc(2 ** 20, ' '))));
  expect(await refusalOf('/api/pairings', ' '.repeat(300_000))).toEqual([413, 'too-large']);
  expect(await refusalOf('/hooks/event', bomb, { 'content-encoding': 'gzip' })).toEqual([413, 'too-large']);
  expect(await refusalOf('/hooks/event', 'not gzip', { 'content-encoding': 'gzip' })).toEqual([400, 'unreadable-body']);
  expect(await refusalOf('/hooks/event', '['.repeat(1_000_000))).toEqual([400, 'too-deep']);
  expect(await refusalOf('/api/pairings', '{"role":')).toEqual([400, 'malformed-json']);
  expect(await refusalOf('/api/pairings', '{"role":"king"}')).toEqual([400, 'invalid-request']);
  expect(await refusalOf('/api/nothing', '')).toEqual([404, 'no-such-route']);
  expect((await relay.request('GET', '/api/episodes/%E0')).status).toBe(400);
  expect(await relay.api('GET', '/api/health')).toEqual({ status: 'ok' });
});

test.each(['utf8', 'utf16le'] as const)(
  'a JSON body in %s with a byte-order mark reads like a clean one',
  async (encoding) => {
    const { api } = await openRelay();
    expect(await api('POST', '/api/tokens', Buffer.from('\ufeff{"name":"café \\"[{"}', encoding))).toMatchObject({
      name: 'café "[{',
    });
  },
);

test('a list is paged by its cursor, and refuses one that it did not give', async () => {
  const { api, request } = await openRelay();
  for (const name of 'abcde') await api('POST', '/api/tokens', { name });
  const first = await api('GET', '/api/devices?limit=3');
  const second = await api('GET', `/api/devices?limit=3&cursor=${first.next}`);
  expect([...first.items, ...second.items].map(({ name }) => name).sort((a, b) => a.localeCompare(b))).toEqual([
    'a',
    'b',
    'c',
    'd',
    'e',
  ]);
  expect(second.next).toBeNull();
  expect((await request('GET', '/api/devices?cursor=nonsense')).status).toBe(400);
  expect((await request('GET', '/api/devices?limit=201')).status).toBe(400);
});

test('the served OpenAPI document is valid, and made from the schemas that check requests', async () => {
  const document = await (await openRelay()).api('GET', '/api/openapi.json');
  expect(await new Validator().validate(document)).toEqual({ valid: true });
  const { schema } = document.paths['/api/pairings'].post.requestBody.content['application/json'];
  expect(schema.properties.role.enum).toEqual(['operator', 'viewer']);
});
