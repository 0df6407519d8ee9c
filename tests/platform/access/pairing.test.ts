import { afterEach, expect, test, vi } from 'vitest';
import { PAIRING } from '../../../server/platform/access/pairing.ts';
import { openRelay } from '../../support/in-process.ts';

afterEach(() => vi.useRealTimers());

const redeem = (url: string, code: string, headers = {}) =>
  fetch(`${url}/api/session`, { method: 'POST', body: JSON.stringify({ code }), headers });

test('a code works once, gives an HttpOnly cookie, and leaves neither in the database', async () => {
  const { url, api, relay } = await openRelay();
  const { code, url: link } = await api('POST', '/api/pairings', { role: 'viewer' });
  expect(link).toBe(`${url}/pair#${code}`);
  const stored = () => JSON.stringify([relay.db.all('SELECT * FROM pairings'), relay.db.all('SELECT * FROM devices')]);
  expect(stored()).not.toContain(code.slice(0, 4) + code.slice(5));

  const paired = await redeem(url, code, { 'x-forwarded-proto': 'https' });
  expect(await paired.json()).toMatchObject({ role: 'viewer' });
  const [, token] = /^earshot=([\w-]+);.*HttpOnly; Secure; SameSite=Lax/.exec(paired.headers.get('set-cookie')!)!;
  expect(stored()).not.toContain(token);
  expect((await redeem(url, code)).status).toBe(401);
});

test('codes expire, and cannot be guessed at the rate allowed', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const { url, api } = await openRelay();
  const [first, second] = [await api('POST', '/api/pairings'), await api('POST', '/api/pairings')];
  const guesses = await Promise.all(
    Array.from({ length: 30 }, (_, i) => redeem(url, `GUESS${i}`, { 'x-forwarded-for': `guesser-${i}` })),
  );
  expect(guesses.filter(({ status }) => status === 401)).toHaveLength(PAIRING.wrongTriesPerMinute);
  const limited = await redeem(url, first.code);
  expect([limited.status, limited.headers.get('retry-after')]).toEqual([429, '60']);

  vi.advanceTimersByTime(60_000);
  expect((await redeem(url, first.code)).status).toBe(201);
  vi.advanceTimersByTime(PAIRING.minutes * 60_000);
  expect((await redeem(url, second.code)).status).toBe(401);
  expect((PAIRING.wrongTriesPerMinute * PAIRING.minutes) / PAIRING.alphabet.length ** PAIRING.length).toBeLessThan(
    1e-9,
  );
});

test("a cookie is good from the app's own page, also behind the Codespaces proxy, and from no other", async () => {
  const { url, api } = await openRelay();
  const paired = await redeem(url, (await api('POST', '/api/pairings')).code);
  const cookie = paired.headers.get('set-cookie')!.split(';')[0]!;
  const statusWith = async (headers: object) =>
    (await fetch(`${url}/api/pairings`, { method: 'POST', headers: { cookie, ...headers } })).status;
  const proxied = { 'x-forwarded-host': 'name-8090.app.github.dev' };
  const rewritten = `https://localhost:${new URL(url).port}`;

  expect(await statusWith({ origin: url })).toBe(201);
  expect(await statusWith({ ...proxied, origin: rewritten })).toBe(201);
  expect(await statusWith({ ...proxied, origin: rewritten, 'sec-fetch-site': 'same-origin' })).toBe(201);
  expect(await statusWith({ ...proxied, origin: 'https://other-8090.app.github.dev' })).toBe(403);
  expect(await statusWith({ origin: rewritten, 'sec-fetch-site': 'same-site' })).toBe(403);
  expect(await statusWith({ origin: 'http://localhost:1' })).toBe(403);
  expect(await statusWith({ origin: 'null' })).toBe(403);
});
