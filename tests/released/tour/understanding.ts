import { API_KEY, startProvider } from '../../support/provider.ts';
import type { Visit } from './visit.ts';

/** The model finds it in each episode that names it. */
export const ORGANISATION = 'Harbour Trust';

/** Leaves a paid model in use. */
export async function tourModels({ call, refused }: Visit) {
  const provider = await startProvider();
  const { url, reply } = provider;
  provider.reply = (name, text) => ({ ...(reply(name, text) as object), organisations: [ORGANISATION] });
  const endpoint = (model: string) => ({ provider: 'openai', url, model, key: API_KEY });
  await call('GET', '/api/models');
  await call('GET', '/api/answers');
  const chat = { ...endpoint('gpt-4o-mini'), contextTokens: 100_000 };
  const embeddings = endpoint('text-embedding-3-small');
  await call('PUT', '/api/models/profiles/paid', { name: 'Paid', chat, embeddings });
  await call('PUT', '/api/models/profiles/spare', {
    name: 'Spare',
    speech: endpoint('whisper-1'),
    chat: endpoint('odd'),
  });
  await call('PUT', '/api/models/profiles/third', { name: 'Third', embeddings });
  await call('POST', '/api/models/profiles/spare/check');
  await call('POST', '/api/models/listings', { url, profileId: 'spare' });
  await call('POST', '/api/models/listings', { url });
  await call('PUT', '/api/models/active', { id: 'spare' });
  await call('GET', '/api/models');
  await call('PUT', '/api/models/active', { id: null });
  await call('PUT', '/api/models/active', { id: 'paid' });
  await call('GET', '/api/models');
  await call('DELETE', '/api/models/profiles/third');
  await call('PUT', '/api/models/prices', { prices: null });
  await call('GET', '/api/budget');
  await refused('POST', '/api/models/profiles/none/check');
}

export async function tourAnswers({ client, call }: Visit) {
  const quotes = (await client.synced('episodes')).flatMap(({ insights }) =>
    insights.flatMap((insight: any) => insight.quotes),
  );
  await call('POST', '/api/answers', { question: 'What matters?', quoteIds: [quotes[0].id] });
  await call('POST', '/api/budget/go-on');
  await call('GET', '/api/budget');
}
