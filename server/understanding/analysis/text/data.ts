import { readFileSync } from 'node:fs';

/** Reads a JSON file that a package ships. Unlike an import, this does not hold on to the parsed file. */
export function packagedJson<Value>(path: string): Value {
  return JSON.parse(readFileSync(path, 'utf8')) as Value;
}

/** Wraps `load` so that it runs once, on first use. */
export function lazily<Value>(load: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= load());
}
