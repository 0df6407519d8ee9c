// Works out from the arguments of `npm test` which tests run, and what they need first.
import { existsSync, readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { parseCLI } from 'vitest/node';
import { pathsUnder, root } from '../run.js';

/** A file, a folder, or else any part of a test file's path. */
function testsMatching(path, tests) {
  // npm runs scripts in the project's root, and notes where it was called.
  const full = resolve(process.env.INIT_CWD ?? root, path);
  const exact = relative(root, full).replaceAll('\\', '/');
  const inside = tests.filter((file) => existsSync(full) && `${file}/`.startsWith(exact && `${exact}/`));
  const found = inside.length > 0 ? inside : tests.filter((file) => file.includes(path));
  if (found.length === 0) throw new Error(`No test matches "${path}". Name a folder or a file under tests/.`);
  return found;
}

/** `vitest` and `playwright` are each runner's arguments, or null when it has no test to run. */
export async function planFor(args) {
  // Only Vitest knows which words are the values of its flags.
  const { filter: paths, options } = parseCLI(['vitest', 'run', ...args], { allowUnknownOptions: true });
  const flags = args.filter((arg, index) => !paths.includes(arg) || args[index - 1] === '-t');
  const tests = pathsUnder('tests').filter((file) => /\.(test|spec)\.ts$/.test(file));
  const chosen = paths.length > 0 ? [...new Set(paths.flatMap((path) => testsMatching(path, tests)))] : tests;
  const unit = chosen.filter((file) => file.endsWith('.test.ts'));
  const browser = chosen.filter((file) => file.endsWith('.spec.ts'));

  const needs = new Set(browser.length > 0 ? ['app', 'chromium', 'chromium-headless-shell'] : []);
  for (const file of chosen) {
    for (const [, need] of readFileSync(root + file, 'utf8').matchAll(/\bneeds\('([\w-]+)'\)/g)) needs.add(need);
  }
  const named = (files) => (paths.length > 0 ? files : []);
  const byName = options.testNamePattern ? ['--grep', String(options.testNamePattern), '--pass-with-no-tests'] : [];
  const browserFlags = unit.length > 0 || byName.length > 0 ? byName : flags;
  return {
    vitest: unit.length > 0 ? [...named(unit), ...flags] : null,
    playwright: browser.length > 0 ? [...named(browser), ...browserFlags] : null,
    needsApp: needs.delete('app'),
    programs: [...needs],
  };
}
