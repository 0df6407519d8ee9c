import addFormats from 'ajv-formats';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { ROUTES } from '../../../server/app/features.ts';
import { PROBLEMS } from '../../../shared/contract/problems.ts';
import { CONTRACT } from '../../../shared/contract/routes.ts';
import { pathOf } from '../../../shared/platform/request.ts';
import { read, SOURCE } from '../../house/source.ts';
import { breachOf } from '../../support/contract.ts';
import { openRelay } from '../../support/in-process.ts';

test('each declared route has exactly one handler', () => {
  expect(ROUTES.map(({ method, path }) => `${method} ${path}`).sort()).toEqual(Object.keys(CONTRACT).sort());
});

test('a missing, retyped or undeclared field, a wrong status and an unlisted code each breach the contract', async () => {
  const key = (body: unknown, status = 200) => breachOf('GET', '/api/push/key?x=1', Response.json(body, { status }));
  const problem = (code: string, status: number) => {
    const body = { type: 'about:blank', title: '', status, code, detail: '' };
    const headers = { 'content-type': 'application/problem+json' };
    return breachOf('GET', '/api/jobs/1', Response.json(body, { status, headers }));
  };
  expect([await key({ key: 'k' }), await problem('not-found', 404)]).toEqual([null, null]);
  expect(await key({ publicKey: 'k' })).toContain('at key');
  expect(await key({ key: 1 })).toContain('expected string');
  expect(await key({ key: 'k', more: 1 })).toContain('not declared');
  expect(await key({ key: 'k' }, 201)).toContain('201');
  expect(await problem('not-found', 400)).toContain('catalogue');
  expect(await problem('not-fuond', 404)).toContain('catalogue');
});

test("the OpenAPI document describes real replies, and leaves room for a later version's fields", async () => {
  const { api, jobEnded } = await openRelay();
  const job = await jobEnded((await api('POST', '/api/jobs', { sample: true })).id);
  const document = await api('GET', '/api/openapi.json');
  const ajv = addFormats(new Ajv2020({ strict: false }));
  const fits = (path: string, reply: unknown) => {
    const { schema } = document.paths[path].get.responses['2XX'].content['application/json'];
    return ajv.validate({ ...schema, components: document.components }, reply);
  };
  const page = await api('GET', '/api/sync');
  expect(page.changes.map(({ kind }) => kind)).toContain('episodes');
  expect(fits('/api/sync', page)).toBe(true);
  expect(fits('/api/jobs/{id}', { ...job, later: true })).toBe(true);
  expect(fits('/api/jobs/{id}', { ...job, done: 'all' })).toBe(false);
  expect(fits('/api/jobs/{id}', { ...job, state: undefined })).toBe(false);
});

test('a value in a path or a query stays one value', () => {
  expect(pathOf('GET /api/jobs/:id/log', { params: { id: '../a?b#c :id' } })).toBe(
    '/api/jobs/..%2Fa%3Fb%23c%20%3Aid/log',
  );
  expect(pathOf('GET /api/stack/*route', { params: { route: 'a/b?c' } })).toBe('/api/stack/a/b%3Fc');
  expect(pathOf('GET /api/search', { query: { q: 'a&b=c', type: undefined } })).toBe('/api/search?q=a%26b%3Dc');
});

test('the app names routes only through the contract', () => {
  expect(SOURCE.filter((file) => file.startsWith('client/') && /['"`]\/api\//.test(read(file)))).toEqual([]);
});

test('every code in the catalogue is used', () => {
  const source = SOURCE.filter((file) => file !== 'shared/contract/problems.ts')
    .map(read)
    .join('\n');
  expect(Object.keys(PROBLEMS).filter((code) => !source.includes(`'${code}'`))).toEqual([]);
});
