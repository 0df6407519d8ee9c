// What of an error may leave the relay. A message can quote anything, a transcript included, so this lists what is
// safe to send and does not look for what is not.
import type { Exception, StackFrame } from '@sentry/core';

const MAX_FRAMES = 40;
const NAME = String.raw`[\w$#.?()[\]]{1,120}`;
/** What JavaScript engines say of a bug in the code. These name only variables and properties. */
const ENGINE_MESSAGE = new RegExp(
  `^(${[
    `Cannot (read|set) properties of (undefined|null) \\((reading|setting) '${NAME}'\\)`,
    `${NAME} is (not a function|not defined|not iterable|not a constructor|undefined|null)`,
    `(undefined|null) is not an object \\(evaluating '${NAME}'\\)`,
    `Maximum call stack size exceeded\\.?`,
    `Invalid (time value|array length|URL)`,
  ].join('|')})$`,
);
/** "at name (file:1:2)" in V8, "name@file:1:2" elsewhere. Of the file only its own name is kept. */
const FRAME =
  /^(?:\s+at (?:(?:async |new )?([\w$#.<>]+)(?: \[as \w+\])? \(|async )?|([\w$#.<>/*]*)@).*?([\w.-]+\.[cm]?[jt]sx?|node:[\w/]+):(\d+):(\d+)\)?$/;

export interface ErrorFacts {
  name?: unknown;
  message?: unknown;
  code?: unknown;
  stack?: unknown;
}

const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');
const wordOf = (value: unknown): string | undefined => /^[\w-]{1,60}$/.exec(textOf(value))?.[0];

function framesOf(stack: string): StackFrame[] {
  return stack
    .split('\n', 200)
    .flatMap((line) => {
      const [, v8Name, name, filename, lineno, colno] = (line.length < 500 && FRAME.exec(line)) || [];
      return filename ? { function: v8Name ?? name, filename, lineno: Number(lineno), colno: Number(colno) } : [];
    })
    .slice(0, MAX_FRAMES)
    .reverse();
}

export function exceptionOf({ name, message: given, code, stack }: ErrorFacts): Exception {
  const message = textOf(given);
  return {
    type: wordOf(name) ?? 'Error',
    value: ENGINE_MESSAGE.test(message) ? message : (wordOf(code) ?? 'The message is left out.'),
    stacktrace: { frames: framesOf(textOf(stack).replace(message, '')) },
  };
}
