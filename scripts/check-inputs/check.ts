import type { FeedPreview } from '../../shared/contract/previews.ts';
import type { TestRelay } from '../../tests/support/relay.ts';
import type { Site } from './site.ts';

export interface Bench {
  folder: string;
  site: Site;
  relay: TestRelay;
}

export interface Check {
  name: string;
  run(): Promise<[got: unknown, expected: unknown]>;
}

export type Part = (bench: Bench) => Check[];

/** Only the fields that `expected` has are compared, and a list must have its length. */
export function differences(got: unknown, expected: unknown, path = 'result'): string[] {
  const brief = (value: unknown): string => (JSON.stringify(value) ?? 'missing').slice(0, 160);
  const isWhole = typeof expected === 'object' && expected !== null && typeof got === 'object' && got !== null;
  if (!isWhole || (Array.isArray(expected) && expected.length !== (got as unknown[]).length)) {
    return got === expected ? [] : [`${path} is ${brief(got)}, not ${brief(expected)}`];
  }
  return Object.entries(expected).flatMap(([name, value]) =>
    differences((got as Record<string, unknown>)[name], value, `${path}.${name}`),
  );
}

export async function previewOf({ relay }: Bench, input: string): Promise<FeedPreview> {
  return (await relay.api('POST', '/api/previews', { input })).feeds[0];
}

/** Runs a job for all of a feed, and returns its show's id. */
export async function addAll({ relay }: Bench, input: string): Promise<string> {
  const job = await relay.runJob(input, 1000);
  if (job.state !== 'succeeded') throw new Error(`The job ${job.state}: ${job.error}`);
  return job.feedId;
}

export const removeShow = ({ relay }: Bench, id: string): Promise<unknown> =>
  relay.api('DELETE', `/api/feeds/${id}?episodes=remove`);
