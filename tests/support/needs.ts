import { existsSync } from 'node:fs';
import { findProgram } from '../../scripts/test/programs.js';

/**
 * Says that a test file needs the built app or a program, and returns its path. `npm test` looks for these calls in the
 * chosen test files, and builds or fetches only what they name.
 */
export async function needs(name: 'app' | 'ffmpeg' | 'promtool' | 'redis-server') {
  const path = name === 'app' ? 'dist/client/index.html' : await findProgram(name);
  if (!path || !existsSync(path)) throw new Error(`This test needs ${name}. Run it with "npm test -- PATH".`);
  return path;
}
