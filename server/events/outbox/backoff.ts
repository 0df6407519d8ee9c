const SHORTEST_MS = 2000;
const LONGEST_MS = 5 * 60_000;

/**
 * How long to wait before the next attempt: up to a fifth of the time that the delivery has been failing, so the end of
 * an outage is noticed soon in proportion to its length. The jitter keeps channels from falling into step.
 */
export function backoffMs(failingForMs: number, random = Math.random()): number {
  const longest = Math.min(LONGEST_MS, Math.max(SHORTEST_MS, failingForMs / 5));
  return Math.round(longest * (0.5 + random / 2));
}
