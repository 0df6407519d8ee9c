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

const capabilitiesSchema = z.object({
  /** The version is null until the stack has answered once. */
  version: z.string().nullable(),
  jobs: z.boolean(),
  feeds: z.boolean(),
  config: z.boolean(),
  hasIndex: z.boolean(),
});
export type Capabilities = z.infer<typeof capabilitiesSchema>;

const lastCapabilities = storedValue('stack-traits', capabilitiesSchema);

interface Diagnosis {
  capabilities: Capabilities;
  problem: StackStatus['problem'];
  probedAt: number;
  thoroughAt: number;
  thoroughFor: string | null;
}

/** The latest diagnosis. A sleeping stack's capabilities are remembered, so that screens keep their shape. */
export const diagnosisOf = perRelay(({ db }): Diagnosis => ({
  capabilities: lastCapabilities.read(db) ?? { version: null, jobs: true, feeds: true, config: true, hasIndex: false },
  problem: null,
  probedAt: -Infinity,
  thoroughAt: -Infinity,
  thoroughFor: null,
}));

/** A version such as `2.7.0.dev0` is not semver, so only its first two numbers count. */
export function isAtLeast27({ version }: Capabilities): boolean {
  const [major = 0, minor = 0] = version?.split('.').map((part) => parseInt(part)) ?? [];
  return major > 2 || (major === 2 && minor >= 7);
}

export function updateCapabilities(relay: Relay, change: Partial<Capabilities>): Capabilities {
  const diagnosis = diagnosisOf(relay);
  const capabilities = { ...diagnosis.capabilities, ...change };
  if (JSON.stringify(capabilities) !== JSON.stringify(diagnosis.capabilities) && !relay.stopping.aborted) {
    diagnosis.capabilities = lastCapabilities.write(relay.db, capabilities);
    publishStatus(relay);
  }
  return capabilities;
}

export function statusOf(relay: Relay): StackStatus {
  const { capabilities, problem } = diagnosisOf(relay);
  return {
    label: `podcast_scraper ${capabilities.version ?? ''}`.trim(),
    problem,
    can: {
      runFeed: capabilities.jobs && (isAtLeast27(capabilities) || (capabilities.feeds && capabilities.config)),
      runAllFeeds: capabilities.jobs,
      runSample: false,
      pauseAtBudget: false,
      removeEpisodes: false,
      useModels: false,
      listen: false,
      proxy: true,
      semanticSearch: capabilities.hasIndex,
    },
  };
}

/** Asks for the version and the flags now. Nothing may be posted on an older answer: the server may have been replaced. */
export async function readCapabilities(relay: Relay): Promise<Capabilities> {
  const ask = { route: '/api/health', maxBytes: 2 ** 20 };
  const reply = await send(relay, ask);
  if (reply.status === 404) throw notAStack(relay, 'it has no /api/health');
  if (reply.status !== 200) throw refusalOf(relay, ask, reply);
  const { data } = healthReply.safeParse(jsonOf(reply.bytes));
  if (!data) throw notAStack(relay, 'its /api/health names no version, as 2.6.1 and later do');
  const { code_version: version, jobs_api: jobs, feeds_api: feeds, operator_config_api: config } = data;
  return updateCapabilities(relay, { version, jobs, feeds, config });
}

export async function checkPath(relay: Relay, path: string): Promise<void> {
  await call(relay, { route: '/api/corpus/episodes', query: { path, limit: 1 } }, episodesReply);
}

async function examine(relay: Relay): Promise<void> {
  const diagnosis = diagnosisOf(relay);
  const { path, identity } = corpusLocation(relay);
  const capabilities = await readCapabilities(relay);
  if (diagnosis.thoroughFor !== identity || performance.now() - diagnosis.thoroughAt > THOROUGH_EVERY_MS) {
    // The health route says that the read routes exist even when they do not, and says nothing of the path or the
    // index.
    await checkPath(relay, path);
    const index = await optional(call(relay, { route: '/api/index/stats', query: { path } }, indexReply));
    updateCapabilities(relay, { hasIndex: index?.available ?? false });
    Object.assign(diagnosis, { thoroughFor: identity, thoroughAt: performance.now() });
  }
  // Nor does the health route reveal whether an operator key is needed.
  if (capabilities.jobs) await call(relay, { route: '/api/jobs', query: { path } }, jobsReply);
}

const proberOf = perRelay((relay) =>
  shareRun(async () => {
    const diagnosis = diagnosisOf(relay);
    try {
      await examine(relay);
      diagnosis.problem = null;
    } catch (error) {
      diagnosis.problem = { code: error instanceof Problem ? error.code : 'internal', detail: messageOf(error) };
      if (diagnosis.problem.code !== 'stack-wrong-key') diagnosis.thoroughFor = null;
    }
    diagnosis.probedAt = performance.now();
    try {
      publishStatus(relay);
    } catch (error) {
      relay.log.warn({ err: error }, 'cannot store the status of the stack');
    }
    return statusOf(relay);
  }),
);

export const probe = (relay: Relay): Promise<StackStatus> => proberOf(relay)();
