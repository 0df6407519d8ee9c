import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { retry, Retryable, retryAfterMs } from '../../../server/platform/network/retry.ts';

const NOW = Date.UTC(2026, 2, 1);
const waitFor = (value?: string) => retryAfterMs({ 'retry-after': value }, NOW);

/** The three forms of RFC 9110, section 5.6.7. */
function httpDates(date: Date) {
  const [day, number, month, year, time] = date.toUTCString().replace(',', '').split(' ');
  const weekday = date.toLocaleDateString('en-US', { weekday: 'long', timeZone: 'UTC' });
  return [
    date.toUTCString(),
    `${weekday}, ${number}-${month}-${year!.slice(2)} ${time} GMT`,
    `${day} ${month} ${String(Number(number)).padStart(2)} ${time} ${year}`,
  ];
}

describe('Retry-After', () => {
  afterEach(() => void vi.unstubAllEnvs());

  test('is read as seconds, whole or with a fraction', () => {
    fc.assert(
      fc.property(fc.nat(), (ms) => {
        expect(waitFor(String(ms))).toBe(ms * 1000);
        expect(waitFor(` ${(ms / 1000).toFixed(3)} `)).toBeCloseTo(ms, 3);
      }),
    );
  });

  test('is read as a date in each form and in any time zone, and a past one asks for no wait', () => {
    const zones = fc.constantFrom('UTC', 'Asia/Kolkata', 'America/Los_Angeles');
    fc.assert(
      fc.property(fc.integer({ min: -1e8, max: 5e8 }), zones, (seconds, zone) => {
        vi.stubEnv('TZ', zone);
        for (const date of httpDates(new Date(NOW + seconds * 1000)))
          expect(waitFor(date), date).toBe(Math.max(0, seconds * 1000));
      }),
    );
  });

  test('is never negative or NaN, whatever is sent', () => {
    fc.assert(
      fc.property(fc.oneof(fc.string(), fc.stringMatching(/^[-+\d.: eGMT]{1,20}$/)), (value) => {
        expect(waitFor(value) ?? 0).toBeGreaterThanOrEqual(0);
      }),
    );
  });

  test.each([undefined, '', 'soon', '-1', '1.2.3', '.', '1e3', '0x10', '5, 7', 'Sun, 99 Nov 2026 08:49:37 GMT'])(
    'of %j asks for nothing',
    (value) => expect(waitFor(value)).toBeUndefined(),
  );
});

describe('retry', () => {
  const HOUR = 3_600_000;

  test('makes as many attempts as the latest failure allows, and fails with that failure', async () => {
    const backoffMs = vi.fn((_attempt: number) => 0);
    const work = async (attempt: number) => {
      throw new Retryable(new TypeError(`Attempt ${attempt}`), attempt < 3 ? 9 : 3);
    };
    await expect(retry({ backoffMs }, work)).rejects.toEqual(new TypeError('Attempt 3'));
    expect(backoffMs.mock.calls).toEqual([[1], [2]]);
  });

  test('does not repeat any other failure', async () => {
    const work = vi.fn(() => Promise.reject(new Error('Refused')));
    await expect(retry({}, work)).rejects.toThrow('Refused');
    expect(work).toHaveBeenCalledOnce();
  });

  test('takes the wait that was asked for in place of its backoff', async () => {
    const work = async (attempt: number) => (attempt < 3 ? Promise.reject(new Retryable(null, 3, 0)) : attempt);
    expect(await retry({ backoffMs: () => HOUR }, work)).toBe(3);
  });

  test('ends a wait with the reason of its signal', async () => {
    const [stopping, reason] = [new AbortController(), new Error('Stopped')];
    const work = vi.fn(async () => {
      setImmediate(() => stopping.abort(reason));
      throw new Retryable(null, 2, HOUR);
    });
    await expect(retry({ signal: stopping.signal }, work)).rejects.toBe(reason);
    expect(work).toHaveBeenCalledOnce();
  });

  test('keeps a result that came with the abort', async () => {
    const stopping = new AbortController();
    expect(await retry({ signal: stopping.signal }, async () => (stopping.abort(), 'paid for'))).toBe('paid for');
  });
});
