import { pageThrough } from '../../platform/http/paging.ts';
import { route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { allRecords, getRecord } from '../../platform/sync/records.ts';
import { spentOnJob } from '../../understanding/budget/costs.ts';
import { stackOf } from '../stack/current.ts';
import { cancelJob, pauseJob, retryJob } from './jobs.ts';
import { readLog, scrubberOf } from './log.ts';
import { requestJob } from './request-job.ts';
import { resumeJobs } from './runner.ts';
import { changeJob, jobOf, orderOf } from './store.ts';

function followCosts(relay: Pick<Relay, 'db' | 'signals'>): void {
  relay.signals.on('spent', (id) => {
    if (getRecord(relay, 'jobs', id)) changeJob(relay, id, { costUsd: spentOnJob(relay, id) });
  });
}

export const jobsFeature: Feature = {
  start: (relay) => {
    followCosts(relay);
    resumeJobs(relay);
  },
  routes: [
    route('POST /api/jobs', ({ relay, body, request }) => requestJob(relay, body, request.get('Idempotency-Key'))),
    route('GET /api/jobs', ({ relay, query }) =>
      pageThrough(allRecords(relay, 'jobs'), query, ({ createdAt, id }) => `${createdAt} ${id}`, 'descending'),
    ),
    route('GET /api/jobs/:id', ({ relay, param }) => jobOf(relay, param('id'))),
    route('GET /api/jobs/:id/log', async ({ relay, param }) => {
      const { order } = orderOf(relay, param('id'));
      const theirs = await stackOf(relay).readLog(order);
      const parts = [readLog(relay, order.jobId), theirs && scrubberOf(relay)(theirs)];
      return { text: parts.filter(Boolean).join('\n') };
    }),
    route('POST /api/jobs/:id/cancel', ({ relay, param }) => cancelJob(relay, param('id'))),
    route('POST /api/jobs/:id/pause', ({ relay, param }) => pauseJob(relay, param('id'), true)),
    route('POST /api/jobs/:id/resume', ({ relay, param }) => pauseJob(relay, param('id'), false)),
    route('POST /api/jobs/:id/retry', ({ relay, param, body }) => retryJob(relay, param('id'), body.overBudget)),
  ],
};
