import { afterEach, describe, expect, test, vi } from 'vitest';
import { adoptJob } from '../../../server/corpus/jobs/jobs.ts';
import { attachStack, stackOf } from '../../../server/corpus/stack/current.ts';
import type { Relay } from '../../../server/platform/relay/relay.ts';
import { allRecords } from '../../../server/platform/sync/records.ts';
import { waitForBudget } from '../../../server/understanding/budget/budget.ts';
import { recordCost, spentToday } from '../../../server/understanding/budget/costs.ts';
import { openRelay } from '../../support/in-process.ts';
import { startJobGate, zoneAtMidday } from '../../support/job-gate.ts';
import { startPublisher } from '../../support/publisher.ts';
import { spawnRelay } from '../../support/relay.ts';

afterEach(() => void vi.useRealTimers());

const spend = (relay: Relay, id: string, usd: number | null, jobId: string | null = null) =>
  recordCost(relay, { id, at: new Date().toISOString(), usd, jobId, feedId: null });

/** Makes the relay's stack one that cannot pause, as a remote one is, and whose jobs do nothing. */
function withoutPausing(relay: Relay, usdEach: number | null) {
  const stack = stackOf(relay);
  attachStack(relay, {
    ...stack,
    status: () => ({ ...stack.status(), can: { ...stack.status().can, pauseAtBudget: false, runSample: false } }),
    estimate: ({ length }) => usdEach && usdEach * length,
    runJob: async () => ({ state: 'succeeded', added: 0, error: null, notice: null }),
  });
}

describe('the ledger', () => {
  test("raises each cost event once a day, and the day is the operator's", async () => {
    const { relay } = await openRelay({ EARSHOT_TIME_ZONE: 'Asia/Tokyo' });
    const raised = () =>
      allRecords(relay, 'events')
        .map(({ type }) => type)
        .sort();
    vi.useFakeTimers({ toFake: ['Date'], now: new Date('2026-03-01T14:00:00Z') });
    for (let call = 1; call <= 7; call++) spend(relay, `call ${call}`, 0.1);
    expect(raised()).toEqual([]);
    for (const call of [8, 9, 10, 10]) spend(relay, `call ${call}`, 0.1);
    expect([spentToday(relay), raised()]).toEqual([1, ['cost.warning']]);
    for (const call of [11, 12]) spend(relay, `call ${call}`, 0.1);
    expect(raised()).toEqual(['cost.exceeded', 'cost.warning']);

    // The same day in UTC, and the next in Tokyo.
    vi.setSystemTime(new Date('2026-03-01T15:00:00Z'));
    expect(spentToday(relay)).toBe(0);
    recordCost(relay, { id: 'history', at: '2026-02-01T00:00:00Z', usd: 50, jobId: null, feedId: null });
    spend(relay, 'call 13', 0.8);
    expect(raised()).toEqual(['cost.exceeded', 'cost.warning', 'cost.warning']);
    expect(Object.fromEntries(allRecords(relay, 'costs').map(({ day, usd }) => [day, usd]))).toEqual({
      '2026-02-01': 50,
      '2026-03-01': 1.2,
      '2026-03-02': 0.8,
    });
  });

  test('moves a cost to its job once that is known, and keeps unknown apart from free', async () => {
    const { relay, api, request, jobEnded } = await openRelay({ EARSHOT_TIME_ZONE: zoneAtMidday() });
    withoutPausing(relay, null);
    const adopt = () => adoptJob(relay, { key: 'theirs', title: 'Started elsewhere', quiet: true });
    const { id } = adopt();
    expect(adopt().id).toBe(id);
    await jobEnded(id);
    spend(relay, 'silent run', null, id);
    expect(await api('GET', `/api/jobs/${id}`)).toMatchObject({ costUsd: null });
    spend(relay, 'run', 0.25);
    spend(relay, 'run', 0.25, id);
    expect(await api('GET', `/api/jobs/${id}`)).toMatchObject({ costUsd: 0.25 });
    expect(allRecords(relay, 'costs')).toMatchObject([{ usd: 0.25, jobId: id }]);
    expect(allRecords(relay, 'events')).toEqual([]);
    expect((await request('POST', `/api/jobs/${id}/retry`)).status).toBe(409);
  });
});

describe('at the budget', () => {
  test('a job pauses before its next paid call, asks once, stays paused through a kill, and goes on when told', async () => {
    const [gate, publisher] = await Promise.all([startJobGate({ usdEach: 0.6 }), startPublisher()]);
    const relay = await spawnRelay({
      ...gate.environment,
      EARSHOT_EPISODES_AT_ONCE: '1',
      EARSHOT_TIME_ZONE: zoneAtMidday(),
    });
    const { id } = await relay.api('POST', '/api/jobs', { input: publisher.publish(4) });
    const timesPaused = async () =>
      (await relay.api('GET', `/api/jobs/${id}/log`)).text.match(/Waiting at the/g)?.length;
    await expect.poll(timesPaused).toBe(1);
    await relay.kill();
    await relay.start();
    await expect.poll(timesPaused).toBe(2);
    expect(await relay.api('GET', `/api/jobs/${id}`)).toMatchObject({
      state: 'running',
      paused: true,
      done: 2,
      costUsd: 1.2,
    });
    expect(gate.requests).toHaveLength(2);
    expect((await relay.synced('events')).filter(({ type }) => type === 'job.stalled')).toMatchObject([
      { title: 'Field Notes is paused at the daily budget', link: `/activity/jobs/${id}` },
    ]);

    await relay.api('POST', '/api/budget/go-on');
    expect(await relay.jobEnded(id)).toMatchObject({ state: 'succeeded', paused: false, added: 4, costUsd: 2.4 });
    expect(await relay.synced('facts')).toContainEqual(
      expect.objectContaining({
        value: expect.objectContaining({ can: expect.objectContaining({ semanticSearch: true }) }),
      }),
    );
    expect(await relay.api('GET', '/api/budget')).toMatchObject({ dailyUsd: 1, spentUsd: 2.4 });
    expect(gate.requests).toHaveLength(4);
  });

  test('waiting ends on a cancel or a new day, and going on lasts only for its day', async () => {
    const { relay, api } = await openRelay();
    vi.useFakeTimers({ toFake: ['Date'], now: new Date('2026-03-01T12:00:00Z') });
    await api('POST', '/api/budget/go-on');
    vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout'], now: new Date('2026-03-02T23:59:50Z') });
    spend(relay, 'all of it', 1);
    const heard: boolean[] = [];
    const cancel = new AbortController();
    const cancelled = waitForBudget(relay, cancel.signal, (waiting) => heard.push(waiting));
    const patient = waitForBudget(relay, new AbortController().signal, (waiting) => heard.push(waiting));
    cancel.abort(new Error('Cancelled'));
    await expect(cancelled).rejects.toThrow('Cancelled');
    expect(heard).toEqual([true, true, false]);
    await vi.advanceTimersByTimeAsync(30_000);
    await patient;
    expect(heard).toEqual([true, true, false, false]);
  });

  test('a stack that cannot pause asks first, stores nothing, and starts under the same key once agreed', async () => {
    const [opened, publisher] = await Promise.all([openRelay({ EARSHOT_TIME_ZONE: zoneAtMidday() }), startPublisher()]);
    const { relay, request, api, synced } = opened;
    withoutPausing(relay, 0.1);
    spend(relay, 'earlier', 0.7);
    const [input, key] = [publisher.publish(5), { 'Idempotency-Key': 'one' }];
    const asked = await request('POST', '/api/jobs', { input }, key);
    expect(await asked.json()).toMatchObject({
      status: 409,
      code: 'over-budget',
      detail: expect.stringContaining("$0.70 of today's $1.00 is spent, and this job would cost about $0.50"),
    });
    expect([await synced('jobs'), await synced('subscriptions')]).toEqual([[], []]);

    await api('POST', '/api/jobs', { input, overBudget: true }, key);
    await api('POST', '/api/jobs', { input, maxEpisodes: 2 });
    expect(await synced('jobs')).toHaveLength(2);
    expect(await (await request('POST', '/api/jobs', { sample: true })).json()).toMatchObject({
      code: 'sample-unavailable',
    });
  });
});
