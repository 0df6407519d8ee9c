import { addChannel } from '../../support/chat-services.ts';
import { until } from '../../support/loopback.ts';
import { servePushService } from '../../support/push-service.ts';
import type { Visit } from './visit.ts';

const KINDS = ['slack', 'discord', 'ntfy', 'home-assistant', 'webhook'] as const;
const ELSEWHERE = 'https://ci.example/runs/1';

/** Each kind of channel and a push subscription get a bare event, a full one and a job's. */
export async function tourChannels({ client, call, note }: Visit) {
  const settled = () => until(async () => (await client.list('/api/deliveries?state=pending')).length === 0);
  const push = await servePushService();
  await call('GET', '/api/push/key');
  const subscription = await call('POST', '/api/push/subscriptions', push.subscribe());
  const channels = [];
  for (const kind of KINDS)
    channels.push({
      kind,
      service: await addChannel({ api: call }, kind, kind === 'ntfy' ? { types: ['custom', 'job.succeeded'] } : {}),
    });
  await call('GET', '/api/channels');
  await call('GET', '/api/push/subscriptions');

  await call('POST', '/hooks/event', { title: 'Bare' });
  await settled();
  await call('POST', '/api/events', { title: 'Full', body: 'More', severity: 'error', link: ELSEWHERE, group: 'ci' });
  await settled();
  await client.jobEnded((await client.api('POST', '/api/jobs', { sample: true })).id);
  await until(() => push.pushes.length === 3);
  await settled();
  for (const { kind, service } of channels) for (const body of service.messages) note(`channel ${kind}`, body);
  for (const { payload } of push.pushes) note('push', payload);

  const { service: webhook } = channels.at(-1)!;
  await call('POST', `/api/channels/${webhook.id}/test`);
  await call('POST', `/api/push/subscriptions/${subscription.id}/test`);
  const filter = { types: ['custom'], minSeverity: 'warning' };
  const shown = new Date().toISOString();
  await call('PATCH', `/api/push/subscriptions/${subscription.id}`, { ...filter, permission: 'granted', shown });
  await call('POST', '/api/push/subscriptions', { ...push.subscribe(), installed: true });
  await call('PATCH', `/api/channels/${webhook.id}`, filter);

  const [delivery] = (await call('GET', `/api/deliveries?channelId=${webhook.id}&limit=1`)).items;
  await call('POST', `/api/deliveries/${delivery.id}/replay`);
  await settled();
  await call('POST', '/api/deliveries/replay', {});
  await call('GET', '/api/deliveries');
  await call('PATCH', `/api/channels/${webhook.id}`, { paused: true });
  for (const { id } of (await call('GET', '/api/channels')).items) await call('DELETE', `/api/channels/${id}`);
  for (const { id } of (await call('GET', '/api/push/subscriptions')).items)
    await call('DELETE', `/api/push/subscriptions/${id}`);
}

export async function tourSilence({ call }: Visit) {
  for (const hours of [{ from: '22:00', to: '07:00' }, null]) {
    await call('PUT', '/api/quiet-hours', { hours });
    await call('GET', '/api/quiet-hours');
  }
  await call('POST', '/api/mutes', { type: 'ci.failed', until: null });
  await call('POST', '/api/mutes', { feedId: 'show:1', until: new Date(Date.now() + 86_400_000).toISOString() });
  for (const { id } of (await call('GET', '/api/mutes')).items) await call('DELETE', `/api/mutes/${id}`);
  const [event] = (await call('GET', '/api/events?limit=1')).items;
  await call('POST', '/api/events/read', { ids: [event.id] });
}

export async function tourHooks({ call }: Visit) {
  await call('GET', '/api/hooks');
  await call('POST', '/hooks/event', { title: 'Linked', link: ELSEWHERE });
  await call('POST', '/api/events', { title: 'Bare' });
  for (const sender of ['alertmanager', 'grafana'])
    await call('POST', `/hooks/${sender}`, { alerts: [{ status: 'firing', labels: { alertname: sender } }] });
  const run = {
    id: 1,
    run_attempt: 1,
    name: 'ci',
    head_branch: 'main',
    status: 'completed',
    conclusion: 'failure',
    html_url: ELSEWHERE,
    updated_at: new Date().toISOString(),
  };
  const hook = { workflow_run: run, repository: { full_name: 'ada/earshot', default_branch: 'main' } };
  await call('POST', '/hooks/github', hook, { 'x-github-event': 'workflow_run' });

  const metrics = { runtime: 10, coverage: 90, test_count: 100, failures: 0, flaky: 0 };
  const origin = { repository: 'ada/earshot', branch: 'main', commit: 'abc123', link: ELSEWHERE };
  await call('POST', '/hooks/metrics', { test_count: 1 });
  await call('POST', '/hooks/metrics', { current: { ...metrics, coverage: 50 }, baseline: metrics, ...origin });
}
