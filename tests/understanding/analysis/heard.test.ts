import { expect, test } from 'vitest';
import { paidCalls } from '../../../server/understanding/models/paid-calls.ts';
import { currentPlan } from '../../../server/understanding/models/plan.ts';
import { openRelay } from '../../support/in-process.ts';
import { startProvider } from '../../support/provider.ts';
import { heardOf, quoted, understood, vttOf } from './understood.ts';

test("what was heard comes after the publisher's transcript and before the notes", async () => {
  const heard = heardOf(['Clay soils drain slowly.']);
  const sourceOf = async (given: object) => (await understood({ description: 'On soil.' }, given)).source;
  expect(await sourceOf({ heard, transcript: vttOf(['Sandy soils drain quickly.']) })).toBe('transcript');
  expect(await sourceOf({ heard })).toBe('speech-to-text');
  expect(await sourceOf({ heard: [] })).toBe('show-notes');
});

test('a provider is not asked to hear an episode again, and never reads a doubtful stretch', async () => {
  const provider = await startProvider();
  const { relay } = await openRelay(provider.settings);
  const { signal } = new AbortController();
  const paid = paidCalls(relay, { jobId: null, feedId: null, signal, onWait() {} });
  const [sure, unsure] = heardOf(['Clay soils drain slowly.', 'Purple monkeys wash dishes.']);
  const result = await understood(
    { audioUrl: `${provider.url}/audio.mp3` },
    { heard: [sure!, { ...unsure!, doubtful: true }], plan: currentPlan(relay), paid },
  );
  expect(result).toMatchObject({ source: 'speech-to-text', notice: null });
  expect(provider.billed).toEqual(['chat/completions', 'embeddings']);
  const sent = provider.requests.map(({ body }) => String(body)).join();
  expect(sent).toContain('Clay soils');
  expect(sent).not.toContain('monkeys');
});

const quotesOf = async (...lines: string[]) =>
  quoted(await understood({}, { heard: heardOf(lines) })).map(({ text }) => text);

test('a pause before a capital ends a sentence that the recogniser left open', async () => {
  const claim = 'Compost heaps need air because the microbes must breathe.';
  expect(await quotesOf('the soil is what we came for', claim)).toContain(claim);
  const halves = ['Earthworms are the best sign of a healthy soil in', 'Norway because they need air.'];
  expect(await quotesOf(...halves)).toEqual([halves.join(' ')]);
});

test('a sentence with a stray word is no insight', async () => {
  expect(await quotesOf('Compost heaps need air because the microbes must breathe.')).toHaveLength(1);
  expect(await quotesOf('Compost heaps need air because the mikrobs must breathe.')).toEqual([]);
});

test('a number that is written in words is no part of a topic', async () => {
  const heard = heardOf([
    'This is chapter seventeen.',
    'We read chapter seventeen on the soil.',
    'The soil is wet, and the soil is cold.',
  ]);
  expect((await understood({}, { heard })).topics.map(({ label }) => label)).toEqual(['soil']);
});
