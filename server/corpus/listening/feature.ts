import { isOver } from '../../../shared/corpus/job.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { repeat } from '../../platform/relay/relay.ts';
import { getRecord } from '../../platform/sync/records.ts';
import { stackOf } from '../stack/current.ts';
import { trimAudioCache } from './audio-cache.ts';
import { describeListener } from './speed.ts';

const DAY_MS = 86_400_000;

export const listeningFeature: Feature = {
  start(relay) {
    const trim = repeat(relay, 'trim the audio cache', DAY_MS, () => trimAudioCache(relay));
    relay.signals.on('record', (kind, id) => {
      const job = kind === 'jobs' && getRecord(relay, 'jobs', id);
      if (job && job.listening && isOver(job)) void trim();
    });
  },
  routes: [
    route('GET /api/listening', ({ relay }) => {
      const { can, label } = stackOf(relay).status();
      if (!can.listen) throw new Problem('stack-cannot-run', `${label} makes its own transcripts.`);
      return describeListener(relay);
    }),
  ],
};
