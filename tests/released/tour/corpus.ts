import { until } from '../../support/loopback.ts';
import { inventEpisode, type startPublisher } from '../../support/publisher.ts';
import { SPEECH } from '../../support/speech.ts';
import { ORGANISATION } from './understanding.ts';
import type { Visit } from './visit.ts';

type Publisher = Awaited<ReturnType<typeof startPublisher>>;

export async function tourJobs({ client, call, refused, noteRecords }: Visit, publisher: Publisher) {
  const lines = [...inventEpisode(3).lines!, ['Priya Raman', `The hives belong to the ${ORGANISATION}.`]];
  const input = publisher.publish([inventEpisode(1), inventEpisode(2), inventEpisode(3, { lines })]);
  publisher.files.delete('/field-notes/episode-1.vtt');
  const feed = String(publisher.files.get('/field-notes/feed.xml'))
    .replace('<language>', `<itunes:image href="${publisher.url}/cover.png"/><language>`)
    .replace('<item>', `<item><link>${publisher.url}/3</link>`);
  publisher.files.set('/field-notes/feed.xml', feed);
  await call('POST', '/api/watches', { kind: 'phrase', text: 'soil health' });

  await call('POST', '/api/previews', { input });

  const start = () => call('POST', '/api/jobs', { input }, { 'idempotency-key': 'once' });
  const { id } = await start();
  await client.jobEnded(id);
  await start();
  await call('GET', `/api/jobs/${id}`);
  await call('GET', `/api/jobs/${id}/log`);
  await call('POST', `/api/jobs/${id}/cancel`);
  await until(async () => (await client.synced('watches'))[0].latest);

  await call('POST', '/api/mirror', { thorough: true });
  await call('GET', '/api/mirror');
  await call('GET', '/api/episodes?limit=1');
  for (const episode of (await call('GET', '/api/episodes')).items) {
    const { hasTranscript } = await call('GET', `/api/episodes/${episode.id}`);
    await (hasTranscript ? call : refused)('GET', `/api/episodes/${episode.id}/transcript`);
  }
  await call('GET', '/api/jobs?limit=1');
  await call('GET', '/api/jobs');
  await noteRecords();
}

export async function tourFeeds({ call, refused }: Visit, publisher: Publisher) {
  await call('GET', '/api/directory?q=field');
  const input = publisher.publish(1, { slug: 'second', title: 'Second Show' });
  const bare = `${publisher.url}/bare.xml`;
  const item = `<item><title>One</title><enclosure url="${publisher.url}/one.mp3" type="audio/mpeg"/></item>`;
  publisher.files.set('/bare.xml', `<rss><channel><title>Bare</title>${item}</channel></rss>`);
  await call('POST', '/api/previews', { input: `${bare}\n${publisher.url}/missing.xml` });
  await refused('POST', '/api/previews', { input: `${publisher.url}/missing.xml` });
  const outlines = `<outline text="Second Show" xmlUrl="${input}"/><outline type="rss" text="Odd" xmlUrl=""/>`;
  await call('POST', '/api/imports', `<opml version="2.0"><body>${outlines}</body></opml>`);

  const { id } = await call('POST', '/api/feeds', { input });
  await call('PATCH', `/api/feeds/${id}`, { adding: 'never' });
  await call('POST', '/api/previews', { input });
  publisher.publish(2, { slug: 'second', title: 'Second Show' });
  await call('POST', `/api/feeds/${id}/check`);
  publisher.files.delete('/second/feed.xml');
  await call('POST', `/api/feeds/${id}/check`);
  await call('PATCH', `/api/feeds/${id}`, { paused: true });
  await call('GET', '/api/feeds');
  await call('GET', '/api/feeds?limit=1');
  await call('DELETE', `/api/feeds/${(await call('POST', '/api/feeds', { input: bare })).id}`);
}

/** Listens to the episode that `tourJobs` left on its show notes. */
export async function tourListening({ client, call, noteRecords }: Visit, publisher: Publisher) {
  publisher.files.set('/field-notes/episode-1.mp3', SPEECH);
  const release = publisher.hold('/field-notes/episode-1.mp3');
  const asked = publisher.timesAsked('/field-notes/episode-1.mp3');
  await call('GET', '/api/listening');
  const { id } = await call('POST', '/api/jobs', { all: true, listen: true, episodeKeys: ['episode-1'] });
  await until(() => publisher.timesAsked('/field-notes/episode-1.mp3') > asked);
  await call('POST', `/api/jobs/${id}/pause`);
  await call('POST', `/api/jobs/${id}/resume`);
  release();
  await client.jobEnded(id);
  const { episodes } = await call('GET', `/api/jobs/${id}`);
  await call('GET', `/api/episodes/${episodes[0].episodeId}`);
  await noteRecords();
}
