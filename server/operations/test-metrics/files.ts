// The files that `earshot metrics` is given.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { testMetrics, type TestMetrics } from '../../../shared/contract/test-metrics.ts';
import { messageOf, Problem } from '../../../shared/platform/problem.ts';
import { decodeText } from '../../../shared/platform/text/decode.ts';
import { checked } from '../../platform/http/route.ts';
import { isBlank } from './compare.ts';
import { metricsOf, readReport, type Report } from './reports.ts';

const MAX_FILE_BYTES = 200 * 2 ** 20;
const REPORT_NAME = /(\.xml|coverage(-summary)?\.json|\.info|\.lcov)$/i;
const FORMATS = 'JUnit, Cobertura, JaCoCo, Clover, LCOV, or a JSON summary from Istanbul or coverage.py';

function readWith<Value>(file: string, read: (text: string) => Value): Value {
  try {
    if (!existsSync(file)) throw new Error('there is no such file');
    if (statSync(file).size > MAX_FILE_BYTES) throw new Error('it is over 200 MB');
    return read(decodeText(readFileSync(file)));
  } catch (error) {
    const cause = error instanceof SyntaxError ? `it is not valid JSON (${error.message})` : messageOf(error);
    throw new Problem('unreadable-report', `Cannot use ${file}: ${cause.replace(/\.$/, '')}.`);
  }
}

/** A file that is named must be a report. In a folder, files of other kinds are passed over. */
export function collectMetrics(paths: string[]): TestMetrics {
  // Reports are keyed by real path, so that a file named twice counts once.
  const reports = new Map<string, Report>();
  for (const path of paths) {
    const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
    const inside = isFolder && readdirSync(path, { recursive: true, encoding: 'utf8' });
    for (const file of inside
      ? inside.filter((name) => REPORT_NAME.test(name)).map((name) => join(path, name))
      : [path]) {
      readWith(file, (text) => {
        const report = readReport(text);
        if (report) reports.set(realpathSync(file), report);
        else if (!isFolder) throw new Error(`it is not a report in ${FORMATS}`);
      });
    }
  }
  if (reports.size === 0) throw new Problem('no-reports', `${paths.join(', ')} holds no report in ${FORMATS}.`);
  return metricsOf([...reports.values()]);
}

function parseMetrics(text: string): TestMetrics | null {
  const metrics = checked(testMetrics, JSON.parse(text.trim() || 'null') ?? {}, 'content');
  return isBlank(metrics) ? null : metrics;
}

export function readCurrent(file: string): TestMetrics {
  return readWith(file, (text) => {
    const metrics = parseMetrics(text);
    if (!metrics) throw new Error('it has none of runtime, coverage, test_count, failures and flaky');
    return metrics;
  });
}

/** A repository's first run has no baseline, and a broken one must not fail the run that would replace it. */
export function readBaseline(file: string | undefined): { baseline: TestMetrics | null; notes: string[] } {
  const without = (cause: string): { baseline: null; notes: string[] } => ({
    baseline: null,
    notes: [`${cause} Runtime and coverage were not compared.`],
  });
  if (!file || !existsSync(file)) return without('There is no baseline yet.');
  try {
    const baseline = readWith(file, parseMetrics);
    return baseline ? { baseline, notes: [] } : without('The baseline is empty.');
  } catch (error) {
    return without(`The baseline is unreadable. ${messageOf(error)}`);
  }
}
