// What the stack is, what it can do, and why it cannot be used when it cannot.
import { z } from 'zod';
import type { StackStatus } from '../../../../shared/contract/stack.ts';
import { messageOf, Problem } from '../../../../shared/platform/problem.ts';
import { shareRun } from '../../../../shared/platform/share-run.ts';
import { perRelay, type Relay } from '../../../platform/relay/relay.ts';
import { storedValue } from '../../../platform/storage/values.ts';
import { jsonOf } from '../parse-artifact.ts';
import { publishStatus } from '../status.ts';
import { call, notAStack, optional, refusalOf } from './calls.ts';
import { corpusLocation } from './corpus-location.ts';
import { episodesReply, healthReply, indexReply, jobsReply } from './replies.ts';
import { send } from './wire.ts';

/** The checks that make a stack scan its corpus are repeated no sooner than this, while all is well. */
const THOROUGH_EVERY_MS = 1_800_000;

const traitsSchema = z.object({
  /** Null until the stack has answered once. */
  version: z.string().nullable(),
  jobs: z.boolean(),
  feeds: z.boolean(),
  config: z.boolean(),
  hasIndex: z.boolean(),
});
export type Traits = z.infer<typeof traitsSchema>;

const lastTraits = storedValue('stack-traits', traitsSchema);

interface Finding {
  traits: Traits;
  problem: StackStatus['problem'];
  probedAt: number;
  thoroughAt: number;
  thoroughFor: string | null;
}

/** What a sleeping stack could do is remembered, so that screens keep their shape. */
export const findingOf = perRelay(({ db }): Finding => ({
  traits: lastTraits.read(db) ?? { version: null, jobs: true, feeds: true, config: true, hasIndex: false },
  problem: null,
  probedAt: -Infinity,
  thoroughAt: -Infinity,
  thoroughFor: null,
}));

/** A version such as `2.7.0.dev0` is not semver, so only its first two numbers count. */
export function isAtLeast27({ version }: Traits): boolean {
  const [major = 0, minor = 0] = version?.split('.').map((part) => parseInt(part)) ?? [];
  return major > 2 || (major === 2 && minor >= 7);
}

export function noteTraits(relay: Relay, change: Partial<Traits>): Traits {
  const finding = findingOf(relay);
  const traits = { ...finding.traits, ...change };
  if (JSON.stringify(traits) !== JSON.stringify(finding.traits) && !relay.stopping.aborted) {
    finding.traits = lastTraits.write(relay.db, traits);
    publishStatus(relay);
  }
  return traits;
}

export function statusOf(relay: Relay): StackStatus {
  const { traits, problem } = findingOf(relay);
  return {
    label: `podcast_scraper ${traits.version ?? ''}`.trim(),
    problem,
    can: {
      runFeed: traits.jobs && (isAtLeast27(traits) || (traits.feeds && traits.config)),
      runAllFeeds: traits.jobs,
      runSample: false,
      pauseAtBudget: false,
      removeEpisodes: false,
      useModels: false,
      proxy: true,
      semanticSearch: traits.hasIndex,
    },
  };
}

/** Asks for the version and the flags now. Nothing may be posted on an older answer: the server may have been replaced. */
export async function readTraits(relay: Relay): Promise<Traits> {
  const ask = { route: '/api/health', maxBytes: 2 ** 20 };
  const reply = await send(relay, ask);
  if (reply.status === 404) throw notAStack(relay, 'it has no /api/health');
  if (reply.status !== 200) throw refusalOf(relay, ask, reply);
  const { data } = healthReply.safeParse(jsonOf(reply.bytes));
  if (!data) throw notAStack(relay, 'its /api/health names no version, as 2.6.1 and later do');
  const { code_version: version, jobs_api: jobs, feeds_api: feeds, operator_config_api: config } = data;
  return noteTraits(relay, { version, jobs, feeds, config });
}

export async function checkPath(relay: Relay, path: string): Promise<void> {
  await call(relay, { route: '/api/corpus/episodes', query: { path, limit: 1 } }, episodesReply);
}

async function examine(relay: Relay): Promise<void> {
  const finding = findingOf(relay);
  const { path, identity } = corpusLocation(relay);
  const traits = await readTraits(relay);
  if (finding.thoroughFor !== identity || performance.now() - finding.thoroughAt > THOROUGH_EVERY_MS) {
    // Health says that the read routes exist even when they do not, and nothing of the path or the index.
    await checkPath(relay, path);
    const index = await optional(call(relay, { route: '/api/index/stats', query: { path } }, indexReply));
    noteTraits(relay, { hasIndex: index?.available ?? false });
    Object.assign(finding, { thoroughFor: identity, thoroughAt: performance.now() });
  }
  // Nor does health reveal the operator guard.
  if (traits.jobs) await call(relay, { route: '/api/jobs', query: { path } }, jobsReply);
}

const proberOf = perRelay((relay) =>
  shareRun(async () => {
    const finding = findingOf(relay);
    try {
      await examine(relay);
      finding.problem = null;
    } catch (error) {
      finding.problem = { code: error instanceof Problem ? error.code : 'internal', detail: messageOf(error) };
      if (finding.problem.code !== 'stack-wrong-key') finding.thoroughFor = null;
    }
    finding.probedAt = performance.now();
    try {
      publishStatus(relay);
    } catch (error) {
      relay.log.warn({ err: error }, 'cannot store the status of the stack');
    }
    return statusOf(relay);
  }),
);

export const probe = (relay: Relay): Promise<StackStatus> => proberOf(relay)();
