// Holds a folder of sample inputs against their expected values: `npm run check-inputs -- FOLDER [PART]...`.
// The samples name real hosts. The relay here may reach loopback and nothing else, so none is contacted.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { messageOf } from '../../shared/platform/problem.ts';
import buildRelay from '../../tests/support/build-relay.ts';
import { cleanUp } from '../../tests/support/clean-up.ts';
import { spawnRelay } from '../../tests/support/relay.ts';
import { caseChecks, pastedChecks } from './cases.ts';
import { differences, type Part } from './check.ts';
import { feedChecks, opmlChecks, transcriptChecks } from './files.ts';
import { showChecks } from './shows.ts';
import { serveFolder } from './site.ts';

const PARTS: Record<string, [marker: string, checksOf: Part]> = {
  feeds: ['feeds/expected.json', feedChecks],
  opml: ['opml/expected.json', opmlChecks],
  transcripts: ['transcripts/expected.json', transcriptChecks],
  cases: ['cases/cases.json', caseChecks],
  pasted: ['cases/pasted.json', pastedChecks],
  shows: ['shows', showChecks],
};

async function checkFolder(folder: string, names: string[]): Promise<number> {
  buildRelay();
  const site = await serveFolder(folder);
  const relay = await spawnRelay({
    EARSHOT_ALLOW_HOSTS: '127.0.0.1,!*',
    EARSHOT_DIRECTORY_URL: site.url,
    EARSHOT_REFRESH_MINUTES: '0',
  });
  let failed = 0;
  for (const name of names) {
    const checks = PARTS[name]![1]({ folder, site, relay });
    let right = 0;
    for (const check of checks) {
      const faults = await check.run().then(
        ([got, expected]) => differences(got, expected),
        (error: unknown) => [messageOf(error)],
      );
      if (faults.length === 0) right++;
      for (const fault of faults) console.log(`  ${name}, ${check.name}: ${fault}`);
    }
    console.log(`${name}: ${right} of ${checks.length} as expected`);
    failed += checks.length - right;
  }
  return failed;
}

try {
  const [given, ...asked] = process.argv.slice(2);
  const all = Object.keys(PARTS);
  if (!given || asked.some((name) => !all.includes(name))) {
    throw new Error(`Usage: npm run check-inputs -- FOLDER [${all.join(' | ')}]...`);
  }
  const folder = resolve(process.env.INIT_CWD ?? '.', given);
  const names = asked.length > 0 ? asked : all.filter((name) => existsSync(join(folder, PARTS[name]![0])));
  if (names.length === 0)
    throw new Error(`${folder} has no samples. It should hold feeds, opml, transcripts, cases or shows.`);
  const failed = await checkFolder(folder, names);
  if (failed > 0) throw new Error(`${failed} did not give what was expected.`);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
} finally {
  await cleanUp();
}
