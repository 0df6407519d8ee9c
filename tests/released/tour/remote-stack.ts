import { sendJson, until } from '../../support/loopback.ts';
import { startPublisher } from '../../support/publisher.ts';
import type { StandInStack } from '../../support/stack/server.ts';
import type { Visit } from './visit.ts';

async function tourSettings({ call, refused }: Visit, input: string) {
  const { id } = (await call('POST', '/api/remote/feeds', { input })).items.at(-1);
  await call('GET', '/api/remote/feeds');
  await call('PATCH', `/api/remote/feeds/${id}`, { maxEpisodes: 2, order: 'oldest' });
  await call('GET', '/api/remote/feeds');

  const { content, version } = await call('GET', '/api/remote/config');
  await call('PUT', '/api/remote/config', { content: `${content}timeout: 30\n`, version });
  await refused('PUT', '/api/remote/config', { content, version });
  await call('PUT', '/api/remote/profile', { profile: 'cloud_thin' });
  await call('GET', '/api/remote/config');
  await call('PUT', '/api/remote/profile', { profile: null });

  await call('PUT', '/api/remote/schedules/nightly', { cron: '0 4 * * *' });
  await call('PUT', '/api/remote/schedules/weekly', { cron: '0 4 * * 0', enabled: false });
  await call('GET', '/api/remote/schedules');
  await call('DELETE', '/api/remote/schedules/weekly');
  return id;
}

/** The stand-in holds a job for as long as it takes to see it running, with another in line behind it. */
async function tourHeldJobs({ client, call, noteRecords }: Visit, stack: StandInStack, feeds: string[]) {
  const jobWhen = (id: string, test: (job: any) => unknown) =>
    until(async () => test(await client.api('GET', `/api/jobs/${id}`)));
  stack.jobs.held = true;
  const first = await call('POST', '/api/jobs', { input: feeds[0], maxEpisodes: 2 });
  await jobWhen(first.id, ({ state }) => state === 'running');
  const second = await call('POST', '/api/jobs', { input: feeds[1], maxEpisodes: 1 });
  await jobWhen(second.id, ({ queuePosition }) => queuePosition);
  for (const { id } of (await call('GET', '/api/jobs')).items) await call('GET', `/api/jobs/${id}`);
  await noteRecords();
  await call('POST', '/hooks/stack', { event: 'job_state_changed', job: stack.jobs.all[0]!.record });
  await call('POST', `/api/jobs/${second.id}/cancel`);
  await client.jobEnded(second.id);
  await stack.jobs.finish();
  await client.jobEnded(first.id);

  const retried = await call('POST', `/api/jobs/${second.id}/retry`);
  await jobWhen(retried.id, ({ state }) => state === 'running');
  stack.jobs.close(stack.jobs.all.at(-1)!, 'failed', 'ValueError: It broke', 1);
  await client.jobEnded(retried.id);
  for (const { id } of (await call('GET', '/api/jobs')).items) await call('GET', `/api/jobs/${id}`);
  await call('POST', '/api/remote/reconcile');
}

export async function tourRemoteStack(relay: Visit, stack: StandInStack) {
  const { client, call, refused, noteRecords } = relay;
  const publisher = await startPublisher();
  const feeds = [publisher.publish(), publisher.publish(1, { slug: 'second', title: 'Second Show' })];
  await call('GET', '/api/remote');
  await client.api('POST', '/api/mirror');
  await tourHeldJobs(relay, stack, feeds);
  await refused('POST', '/api/jobs', { input: feeds[0], maxEpisodes: 100 });
  stack.disk.write('feeds.spec.yaml', [{ url: `${publisher.url}/saved.xml`, max_episodes: 1, timeout: 30 }]);
  await client.api('POST', '/api/remote/feeds', { input: feeds[1] });
  await call('DELETE', `/api/remote/feeds/${await tourSettings(relay, feeds[0]!)}`);

  const stem = stack.disk.addEpisode('feeds/other/run_1', { guid: 'torn', publishedAt: '' });
  stack.disk.write(`${stem}.kg.json`, '{');
  await call('POST', '/api/mirror');
  await call('GET', '/api/mirror');
  const episodes = (await call('GET', '/api/episodes')).items;
  for (const { id } of episodes) await call('GET', `/api/episodes/${id}`);
  await call('GET', `/api/episodes/${episodes[0].id}/transcript`);

  await call('GET', '/api/remote/index');
  await refused('GET', '/api/stack/search?q=tides');
  await call('POST', '/api/stack/index/rebuild');
  await call('GET', '/api/stack/health');
  await call('GET', '/api/remote/index');
  await call('GET', `/api/episodes/${episodes[0].id}/similar`);
  await noteRecords();

  stack.disk.makeFolder('other');
  await call('PUT', '/api/remote/path', { path: 'other' });
  Object.assign(stack.options, { jobs: false, feeds: false, config: false });
  await call('GET', '/api/remote');
  stack.intercept = (_request, response) => (sendJson(response, { detail: 'Not Found' }, 404), true);
  await call('GET', '/api/remote');
  await refused('POST', '/api/mirror');
  await call('GET', '/api/mirror');
  await noteRecords();
  stack.intercept = null;
}
