import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clip, IN_JSON } from '../../../server/events/alerts/clip.ts';
import { safeLink } from '../../../server/events/alerts/links.ts';
import { isWithin } from '../../../server/events/alerts/silence.ts';
import { waitAskedBy } from '../../../server/events/channels/post.ts';
import { eventsOfAlertGroup } from '../../../server/events/hooks/firing-alerts.ts';
import { backoffMs } from '../../../server/events/outbox/backoff.ts';
import { Storm } from '../../../server/events/outbox/storm.ts';
import { alertGroupSchema } from '../../../shared/contract/hooks.ts';

test('clipped text fits, is whole when it can be, and is otherwise a marked start', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), fc.integer({ min: 3, max: 40 }), (text, limit) => {
      const clipped = clip(text, limit, IN_JSON);
      const size = (part: string) => Buffer.byteLength(JSON.stringify(part)) - 2;
      expect(size(clipped)).toBeLessThanOrEqual(limit);
      expect(clipped).toBe(size(text) <= limit ? text : `${text.slice(0, clipped.length - 1)}…`);
    }),
  );
});

test('a link that is kept as a path stays in the app', () => {
  const pieces = fc.array(fc.constantFrom('/', '\\', '.', '..', '\t', '\n', 'example.org', '@', ':', '%2f', '?'), {
    maxLength: 6,
  });
  fc.assert(
    fc.property(pieces, (parts) => {
      const link = safeLink(`/${parts.join('')}`);
      expect(new URL(link ?? '/', 'https://app.example').origin).toBe('https://app.example');
    }),
    { numRuns: 2000 },
  );
});

test('every minute is in a span of hours or in its reverse', () => {
  const time = fc.nat(1439).map((minute) => new Date(minute * 60_000).toISOString().slice(11, 16));
  fc.assert(
    fc.property(time, time, time, (from, to, now) => {
      fc.pre(from !== to);
      expect(isWithin({ from, to }, now)).toBe(!isWithin({ from: to, to: from }, now));
      expect([isWithin({ from, to }, from), isWithin({ from, to }, to)]).toEqual([true, false]);
    }),
  );
});

test('the first retry comes within 5 s and every later one within 5 min, with jitter', () => {
  fc.assert(
    fc.property(fc.nat(), fc.double({ min: 0, max: 1, noNaN: true }), (failingFor, random) => {
      expect(backoffMs(0, random)).toBeLessThan(5000);
      expect(backoffMs(failingFor, random)).toBeLessThanOrEqual(300_000);
      expect(backoffMs(failingFor, 0)).toBeLessThan(backoffMs(failingFor, 1));
    }),
  );
});

test.each([
  [429, { 'retry-after': '7' }, '', 7000],
  [503, { 'retry-after': 'Thu, 01 Jan 1970 00:02:00 GMT' }, '', 120_000],
  [429, { 'retry-after': '1' }, '{"retry_after": 1.25}', 1250],
  [429, { 'retry-after': 'soon' }, '', 1000],
  [429, { 'retry-after': '99999999' }, '', 86_400_000],
  [200, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset-after': '0.5' }, '', 500],
  [500, {}, '', 0],
])('%i with %j %s asks for a wait of %i ms', (status, headers: Record<string, string>, text, wait) => {
  expect(waitAskedBy({ status, headers, text }, 0)).toBe(wait);
});

test('a storm that does not end is released once a minute, and a steady trickle is no storm', () => {
  const releasesAt = (everyMs: number) => {
    const [storm, releases] = [new Storm(10), [] as number[]];
    for (let now = 0; now < 200_000; now += everyMs) {
      storm.arrived(now, 'kind', now);
      if ((storm.releaseAt() ?? Infinity) > now) continue;
      storm.released(now);
      releases.push(now / 1000);
    }
    return releases;
  };
  expect(releasesAt(1000)).toEqual([70, 130, 190]);
  expect(releasesAt(7000)).toEqual([]);
});

test("an alert's key does not depend on the order of its labels", () => {
  fc.assert(
    fc.property(fc.dictionary(fc.string(), fc.string()), (labels) => {
      const reversed = Object.fromEntries(Object.entries(labels).reverse());
      const [a, b] = eventsOfAlertGroup(
        alertGroupSchema.parse({ status: 'firing', alerts: [{ labels }, { labels: reversed }] }),
      );
      expect(a!.key).toBe(b!.key);
    }),
  );
});
