// Every screen at once, on a show whose every field is hostile.
import type { Page } from '@playwright/test';
import { expect, installed, pair, screenFaults, test } from '../support/browser.ts';
import { escapeXml, inventEpisode, startPublisher } from '../support/publisher.ts';
import type { TestRelay } from '../support/relay.ts';

const MARKUP = `<img src=x onerror="window.broken=1"></script><b id=injected>'`;
const SETTINGS = 'notifications appearance storage history devices feeds watches channels models stack hosting';

async function addHostileShow(relay: TestRelay) {
  const publisher = await startPublisher();
  const { lines } = inventEpisode(1);
  const hostile = inventEpisode(1, {
    guid: MARKUP,
    title: `Tides ${MARKUP}${'Unbroken'.repeat(12)}`,
    description: `Notes on tides ${escapeXml(MARKUP)}`,
    lines: lines!.map(([who, text]) => [`${who} ${MARKUP}`, text!.replace('.', ` ${MARKUP}.`)]),
  });
  const feed = publisher.publish([hostile, inventEpisode(2), inventEpisode(3, { lines: null })], {
    title: `Show ${MARKUP}`,
  });
  const xml = String(publisher.files.get('/field-notes/feed.xml'));
  const links = `<link>javascript:window.broken=1</link><itunes:image href="javascript:window.broken=1"/>`;
  publisher.files.set(
    '/field-notes/feed.xml',
    xml.replaceAll('<title>', `${links}<title>`).replace('Maya Brennan', escapeXml(MARKUP)),
  );
  const job = await relay.runJob(feed);
  const { id } = (await relay.list('/api/episodes')).find(({ title }) => title.startsWith('Tides'));
  await relay.api('POST', '/hooks/event', { title: MARKUP, body: MARKUP });
  return { feed, job, episode: await relay.api('GET', `/api/episodes/${id}`) };
}

async function settle(page: Page) {
  await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
  await expect(page.locator('.loading')).toHaveCount(0);
}

// Loading a screen costs more than checking it, so each is loaded once and checked in both themes.
for (const half of [1, 2]) {
  test(`at 320 px in light and dark, every screen passes axe, has 44 px controls, fits, and keeps markup as text (${half} of 2)`, async ({
    page,
    relay,
  }) => {
    test.slow();
    const { feed, job, episode } = await addHostileShow(relay);
    await page.setViewportSize({ width: 320, height: 640 });
    await page.emulateMedia({ reducedMotion: 'reduce' });
    await pair(page, relay);
    await installed(page);

    const subjects = [episode, { id: episode.feedId }, episode.insights[0], episode.topics[0], episode.people[0]];
    const showingMarkup = [
      '/',
      `/add?text=${encodeURIComponent(feed)}`,
      '/library',
      ...subjects.map(({ id }) => `/settings?subject=${encodeURIComponent(id)}`),
      `/library/${episode.id}/transcript`,
      '/search?q=tides',
      '/search/explore?q=funding',
      '/activity',
      `/activity/jobs/${job.id}`,
      '/activity/alerts',
      '/activity/dashboard',
    ];
    const others = ['/graph', '/files', '/activity/tests', ...SETTINGS.split(' ').map((name) => `/settings/${name}`)];
    const themes: ('light' | 'dark')[] = ['dark', 'light'];
    for (const path of [...showingMarkup, ...others].filter((_, index) => index % 2 === half - 1)) {
      await test.step(path, async () => {
        await page.goto(relay.url + path);
        await settle(page);
        // It begins with the theme that the screen before it ended in.
        themes.reverse();
        for (const colorScheme of themes) {
          await page.emulateMedia({ colorScheme });
          await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
          if (showingMarkup.includes(path)) await expect(page.locator('body')).toContainText('<img src=x');
          await expect.poll(() => screenFaults(page)).toEqual([]);
          await expect(
            page.locator('#injected, img[src="x"], [href^="javascript:"], [src^="javascript:"]'),
          ).toHaveCount(0);
          expect(await page.evaluate('window.broken')).toBeUndefined();
        }
      });
    }
  });
}
