// The contract that the relay's registry and the phone's both keep.
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { load, loadPicked, protocols as phone } from '../../../client/common/device/protocols.ts';
import { guardedFetch } from '../../../server/platform/network/guarded-fetch.ts';
import { protocols as relay } from '../../../server/platform/network/protocols.ts';
import { parseAddress } from '../../../shared/platform/addresses/address.ts';
import { VERSO, WEB } from '../../../shared/platform/protocols/capabilities.ts';
import { parseUri } from '../../../shared/platform/protocols/uri.ts';
import { temporaryFolder } from '../../support/clean-up.ts';
import { serve } from '../../support/loopback.ts';

const operator = { askedBy: 'operator', allowHosts: ['127.0.0.1', '!*'], maxBytes: 10_000 } as const;

test('a URI splits into the five components, where absent differs from empty', () => {
  expect(parseUri('Foo://me@host:1/a/b?c=d#e')).toMatchObject({
    scheme: 'foo',
    authority: 'me@host:1',
    path: '/a/b',
    query: 'c=d',
    fragment: 'e',
  });
  expect(parseUri('urn:a:b?')).toMatchObject({ authority: null, path: 'a:b', query: '', fragment: null });
  expect(['no scheme', '1a:b', '//host/x', 'ht\ntp://x'].map(parseUri)).toEqual([null, null, null, null]);
});

describe.each([
  ['relay', relay],
  ['phone', phone],
] as const)('the %s', (host, registry) => {
  const failureOf = async (uri: string, ask: object = {}) => {
    const resolution = await registry.resolve(uri, { ...operator, ...ask });
    return resolution.ok ? null : resolution.failure.code;
  };

  test('handles exactly what about:protocols lists, and describes each', async () => {
    const resolution = await registry.resolve('ABOUT:protocols', operator);
    if (!resolution.ok || resolution.content.kind !== 'document') throw new Error('No document');
    const listed = await new Response(new Blob([...(resolution.content.body as any)])).json();
    expect(listed.map(({ id }: any) => id)).toEqual(['web', 'podcast', 'verso', 'about', 'file']);
    for (const capability of listed) {
      expect(registry.describeCapability(capability.id)).toEqual(capability);
      expect(capability.hosts).toContain(host);
      for (const scheme of capability.schemes) expect(registry.canHandle(scheme.toUpperCase())).toBe(true);
    }
    expect([registry.canHandle('gopher'), registry.describeCapability('gopher')]).toEqual([false, null]);
  });

  test('fails with a diagnostic, and never falls back', async () => {
    const uris = ['gopher://x/', 'words', 'about:nothing', 'verso://room/1', 'file:///no/such/file'];
    expect(await Promise.all(uris.map((uri) => failureOf(uri)))).toEqual([
      'unknown-scheme',
      'bad-address',
      'no-such-page',
      'not-supported',
      'file-refused',
    ]);
  });

  test('lets a publisher reach nothing but the web', async () => {
    for (const uri of ['file:///x', 'about:protocols', 'verso://settings']) {
      expect(await failureOf(uri, { askedBy: undefined })).toBe('scheme-refused');
    }
  });

  test('refuses a second handler for a scheme, and registers none of its schemes', () => {
    const capability = { ...WEB, id: 'rival', schemes: ['gopher', 'https'] };
    const resolve = () => ({ kind: 'route', path: '/' }) as const;
    expect(() => registry.register({ capability, forPublishers: true, resolve })).toThrow(/rival.*https.*web/);
    expect(registry.canHandle('gopher')).toBe(false);
  });

  test('resolves an address to its screen', async () => {
    expect(await registry.resolve('verso://tool/jobs/7', operator)).toEqual({
      ok: true,
      content: { kind: 'route', path: '/activity/jobs/7' },
    });
    expect(VERSO.schemes.filter((scheme) => !parseAddress(`${scheme}://x`))).toEqual([]);
  });
});

test('the relay falls back from https to http only for a scheme that names neither', async () => {
  const { url } = await serve((_, response) => response.end('feed'));
  expect((await guardedFetch(url.replace('http', 'pcast'), operator)).url).toBe(`${url}/`);
  await expect(guardedFetch(url.replace('http', 'https'), operator)).rejects.toMatchObject({ code: 'unreachable' });
});

test('the relay reads files in its import folder and none that lie or link outside it', async () => {
  const [importDir, outside] = [temporaryFolder(), temporaryFolder()];
  writeFileSync(join(importDir, 'my feed.xml'), 'inside');
  writeFileSync(join(outside, 'secret'), 'outside');
  symlinkSync(join(outside, 'secret'), join(importDir, 'link'));
  const read = (uri: string) =>
    guardedFetch(uri, { ...operator, importDir }).then(
      ({ bytes }) => String(bytes),
      ({ code }) => code,
    );
  const folder = pathToFileURL(importDir).href;
  expect([await read('file:my%20feed.xml'), await read(`${folder}/my feed.xml`)]).toEqual(['inside', 'inside']);
  for (const uri of [
    'file:link',
    `file:..${outside.slice(outside.lastIndexOf('/'))}/secret`,
    `${pathToFileURL(outside).href}/secret`,
    folder,
  ]) {
    expect(await read(uri)).toBe('file-refused');
  }
});

test('the phone reads only a picked file, and hands web links to the add screen', async () => {
  expect(await (await loadPicked(new File(['list'], '100% #1?.opml'))).text()).toBe('list');
  await expect(load('file:///other', [new File([], 'picked')])).rejects.toMatchObject({ code: 'file-refused' });
  expect(await phone.resolve('itpc://a.test/f', operator)).toMatchObject({
    content: { path: '/add?text=itpc%3A%2F%2Fa.test%2Ff' },
  });
});
