import { expect, test } from 'vitest';
import { read, SOURCE } from './source.ts';

/** Decomposing text, deleting marks, or comparing with a collator that ignores them. */
const STRIPS_MARKS =
  /normalize\(['"`]NFK?D|replace(All)?\(\s*\/(\(\?<=.*\))?\[?\\p\{(Mn?|Mark|Diacritic)\}|\\u0300-\\u036f|sensitivity: '(base|case)'/i;

test('one module folds text, and only the two that make stored ids have rules of their own', () => {
  expect(SOURCE.filter((file) => STRIPS_MARKS.test(read(file))).sort()).toEqual([
    'server/discovery/watches/watch-id.ts',
    'shared/corpus/ids.ts',
    'shared/platform/text/fold.ts',
  ]);
});
