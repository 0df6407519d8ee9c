import { preference } from '../../common/device/preference.ts';

/** Coming back sooner than this is still the same visit. */
const AWAY_MS = 30 * 60_000;
const visits = preference('visits', { seenAt: 0, previousAt: 0 });

/** Notes that Home is in view, and returns when the visit before this one ended: zero when there was none. */
export function startVisit(): number {
  const { seenAt, previousAt } = visits.get();
  visits.set({ seenAt: Date.now(), previousAt: Date.now() - seenAt > AWAY_MS ? seenAt : previousAt });
  return visits.get().previousAt;
}

export function endVisit(): void {
  visits.set({ ...visits.get(), seenAt: Date.now() });
}
