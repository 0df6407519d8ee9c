import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../support/clean-up.ts';
import { until } from '../../support/loopback.ts';
import { needs } from '../../support/needs.ts';
import { startPublisher } from '../../support/publisher.ts';
import { spawnRelay, type TestRelay } from '../../support/relay.ts';
import { publishAudio, SPEECH, startListening } from '../../support/speech.ts';

const FFMPEG = await needs('ffmpeg');
/** Two sentences of our own, spoken by eSpeak NG. */
const GERMAN = readFileSync('tests/corpus/listening/fixtures/german.mp3');
const TEN_SECONDS = ['-t', '9.5', '-i', 'scripts/speech/sample.mp3'];

function made(name: string, ...options: string[]) {
  const file = join(temporaryFolder(), name);
  execFileSync(FFMPEG, ['-v', 'error', ...options, file]);
  return readFileSync(file);
}

/** The job's episodes as the library has them, in the order in which they were published. */
const episodesOf = (relay: TestRelay, job: any) =>
  Promise.all(job.episodes.toReversed().map(({ episodeId }: any) => relay.api('GET', `/api/episodes/${episodeId}`)));

test('speech is heard in any shape, and what is not English speech stays on its notes and says why', async () => {
  const programs = temporaryFolder();
  symlinkSync(FFMPEG, join(programs, 'ffmpeg'));
  const settings = { EARSHOT_LISTEN_EPISODES: '20', PATH: programs + delimiter + process.env.PATH };
  const [publisher, relay] = await Promise.all([startPublisher(), spawnRelay(settings)]);
  const m4a = made('speech.m4a', ...TEN_SECONDS);
  const heard = [
    m4a,
    made('quiet.mp3', ...TEN_SECONDS, '-af', 'volume=-40dB', '-ar', '48000'),
    made('miswired.mp3', ...TEN_SECONDS, '-af', 'pan=stereo|c0=c0|c1=-1*c0', '-ar', '44100'),
    Buffer.concat([SPEECH.subarray(0, 40_000), Buffer.alloc(3000, 0xff)]),
  ];
  const unheard: [Buffer | string | null, string][] = [
    [GERMAN, 'could not understand it as English'],
    [made('chords.mp3', '-f', 'lavfi', '-i', 'aevalsrc=sin(2*PI*220*(1+floor(mod(t*3\\,4))/4)*t)/2:d=12'), 'no speech'],
    [m4a.subarray(0, 20_000), 'MP4 audio is damaged or cut short'],
    ['<!doctype html><title>Sign in</title>', 'gave a web page'],
    [Buffer.alloc(50_000, 7), 'no known audio format'],
    [null, 'answered 404'],
    [null, 'answered 404'],
  ];
  const feed = publishAudio(publisher, [...heard, ...unheard.map(([recording]) => recording)]);
  const job = await relay.jobEnded(await startListening(relay, feed));

  const episodes = await episodesOf(relay, job);
  for (const { id, notice } of episodes.slice(0, heard.length)) {
    const { segments } = await relay.api('GET', `/api/episodes/${id}/transcript`);
    expect(segments.map(({ text }: any) => text).join(' ')).toContain('maintenance costs grow faster');
    expect(notice).toMatch(/^The audio ends at 0:\d\d, though the feed says 2:00\.$/);
  }
  expect(episodes.slice(heard.length)).toMatchObject(
    unheard.map(([, why]) => ({ source: 'show-notes', hasTranscript: false, notice: expect.stringContaining(why) })),
  );
  expect((await relay.list('/api/events')).filter(({ jobId }) => jobId === job.id)).toMatchObject([
    { severity: 'warning', body: expect.stringMatching(/^2 episodes stay as they were\..*404.*4 more episodes/) },
  ]);
  expect(readdirSync(join(relay.dataDir, 'cache/audio'))).toHaveLength(heard.length);

  // The cache now has room for nothing, there is no ffmpeg, and the download of one episode always breaks off.
  await relay.stop();
  await relay.start({ PATH: temporaryFolder(), EARSHOT_AUDIO_CACHE_MB: '0' });
  const cache = join(relay.dataDir, 'cache/audio');
  const hasArrived = (name: string) => statSync(join(cache, name), { throwIfNoEntry: false })?.size === SPEECH.length;
  const brokenOff = async (_: unknown, response: any) => {
    response.writeHead(200, { 'content-length': SPEECH.length * 2 }).write(SPEECH);
    await until(() => readdirSync(cache).some(hasArrived));
    response.socket.end();
  };
  const second = await relay.jobEnded(await startListening(relay, publishAudio(publisher, [m4a, brokenOff], 'second')));
  expect(await episodesOf(relay, second)).toMatchObject([
    { source: 'show-notes', notice: expect.stringContaining('MP4, not MP3. Install ffmpeg') },
    {
      source: 'speech-to-text',
      notice: expect.stringContaining('The download broke off, so the transcript ends at 0:3'),
    },
  ]);
  expect(second.notice).toContain('1 transcript ends early');
  await expect.poll(() => readdirSync(cache)).toEqual([]);

  publisher.files.set('/second/episode-2.mp3', SPEECH);
  const retried = await relay.jobEnded((await relay.api('POST', `/api/jobs/${second.id}/retry`)).id);
  expect((await episodesOf(relay, retried))[1].notice).not.toContain('broke off');
});

test('a host that is down is not asked for every episode, and a model that does not load fails the job once', async () => {
  const model = join(temporaryFolder(), 'broken-model');
  mkdirSync(model);
  for (const name of ['encoder.onnx', 'decoder.onnx', 'joiner.onnx', 'tokens.txt'])
    writeFileSync(join(model, name), 'x 0');
  const settings = { EARSHOT_LISTEN_EPISODES: '20', EARSHOT_LISTEN_THREADS: '2', EARSHOT_LISTEN_MODEL: model };
  const [publisher, relay] = await Promise.all([startPublisher(), spawnRelay(settings)]);
  const down = publishAudio(
    publisher,
    Array(8).fill((_: unknown, response: any) => response.writeHead(503).end()),
  );
  const { notice } = await relay.jobEnded(await startListening(relay, down));
  expect(notice).toMatch(/^8 episodes stay as they were\. The audio could not be downloaded\. \S+ answered 503[^“]*$/);
  expect(publisher.timesAsked('/field-notes/episode-1.mp3')).toBe(0);

  const job = await relay.jobEnded(await startListening(relay, publishAudio(publisher, [SPEECH, SPEECH], 'second')));
  expect(job).toMatchObject({ state: 'failed', error: expect.stringContaining('broken-model could not be loaded') });
  expect(await episodesOf(relay, job)).toMatchObject([{ notice: null }, { notice: null }]);
});
