import { z } from 'zod';
import { pageQuery, pageThrough } from '../../platform/http/paging.ts';
import { route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { allRecords, getRecord } from '../../platform/sync/records.ts';
import { spentOnJob } from '../../understanding/budget/costs.ts';
import { stackOf } from '../stack/current.ts';
import { cancelJob, retryJob } from './jobs.ts';
import { readLog, scrubberOf } from './log.ts';
import { jobBody, requestJob } from './request-job.ts';
import { resumeJobs } from './runner.ts';
import { changeJob, jobOf, orderOf } from './store.ts';

function followCosts(relay: Relay): void {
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
    route({
      method: 'POST',
      path: '/api/jobs',
      summary: 'Start a job; a repeat under the same Idempotency-Key gives the same job',
      access: 'operator',
      body: jobBody,
      status: 202,
      handle: ({ relay, body, request }) => requestJob(relay, body, request.get('Idempotency-Key')),
    }),
    route({
      method: 'GET',
      path: '/api/jobs',
      summary: 'List jobs, newest first',
      access: 'viewer',
      query: pageQuery,
      handle: ({ relay, query }) =>
        pageThrough(allRecords(relay, 'jobs'), query, ({ createdAt, id }) => `${createdAt} ${id}`, 'descending'),
    }),
    route({
      method: 'GET',
      path: '/api/jobs/:id',
      summary: 'One job, with its progress and cost',
      access: 'viewer',
      handle: ({ relay, param }) => jobOf(relay, param('id')),
    }),
    route({
      method: 'GET',
      path: '/api/jobs/:id/log',
      summary: "The end of a job's log, as `{text}`",
      access: 'viewer',
      handle: async ({ relay, param }) => {
        const { order } = orderOf(relay, param('id'));
        const theirs = await stackOf(relay).readLog(order);
        const parts = [readLog(relay, order.jobId), theirs && scrubberOf(relay)(theirs)];
        return { text: parts.filter(Boolean).join('\n') };
      },
    }),
    route({
      method: 'POST',
      path: '/api/jobs/:id/cancel',
      summary: 'Stop a job; the episodes that it has added stay',
      access: 'operator',
      status: 202,
      handle: ({ relay, param }) => cancelJob(relay, param('id')),
    }),
    route({
      method: 'POST',
      path: '/api/jobs/:id/retry',
      summary: 'Start a new job on the terms of one that has ended; a repeat gives the same new job',
      access: 'operator',
      body: z.object({ overBudget: z.boolean().default(false) }),
      status: 202,
      handle: ({ relay, param, body }) => retryJob(relay, param('id'), body.overBudget),
    }),
  ],
};
