import { expect, pair, test } from '../../support/browser.ts';

test('an alert appears in an inbox that is already open', async ({ page, relay }) => {
  await relay.api('POST', '/hooks/event', { title: 'The first' });
  await pair(page, relay);
  await page.goto(`${relay.url}/activity/alerts`);
  await expect(page.getByRole('link', { name: /The first/ })).toBeVisible();
  await relay.api('POST', '/hooks/event', { title: 'The second' });
  await expect(page.getByRole('link', { name: /The second/ })).toBeVisible();
});
