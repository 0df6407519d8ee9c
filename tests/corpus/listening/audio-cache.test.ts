import { existsSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { audioFileOf, holdingAudio, touchAudio, trimAudioCache } from '../../../server/corpus/listening/audio-cache.ts';
import { openRelay } from '../../support/in-process.ts';

test('the cache evicts what was used longest ago, and never what is being listened to', async () => {
  const { relay } = await openRelay({ EARSHOT_AUDIO_CACHE_MB: '3' });
  const ids = ['being heard', 'played just now', 'old', 'older than the newest', 'newest'];
  await holdingAudio(relay, 'being heard', async () => {
    for (const [day, id] of ids.entries()) {
      writeFileSync(audioFileOf(relay, id), Buffer.alloc(1e6));
      await touchAudio(relay, id, new Date(2026, 0, day + 1));
    }
    await touchAudio(relay, 'played just now');
    await trimAudioCache(relay);
  });
  expect(ids.filter((id) => existsSync(audioFileOf(relay, id)))).toEqual(['being heard', 'played just now', 'newest']);
});
