import type { Page } from '@playwright/test';
import { expect, installed, pair, screenFaults, subjectSheet, tab, test } from '../../support/browser.ts';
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
