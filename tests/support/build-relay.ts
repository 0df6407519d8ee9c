import { execFileSync } from 'node:child_process';
import type { TestProject } from 'vitest/node';

const build = () => void execFileSync(process.execPath, ['scripts/build.js', 'server'], { stdio: 'inherit' });

/** Spawned relays and worker threads run the built code, so it is never left older than the source. */
export default function buildRelay(project?: TestProject) {
  // `npm test` sets this, having just built it.
  if (!process.env.RELAY_IS_BUILT) build();
  project?.onTestsRerun(build);
}
