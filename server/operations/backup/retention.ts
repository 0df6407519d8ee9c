const DAY_MS = 86_400_000;
const RETENTION = [
  { count: 7, periodOf: (at: number): number => Math.floor(at / DAY_MS) },
  // Weeks begin on Monday, and the clock's first day was a Thursday.
  { count: 4, periodOf: (at: number): number => Math.floor((at / DAY_MS + 3) / 7) },
];

/**
 * Which backups to keep: the last of each of the 7 latest UTC days that have one, then the last of each of 4 earlier
 * weeks. It counts backups and not the calendar, so a relay that slept for a month loses none for it.
 */
export function backupsToKeep<Backup extends { at: number }>(backups: Backup[]): Set<Backup> {
  const newestFirst = [...backups].sort((a, b) => b.at - a.at);
  const retained = new Set<Backup>();
  for (const { count, periodOf } of RETENTION) {
    const lastOfEach = newestFirst.filter(
      ({ at }, index) => periodOf(at) !== periodOf(newestFirst[index - 1]?.at ?? Infinity),
    );
    for (const backup of lastOfEach.filter((each) => !retained.has(each)).slice(0, count)) retained.add(backup);
  }
  return retained;
}
