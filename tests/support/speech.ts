// Speech for tests: the sample that ships with the relay, whose words are in `scripts/speech/sample.txt`.
import { readFileSync } from 'node:fs';

export const SPEECH = readFileSync(new URL('../../scripts/speech/sample.mp3', import.meta.url));
