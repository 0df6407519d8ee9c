import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Command } from 'commander';
import { alertsFor, regressionEvent, thresholdsWith } from '../../operations/test-metrics/compare.ts';
import { markdownOf, type Comparison } from '../../operations/test-metrics/markdown.ts';
import { githubOf, githubRepo } from '../../platform/github/client.ts';
import { askRelay } from '../../platform/relay/client.ts';
import { parseSettings } from '../../platform/settings/parse.ts';
import { wholeNumber } from './add.ts';
import { asHookSender, attempt, postToChat, workflowRun } from './announce.ts';
import { print } from './terminal.ts';

async function collect(
  named: string[],
  options: { junit?: string[]; coverage?: string[]; out?: string },
): Promise<void> {
  const { collectMetrics } = await import('../../operations/test-metrics/files.ts');
  const paths = [...named, ...(options.junit ?? []), ...(options.coverage ?? [])];
  const json = JSON.stringify(collectMetrics(paths.length > 0 ? paths : ['reports']), null, 2);
  if (!options.out) return print(json);
  mkdirSync(dirname(options.out), { recursive: true });
  writeFileSync(options.out, `${json}\n`);
}

async function commentOn(pull: number, comparison: Comparison): Promise<void> {
  const settings = parseSettings();
  const [github, repo] = [githubOf(settings, { patienceMs: 120_000 }), githubRepo(settings)];
  if (!github || !repo) throw new Error('Set GITHUB_TOKEN and GITHUB_REPOSITORY.');
  const { upsertComment } = await import('../../platform/github/comments.ts');
  await upsertComment(github, repo, pull, 'test-metrics', markdownOf(comparison));
}

async function notify({ current, baseline, alerts }: Comparison): Promise<void> {
  const settings = parseSettings();
  const { METRICS_WEBHOOK_URL: chat, METRICS_WEBHOOK_TYPE: kind, EARSHOT_URL: relay } = settings;
  const [repository, link] = [githubRepo(settings) ?? null, workflowRun()?.link];
  const errors = alerts.filter(({ severity }) => severity === 'error');
  if (chat && errors.length > 0) {
    await attempt('tell the chat', () =>
      postToChat(chat, kind, { ...regressionEvent({ repository, alerts: errors }), link }),
    );
  }
  const { GITHUB_REF_NAME: branch, GITHUB_SHA: commit } = process.env;
  const report = { current, baseline, alerts, repository, branch, commit, link };
  if (relay)
    await attempt('tell the relay', () =>
      askRelay(asHookSender(settings, relay), 'POST /hooks/metrics', { body: report }),
    );
}

interface CompareOptions {
  current: string;
  baseline?: string;
  json?: true;
  threshold?: string[];
  comment?: number;
  notify?: boolean;
}

/** Whoever sets the chat's address expects to hear from it, but not about a pull request or a side branch. */
function notifiesUnasked({ comment }: CompareOptions): boolean {
  const { METRICS_WEBHOOK_URL: chat, GITHUB_REF_NAME: branch } = process.env;
  return Boolean(chat?.trim()) && !comment && ['main', 'master'].includes(branch || 'main');
}

async function compare(options: CompareOptions): Promise<void> {
  const { readBaseline, readCurrent } = await import('../../operations/test-metrics/files.ts');
  const thresholds = thresholdsWith(options.threshold ?? []);
  const current = readCurrent(options.current);
  const { baseline, notes } = readBaseline(options.baseline);
  const comparison = { alerts: alertsFor(current, baseline, thresholds), notes, current, baseline };
  print(options.json ? JSON.stringify(comparison, null, 2) : markdownOf(comparison));
  const pull = options.comment;
  if (pull) await attempt('comment on the pull request', () => commentOn(pull, comparison));
  if (options.notify ?? notifiesUnasked(options)) await attempt('send the results', () => notify(comparison));
}

export const metricsCommand = new Command('metrics').description(
  "Watch any repository's test runtime, coverage, failures and flakiness",
);

metricsCommand
  .command('collect')
  .description('Print {runtime, coverage, test_count, failures, flaky} from JUnit and coverage reports')
  .argument('[reports...]', 'report files, or folders of them (default: reports)')
  .option('--junit <files...>', 'more JUnit reports')
  .option('--coverage <files...>', 'more coverage reports')
  .option('-o, --out <file>', 'write to this file')
  .action(collect);

metricsCommand
  .command('compare')
  .description('Print a Markdown table with alerts and recommendations; alerts never fail the command')
  .requiredOption('--current <file>', "this run's metrics")
  .option('--baseline <file>', 'earlier metrics; a missing or empty file is only noted')
  .option('--json', 'print {alerts: [{metric, severity, message}]}')
  .option('--threshold <changes...>', 'such as runtime.warning=15 or flaky.error=off')
  .option('--comment <number>', 'keep one comment with the table on this pull request', wholeNumber)
  .option('--notify', 'send errors to METRICS_WEBHOOK_URL, and the results to the relay at EARSHOT_URL')
  .option('--no-notify', 'send nothing; by default it sends on main or master once METRICS_WEBHOOK_URL is set')
  .action(compare);
