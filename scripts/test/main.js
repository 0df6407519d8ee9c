// `npm test -- [path…] [flags]`: installs and builds what the chosen tests need, and runs them.
import { constants, getPriority, setPriority } from 'node:os';
import { fail, installIfNeeded, isAppStale, run } from '../run.js';

// A relay listens at this priority, and tests beside it at a higher one would leave it almost no time.
setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));

installIfNeeded();
const { planFor } = await import('./plan.js');
const { ensurePrograms } = await import('./programs.js');

const plan = await planFor(process.argv.slice(2)).catch(({ message }) => fail(message));
await ensurePrograms(plan.programs).catch(({ message }) => fail(message));
run(process.execPath, ['scripts/build.js', 'server']);
if (plan.needsApp && isAppStale()) run(process.execPath, ['scripts/build.js', 'client']);
if (plan.vitest) run('npx', ['vitest', 'run', ...plan.vitest], { RELAY_IS_BUILT: 'true' });
if (plan.playwright) run('npx', ['playwright', 'test', ...plan.playwright]);
