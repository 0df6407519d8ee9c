import { startRelay } from '../../server/app/start.ts';
import { parseSettings } from '../../server/platform/settings/parse.ts';
import { atEnd } from './clean-up.ts';
import { clientOf, testEnvironment, type Environment } from './relay.ts';

/** The real relay inside the test's own process: quick to start, and `relay` can be handed to the code under test. */
export async function openRelay(environment: Environment = {}) {
  const settings = parseSettings(testEnvironment({ EARSHOT_LOG_LEVEL: 'error', ...environment }));
  const running = await startRelay(settings);
  atEnd(running.stop);
  return { ...running, ...clientOf(running.url), dataDir: settings.EARSHOT_DATA_DIR };
}
