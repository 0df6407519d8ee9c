// A real relay connected to the stand-in stack.
import { ServerResponse, type IncomingMessage } from 'node:http';
import { openRelay } from '../../support/in-process.ts';
import { until } from '../../support/loopback.ts';
import { clientOf, type Environment } from '../../support/relay.ts';
import type { StandInStack } from '../../support/stack/server.ts';

/** Jobs are looked at often. The mirror is only refreshed by a job's end or by the test. */
export const settingsFor = (stack: StandInStack, more: Environment = {}): Environment => ({
  EARSHOT_STACK_URL: stack.url,
  EARSHOT_STACK_POLL_SECONDS: '0.1',
  EARSHOT_MIRROR_SECONDS: '3600',
  EARSHOT_DAILY_BUDGET_USD: '1000',
  ...more,
});

export function helpersFor({ api, list, request }: ReturnType<typeof clientOf>) {
  return {
    mirror: (thorough = false) => api('POST', '/api/mirror', { thorough }),
    guids: async () => (await list('/api/episodes')).map(({ guid }) => guid as string).sort(),
    episode: async (guid: string) => {
      const { id } = (await list('/api/episodes')).find((episode) => episode.guid === guid);
      return api('GET', `/api/episodes/${id}`);
    },
    jobWhen: (id: string, test: (job: any) => unknown) =>
      until(async () => {
        const job = await api('GET', `/api/jobs/${id}`);
        return test(job) ? job : null;
      }),
    jobEvents: async () => (await list('/api/events')).filter(({ type }) => type.startsWith('job.')),
    refusal: async (...call: Parameters<typeof request>) => {
      const response = await request(...call);
      return { ...(await response.json()), status: response.status };
    },
  };
}

/** Resolves once the relay has had its first look, so that nothing of its start is still under way. */
export async function connect(stack: StandInStack, more: Environment = {}) {
  const looks = stack.asked(/runs\/summary/).length;
  const opened = await openRelay(settingsFor(stack, more));
  const relay = { ...opened, ...helpersFor(opened) };
  await until(() => stack.asked(/runs\/summary/).length > looks);
  await relay.mirror();
  return relay;
}

/** Takes a reply that the stack gives and nobody gets. */
export const nowhere = () => new ServerResponse({ method: 'POST' } as IncomingMessage);

export const RUN = 'feeds/rss_shows_1/run_20260101-000001';
export const LATER_RUN = 'feeds/rss_shows_1/run_20260102-000001';
