// podcast_scraper's own recordings, schemas and files are not part of this repository. STACK_SAMPLES names a folder of
// them, and without it the tests that need them are skipped. If it names no such folder they fail.
import { join } from 'node:path';

export const HAS_SAMPLES = Boolean(process.env.STACK_SAMPLES);

export const samplePath = (...parts: string[]) => join(process.env.STACK_SAMPLES!, ...parts);
