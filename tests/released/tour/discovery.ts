import { until } from '../../support/loopback.ts';
import type { Visit } from './visit.ts';

const FILTERS = { layer: 'both', minDegree: 0, groundedOnly: false };
const BARE_VIEW = {
  filters: { ...FILTERS, hiddenKinds: [], hiddenEdges: [], shows: [], since: null, until: null },
  lens: {},
  arrangement: 'force',
  centre: null,
  frame: null,
};
const FULL_VIEW = {
  filters: {
    ...FILTERS,
    hiddenKinds: ['quote'],
    hiddenEdges: ['about'],
    shows: ['show:1'],
    since: '2026-01-01',
    until: '2026-02-01',
  },
  lens: { subject: 'topic:a', q: 'soil', focus: 'topic:a', like: 'topic:a', from: 'topic:a', to: 'topic:b' },
  arrangement: 'radial',
  centre: 'topic:a',
  frame: { left: 0, top: 0, right: 1, bottom: 1 },
};

export async function tourDiscovery({ client, call, note }: Visit) {
  const [episode] = await client.list('/api/episodes');
  const edit = { label: episode.title, text: { from: '', to: 'Ask about funding' }, addTags: ['funding'] };
  await call('PATCH', `/api/notes/${episode.id}`, edit);
  const editTopic = (from: string, to: string) =>
    call('PATCH', '/api/notes/topic:soil', { label: 'Soil', text: { from, to } });
  await editTopic('', 'Soon removed');
  await editTopic('Soon removed', '');
  await editTopic('', 'From one phone');
  await editTopic('', 'From another, which is merged with it');
  await call('GET', '/api/notes');

  await until(async () => (await client.list('/api/search?q=funding&type=note')).length > 0);
  await until(async () => (await client.api('GET', '/api/search?q=funding')).pending === 0);
  for (const query of ['funding&limit=200', 'funding&limit=1', 'Raman&limit=200', 'funding&beyondDevice=true'])
    await call('GET', `/api/search?q=${query}`);

  await call('POST', '/api/graph/layout');
  await call('PUT', '/api/views/bare', { name: 'Bare', state: BARE_VIEW });
  await call('PUT', '/api/views/full', { name: 'Full', group: 'Soil', state: FULL_VIEW });
  await call('PUT', '/api/views/spare', { name: 'Spare', state: BARE_VIEW });
  const { cursor } = await client.api('GET', '/api/sync');
  await call('DELETE', '/api/views/spare');
  const { changes } = await client.api('GET', `/api/sync?cursor=${cursor}`);
  note(
    'record removed',
    changes.find(({ id }: any) => id === 'spare'),
  );

  const { id } = await call('POST', '/api/watches', { kind: 'topic', text: 'canals' });
  await call('POST', '/api/watches', { kind: 'phrase', text: 'locks' });
  await call('GET', '/api/watches');
  await call('DELETE', `/api/watches/${id}`);
}
