// Reads test and coverage reports, each recognised by its content.
import { z } from 'zod';
import type { TestMetrics } from '../../../shared/contract/test-metrics.ts';
import { childrenNamed, numberIn, parseXml, type Element } from './xml.ts';

interface Results {
  runtime: number;
  tests: number;
  failures: number;
  flaky: number;
}
interface Coverage {
  covered: number;
  lines: number;
}
export type Report = Results | Coverage;

const sum = <Item>(items: Item[], of: (item: Item) => number): number =>
  items.reduce((total, item) => total + of(item), 0);

function addUp(parts: Results[]): Results {
  const total = (key: keyof Results): number => sum(parts, (part) => part[key]);
  return { runtime: total('runtime'), tests: total('tests'), failures: total('failures'), flaky: total('flaky') };
}

function resultOfCase(test: Element): Results {
  const failed = childrenNamed(test, 'failure', 'error').length > 0;
  const retried = childrenNamed(test, 'flakyFailure', 'flakyError', 'rerunFailure', 'rerunError', 'rerun').length > 0;
  const flaky = !failed && (retried || test.attributes.flaky === 'true');
  return { runtime: numberIn(test, 'time') ?? 0, tests: 1, failures: Number(failed), flaky: Number(flaky) };
}

/** Cases are counted, since runners' totals disagree on retries and on nested suites. */
function resultsOfSuite(suite: Element): Results {
  const parts = [
    ...childrenNamed(suite, 'testcase').map(resultOfCase),
    ...childrenNamed(suite, 'testsuite', 'testsuites').map(resultsOfSuite),
  ];
  const said = (name: string): number => numberIn(suite, name) ?? 0;
  const results =
    parts.length > 0
      ? addUp(parts)
      : { runtime: 0, tests: said('tests'), failures: said('failures') + said('errors'), flaky: said('flakes') };
  return {
    ...results,
    // The suite's own time has its set-up in it, and counts parallel tests once.
    runtime: said('time') || results.runtime,
    // A suite that could not load has an error and no case.
    failures: results.failures || childrenNamed(suite, 'failure', 'error').length,
  };
}

function coverageIn(element: Element | undefined, covered: string, lines: string): Coverage | null {
  const total = element && numberIn(element, lines);
  return element && total !== undefined ? { covered: numberIn(element, covered) ?? 0, lines: total } : null;
}

function readXml(root: Element): Report | null {
  if (root.name === 'testsuites' || root.name === 'testsuite') return resultsOfSuite(root);
  if (root.name === 'report') {
    const jacoco = childrenNamed(root, 'counter').find(({ attributes }) => attributes.type === 'LINE');
    const counted = coverageIn(jacoco, 'covered', 'missed');
    return counted && { covered: counted.covered, lines: counted.covered + counted.lines };
  }
  if (root.name !== 'coverage') return null;
  const clover = childrenNamed(root, 'project').flatMap((project) => childrenNamed(project, 'metrics'))[0];
  const rate = numberIn(root, 'line-rate');
  return (
    coverageIn(root, 'lines-covered', 'lines-valid') ??
    coverageIn(clover, 'coveredstatements', 'statements') ??
    (rate === undefined ? null : { covered: rate, lines: 1 })
  );
}

const amount = z.number().min(0);
const jsonCoverage = z.union([
  z
    .object({ total: z.object({ lines: z.object({ covered: amount, total: amount }) }) })
    .transform(({ total: { lines } }) => ({ covered: lines.covered, lines: lines.total })),
  z
    .object({ totals: z.object({ covered_lines: amount, num_statements: amount }) })
    .transform(({ totals }) => ({ covered: totals.covered_lines, lines: totals.num_statements })),
  z
    .object({ total: z.object({ lines: z.object({ pct: amount }) }) })
    .transform(({ total }) => ({ covered: total.lines.pct, lines: 100 })),
  z
    .object({ totals: z.object({ percent_covered: amount }) })
    .transform(({ totals }) => ({ covered: totals.percent_covered, lines: 100 })),
]);

function readLcov(text: string): Coverage {
  if (!text.endsWith('end_of_record')) throw new Error('it ends inside a record, so it was cut short');
  const hits = Array.from(text.matchAll(/^DA:\d+,(\d+)/gm), ([, times]) => Number(times));
  if (hits.length > 0) return { covered: hits.filter(Boolean).length, lines: hits.length };
  const total = (pattern: RegExp): number => sum([...text.matchAll(pattern)], ([, lines]) => Number(lines));
  return { covered: total(/^LH:(\d+)/gm), lines: total(/^LF:(\d+)/gm) };
}

/** Reads a report. Returns null for a file of another kind, and throws for one that is broken. */
export function readReport(content: string): Report | null {
  const text = content.trim();
  if (!text) throw new Error('it is empty');
  if (text.startsWith('<')) return readXml(parseXml(text));
  if (text.startsWith('{')) return jsonCoverage.safeParse(JSON.parse(text)).data ?? null;
  return /^SF:/m.test(text) ? readLcov(text) : null;
}

export function metricsOf(reports: Report[]): TestMetrics {
  const results = reports.filter((report) => 'tests' in report);
  const coverages = reports.filter((report) => 'lines' in report);
  const total = results.length > 0 ? addUp(results) : null;
  const lines = sum(coverages, (each) => each.lines);
  return {
    runtime: total && Number(total.runtime.toFixed(3)),
    coverage: lines > 0 ? Number(((100 * sum(coverages, (each) => each.covered)) / lines).toFixed(2)) : null,
    test_count: total?.tests ?? null,
    failures: total?.failures ?? null,
    flaky: total?.flaky ?? null,
  };
}
