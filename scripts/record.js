// `npm run record`: adds what is newly public to the records in tests/released, and writes the reference.
import { installIfNeeded, run } from './run.js';

installIfNeeded();
run('npx', ['tsx', 'scripts/reference.ts']);
run('npx', ['vitest', 'run', ...['surface', 'shapes', 'reader'].map((name) => `tests/released/${name}.test.ts`)], {
  RECORD: '1',
});
