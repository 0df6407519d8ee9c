import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readReport } from '../../../server/operations/test-metrics/reports.ts';
import { escapeXml } from '../../support/publisher.ts';

const MARKS = { passed: '', failed: '<failure/>', flaky: '<flakyFailure/>' };
const cases = fc.array(fc.record({ name: fc.string(), outcome: fc.constantFrom('passed', 'failed', 'flaky') }), {
  minLength: 1,
});

test('a report gives its counts whatever its tests are called, and no part of one passes for a whole', () => {
  fc.assert(
    fc.property(fc.array(cases, { minLength: 1 }), fc.nat(), (suites, cut) => {
      const inner = suites.map((suite) =>
        suite.map(({ name, outcome }) => `<testcase name="${escapeXml(name)}">${MARKS[outcome]}</testcase>`),
      );
      const xml = `<testsuites>${inner.map((each) => `<testsuite>${each.join('')}</testsuite>`).join('')}</testsuites>`;
      const count = (wanted: string) => suites.flat().filter(({ outcome }) => outcome === wanted).length;
      expect(readReport(xml)).toEqual({
        runtime: 0,
        tests: suites.flat().length,
        failures: count('failed'),
        flaky: count('flaky'),
      });
      expect(() => readReport(xml.slice(0, cut % (xml.length - 1)))).toThrow(/cut short|empty|no XML/);
    }),
  );
});
