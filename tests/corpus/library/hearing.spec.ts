import type { Page } from '@playwright/test';
import { expect, installed, pair, screenFaults, subjectSheet, tab, test } from '../../support/browser.ts';
import { inventEpisode, startPublisher } from '../../support/publisher.ts';
import { spawnRelay } from '../../support/relay.ts';
import { SPEECH } from '../../support/speech.ts';
import { openShelf, sendRecording } from './shelf.ts';

const QUOTE = 'Upkeep always costs more.';

/** The app's audio element is not in the page, so it is caught as it starts to play. */
async function listenTo(page: Page) {
  await page.addInitScript(() => {
    const play = Object.getOwnPropertyDescriptor(HTMLMediaElement.prototype, 'play')!.value;
    HTMLMediaElement.prototype.play = function () {
      return play.call(((window as any).sounding = this));
    };
  });
  return () =>
    page.evaluate(() => {
      const { src = '', paused, currentTime = 0 } = (window as any).sounding ?? {};
      return { src, paused, tenMinutes: Math.floor(currentTime / 600), title: navigator.mediaSession.metadata?.title };
    });
}

test('a tapped quote plays from its moment, and the transcript follows along', async ({ page, relay }) => {
  const shelf = await openShelf(relay);
  const [tides, members, moved] = await shelf.add(
    { title: 'Tides', quote: QUOTE, lines: 180 },
    { title: 'Members only', isPrivate: true },
    { title: 'Moved', audioPath: '/moved.wav' },
  );
  const sound = await listenTo(page);
  await pair(page, relay);
  const player = page.getByRole('region', { name: 'Player' });
  const playQuoteOf = async (id?: string) => {
    await page.goto(`${relay.url}/library?subject=${id}`);
    await subjectSheet(page)
      .getByRole('button', { name: /Play from 20:00/ })
      .click();
  };

  await playQuoteOf(members);
  await expect.poll(sound).toMatchObject({ src: expect.stringContaining('/api/audio/'), paused: false, tenMinutes: 2 });
  await playQuoteOf(moved);
  await expect(player.getByRole('alert')).toContainText('The audio could not be loaded');
  shelf.publisher.files.set('/moved.wav', sendRecording);
  await player.getByRole('button', { name: 'Try again' }).click();
  await expect.poll(sound).toMatchObject({ paused: false, tenMinutes: 2 });

  await playQuoteOf(tides);
  await expect
    .poll(sound)
    .toEqual({ src: `${shelf.publisher.url}/talk.wav`, paused: false, tenMinutes: 2, title: 'Tides' });
  await tab(page, 'Home').click();
  await player.getByRole('button', { name: 'Pause' }).click();
  await player.getByRole('button', { expanded: false }).click();
  await player.getByRole('link', { name: 'Read along' }).click();
  await player.getByLabel('Position').fill('305');
  const spoken = page.locator('[aria-current=time]');
  await expect(spoken).toHaveText('This is line 30 of the talk.');
  await expect(spoken).toBeInViewport();
  await player.getByRole('button', { name: 'Forward 30 seconds' }).click();
  await expect(spoken).toHaveText('This is line 33 of the talk.');
  expect(await screenFaults(page)).toEqual([]);

  await page.getByLabel('Find in transcript').fill('line 170 ');
  await expect(page.locator('mark')).toBeInViewport();
  await page.getByRole('button', { name: 'Follow along' }).click();
  await expect(spoken).toBeInViewport();
  await player.getByRole('button', { name: 'Close player' }).click();
  await expect(player).toBeHidden();
  await expect.poll(sound).toMatchObject({ src: '', paused: true });
});

test('kept transcripts, three hours long or untimed, are read and searched with the relay stopped', async ({
  page,
  relay,
}) => {
  const shelf = await openShelf(relay);
  const [long, unkept] = await shelf.add(
    { title: 'Three hours', quote: QUOTE, lines: 1080 },
    { title: 'Sleepers', show: 'Night Trains' },
  );
  await pair(page, relay);
  await installed(page);
  await page.goto(`${relay.url}/library?subject=${shelf.showId()}`);
  await page.getByLabel('Keep this show’s transcripts offline').check();
  await expect(subjectSheet(page)).toContainText('1 of 1 on this device');
  const [untimed] = await shelf.add({ title: 'Untimed', quote: QUOTE, lines: 1080, untimed: true });
  await expect(subjectSheet(page)).toContainText('2 of 2 on this device');
  await relay.stop();

  const target = page.locator('mark[data-target]');
  for (const id of [untimed, long]) {
    await page.goto(`${relay.url}/library?subject=${id}`);
    // A quote with no moment cannot be played, so its words lead to the transcript too.
    await page.getByRole('link', { name: id === untimed ? QUOTE : 'Read it in the transcript' }).click();
    await expect(target).toHaveText(QUOTE);
    await expect(target).toBeInViewport();
    await expect(page.getByText('has no times')).toHaveCount(id === untimed ? 1 : 0);
  }
  await expect.poll(() => page.getByRole('article').locator('> div').count()).toBeLessThan(40);
  await page.getByLabel('Find in transcript').pressSequentially('the CAFE');
  await expect(page.getByRole('search')).toContainText('1 of 3');
  await page.getByRole('button', { name: 'Previous match' }).click();
  await expect(page.getByText('This is line 1007')).toBeInViewport();
  await expect(target).toHaveText('the café');

  await page.goto(`${relay.url}/library/${unkept}/transcript`);
  await expect(page.getByText('This transcript is not on this device')).toBeVisible();
  await relay.start();
  await expect(page.getByText('This is line 0 of')).toBeVisible();

  await page.goto(`${relay.url}/settings/storage`);
  await expect(page.getByText('3 episodes · 3 transcripts')).toBeVisible();
  await expect(page.getByText(/B used/)).toBeVisible();
  expect(await screenFaults(page)).toEqual([]);
  await page.getByRole('button', { name: 'Remove 3 transcripts' }).click();
  await page.getByRole('button', { name: 'Remove them' }).click();
  await expect(page.getByText('3 episodes · 0 transcripts')).toBeVisible();
  await page.getByRole('button', { name: 'All', exact: true }).click();
  await expect(page.getByText('3 episodes · 3 transcripts')).toBeVisible();
  const fromNothing = page.waitForRequest(/\/api\/sync\?cursor=$/);
  await page.getByRole('button', { name: 'Clear and resync' }).click();
  await fromNothing;
  await relay.stop();
  await page.getByRole('button', { name: 'Clear and resync' }).click();
  await expect(page.getByRole('alert')).toContainText('could not be fetched');
});

test('an audio-only feed is listened to, and the phone follows each better transcript', async ({ page }) => {
  const [relay, publisher] = await Promise.all([spawnRelay({ EARSHOT_LISTEN_EPISODES: '1' }), startPublisher()]);
  const [older, newer] = [inventEpisode(1, { lines: null }), inventEpisode(2, { lines: null })];
  const feed = publisher.publish([older, newer]);
  publisher.files.set('/field-notes/episode-2.mp3', SPEECH);
  const sound = await listenTo(page);
  await pair(page, relay);
  await page.goto(`${relay.url}/add?text=${encodeURIComponent(feed)}`);
  const preview = page.getByRole('region', { name: 'Field Notes' });
  await expect(preview).toContainText(/Listening on this relay(under a minute|about \d)/);
  await expect(preview).toContainText('listens to the newest 1 (2 min of audio). The rest are a tap away.');

  const release = publisher.hold('/field-notes/episode-2.mp3');
  await preview.getByRole('button', { name: 'Add 2 episodes' }).click();
  await page.getByRole('link', { name: /^Listening to Field Notes/ }).click();
  await page.getByRole('button', { name: 'Pause' }).click();
  await expect(page.getByRole('button', { name: 'Go on' })).toBeEnabled();
  release();
  await page.getByRole('button', { name: 'Go on' }).click();
  await expect(page.getByRole('heading', { name: '1 episode transcribed' })).toBeVisible();

  await page.goto(`${relay.url}/search?q=lighthouse`);
  await expect(page.getByRole('button', { name: /lighthouse.*Machine transcript/i })).toBeVisible();
  await tab(page, 'Library').click();
  await page.getByRole('button', { name: /Machine transcript 2:/ }).click();
  const sheet = subjectSheet(page);
  await sheet
    .getByRole('button', { name: /Play from.*Machine transcript/ })
    .first()
    .click();
  await expect(page.getByRole('region', { name: 'Player' }).getByRole('button', { name: 'Pause' })).toBeVisible();
  await expect.poll(() => page.evaluate('window.sounding.played.length')).toBe(1);
  expect((await sound()).src).toContain('/api/audio/');
  await sheet.getByLabel('Keep the transcript offline').click();
  await expect(sheet.getByLabel('Keep the transcript offline')).toBeChecked();

  // The publisher's transcript takes the place of the kept one, though nobody opens it.
  publisher.publish([older, { ...newer, lines: [['Nora', 'Good morning from the boathouse.']] }]);
  const [{ id: feedId }] = await relay.list('/api/feeds');
  await relay.api('POST', `/api/feeds/${feedId}/check`);
  await expect(page.getByText('Machine transcript')).toHaveCount(0);
  await expect(sheet.getByLabel('Keep the transcript offline')).toBeChecked();
  await sheet.getByRole('button', { name: 'Close', exact: true }).click();

  // The older episode's audio is missing.
  await page.getByRole('button', { name: /From show notes/ }).click();
  await sheet.getByRole('button', { name: /^Let Earshot listen \(/ }).dblclick();
  await expect(sheet).toContainText('404');
  const jobs = await relay.list('/api/jobs');
  expect(jobs.filter((job) => job.listening)).toHaveLength(2);
  await page.goto(`${relay.url}/activity/jobs/${jobs[0].id}`);
  await expect(page.getByRole('status').first()).toHaveText('Nothing was transcribedNo result');

  await page.route('**/api/search?*', (route) => route.abort());
  await page.goto(`${relay.url}/search?q=boathouse&type=transcript`);
  await expect(page.getByRole('list', { name: 'Results' })).toContainText('Good morning from the boathouse.');
});
