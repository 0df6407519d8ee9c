// A clone must make sense alone, so no file may point at what lies only beside one particular checkout.
import { execFileSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder, read } from './source.ts';

/** It hands the folder beside the checkout to the tests, as STACK_SAMPLES. */
const EXEMPT = '.ci/run';
const NUMBERED_TRAP = /\btraps? #?\d+/gi;
const SHARED_FOLDER = /(?:(?:\.\.\/)+|\/work\/)shared\b[\w./-]*/g;

/** The repository has a `shared` too, so a path that leads to a file of that one, as an import does, is fine. */
function outsideReferences(file: string, text: string) {
  const isOurs = (path: string) => {
    const target = posix.join(posix.dirname(file), path.replace(/\.$/, ''));
    return path.startsWith('.') && target.startsWith('shared') && existsSync(target) && statSync(target).isFile();
  };
  return [...(text.match(NUMBERED_TRAP) ?? []), ...(text.match(SHARED_FOLDER) ?? []).filter((path) => !isOurs(path))];
}

// A downloaded archive has no list of tracked files.
test.skipIf(!existsSync('.git'))('no tracked file names the folder beside the checkout, or a numbered trap', () => {
  const files = execFileSync('git', ['ls-files', '-z'], { encoding: 'utf8' })
    .split('\0')
    .filter((file) => file !== EXEMPT && existsSync(file));
  expect(files).toContain('package.json');
  expect(files.flatMap((file) => outsideReferences(file, read(file)).map((found) => `${file}: ${found}`))).toEqual([]);
});

test("the folder outside is told from the repository's own of the same name", () => {
  // In pieces, or this file would fail the test above.
  const [shared, trap] = [['..', 'shared'].join('/'), ['trap', 7].join(' ')];
  const ownFile = filesUnder(['shared'], /\.ts$/)[0];
  expect(outsideReferences('docs/testing.md', `See ../${ownFile}.`)).toEqual([]);
  expect(outsideReferences('README.md', `See ../${ownFile}`)).toHaveLength(1);
  expect(outsideReferences('docs/testing.md', `${trap} is in ${shared}/stack`)).toEqual([trap, `${shared}/stack`]);
});
