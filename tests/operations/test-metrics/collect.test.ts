import { join } from 'node:path';
import { expect, test } from 'vitest';
import { collectMetrics } from '../../../server/operations/test-metrics/files.ts';
import { temporaryFolder } from '../../support/clean-up.ts';
import { fill } from '../backup/archives.ts';

const collect = (content: string | Buffer) =>
  collectMetrics([join(fill(temporaryFolder(), { report: content }), 'report')]);

const JUNIT = `<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="99" time="12.5"><testsuite name="a &amp; b" time="20">
  <testcase name="passes" time="1"><system-out><![CDATA[<failure> in a log]]></system-out></testcase>
  <testcase name="fails" time="1"><failure message="1 > 2"/><rerunFailure/></testcase>
  <testcase name="passes on retry"><flakyFailure/><flakyError/></testcase>
  <testsuite><testcase name="throws"><error/></testcase><testcase name="is skipped"><skipped/></testcase></testsuite>
  <!-- <testcase name="commented out"/> -->
</testsuite><testsuite name="cannot load"><error/></testsuite></testsuites>`;

test('JUnit cases are counted once each, in UTF-8 or as PowerShell saves them', () => {
  const expected = { runtime: 12.5, coverage: null, test_count: 5, failures: 3, flaky: 1 };
  expect(collect(JUNIT)).toEqual(expected);
  expect(collect(Buffer.from(`\uFEFF${JUNIT.replaceAll('\n', '\r\n')}`, 'utf16le'))).toEqual(expected);
});

test.for([
  ['<testsuite time="1,234.5"><testcase/></testsuite>', { runtime: 1234.5, test_count: 1 }],
  ['<testsuite><testcase time="0,25"/><testcase time="1e-1"/></testsuite>', { runtime: 0.35, test_count: 2 }],
  ['<testsuite tests="7" failures="1" errors="2" time="3"/><testsuite tests="1"/>', { test_count: 8, failures: 3 }],
  ['{"total":{"lines":{"total":8,"covered":7,"pct":87.5}}}', { coverage: 87.5, test_count: null }],
  ['{"total":{"lines":{"pct":87.5}}}', { coverage: 87.5 }],
  ['{"totals":{"percent_covered":12.5}}', { coverage: 12.5 }],
  ['{"totals":{"num_statements":3,"covered_lines":2}}', { coverage: 66.67 }],
  ['<!DOCTYPE coverage SYSTEM "c.dtd"><coverage line-rate="0.815"/>', { coverage: 81.5 }],
  ['<coverage><project><metrics statements="10" coveredstatements="4"/></project></coverage>', { coverage: 40 }],
  [
    '<report><package><counter type="LINE" missed="9" covered="0"/></package><counter type="LINE" missed="1" covered="3"/></report>',
    { coverage: 75 },
  ],
  ['TN:\r\nSF:a.js\r\nDA:1,2\r\nDA:2,0\r\nend_of_record\r\n', { coverage: 50 }],
] as const)('%s is read', ([report, expected]) => {
  expect(collect(report)).toMatchObject(expected);
});

test.for([
  [JUNIT.slice(0, 400), 'cut short'],
  ['SF:a.js\nDA:1,2', 'cut short'],
  ['', 'it is empty'],
  ['{"total":', 'not valid JSON'],
  ['<html><body>Not found</body></html>', 'not a report'],
  ['<testsuite><testcase time="soon"/></testsuite>', 'time="soon"'],
  ['<testsuite>'.repeat(100_000), 'nested over 200'],
])('broken report %# is refused with its cause', ([report, cause]) => {
  expect(() => collect(report!)).toThrow(cause);
});

test("a folder's reports are added up by their size, each once, and its other files are passed over", () => {
  const folder = fill(temporaryFolder(), {
    'vitest.xml': JUNIT,
    'playwright.xml': '<testsuites time="7.5"><testsuite><testcase/></testsuite></testsuites>',
    'pom.xml': '<project/>',
    'a/coverage-summary.json': '{"total":{"lines":{"total":90,"covered":90}}}',
    'b/coverage.xml': '<coverage line-rate="0" lines-covered="0" lines-valid="10"/>',
  });
  expect(collectMetrics([folder, join(folder, 'vitest.xml')])).toEqual({
    runtime: 20,
    coverage: 90,
    test_count: 6,
    failures: 3,
    flaky: 1,
  });
});
