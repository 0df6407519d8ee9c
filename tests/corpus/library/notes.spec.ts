import { expect, installed, pair, screenFaults, subjectSheet, test } from '../../support/browser.ts';
import { openShelf } from './shelf.ts';

const TOPIC = 'topic:tidal-energy';

test('a note written offline is joined with one from elsewhere, and closing the sheet loses no typing', async ({
  page,
  relay,
}) => {
  await (await openShelf(relay)).add({ title: 'Tides' });
  const elsewhere = (from: string, to: string) =>
    relay.api('PATCH', `/api/notes/${TOPIC}`, { label: 'tidal energy', text: { from, to } });
  await elsewhere('', 'Ask Nora');
  await pair(page, relay);
  await installed(page);
  await page.context().setOffline(true);
  await page.goto(`${relay.url}/library?pane=notes&subject=${TOPIC}`);
  const notes = subjectSheet(page).getByRole('region', { name: 'Notes' });
  await notes.getByRole('button', { name: 'Edit note' }).click();
  await notes.getByRole('textbox', { name: 'Note' }).fill('Ask Nora by mail');
  await notes.getByRole('button', { name: 'Save note' }).click();
  await notes.getByLabel('Add a tag').fill('#Later, sea');
  await notes.getByLabel('Add a tag').press('Enter');
  await notes.getByRole('button', { name: 'Remove tag sea' }).click();
  await expect(notes.getByRole('button', { name: 'Remove tag' })).toHaveText(['later']);
  await page.reload();
  await expect(notes).toContainText('Saved here; syncs later');
  await expect(notes).toContainText('Ask Nora by mail');

  await elsewhere('Ask Nora', 'Ask Nora on Monday');
  await page.context().setOffline(false);
  const both = 'Ask Nora on Monday\nAsk Nora by mail';
  await expect.poll(() => relay.list('/api/notes')).toMatchObject([{ text: both, tags: ['later'] }]);
  await expect(notes).toContainText('changed in two places at once');
  await notes.getByRole('button', { name: 'Edit note' }).click();
  await notes.getByRole('textbox', { name: 'Note' }).fill('Settled: Monday');
  expect(await screenFaults(page)).toEqual([]);
  await subjectSheet(page).getByRole('button', { name: 'Close' }).click();
  await expect.poll(() => relay.list('/api/notes')).toMatchObject([{ text: 'Settled: Monday' }]);
  const listed = page.getByRole('list', { name: 'Notes' });
  await expect(listed).toHaveText(/^tidal energySettled: Mondaylater/);

  await listed.getByRole('button').click();
  await notes.getByRole('button', { name: 'Edit note' }).click();
  await notes.getByRole('textbox', { name: 'Note' }).fill('Typed before a reload');
  await page.reload();
  await expect(notes).toContainText('Typed before a reload');
  await subjectSheet(page).getByRole('button', { name: 'Close' }).click();
  await expect.poll(() => relay.list('/api/notes')).toMatchObject([{ text: 'Typed before a reload' }]);
});

test('two tabs that edit at once both keep their words, and a viewer only reads', async ({ page, context, relay }) => {
  await (await openShelf(relay)).add({ title: 'Tides' });
  await pair(page, relay);
  const tabs = [page, await context.newPage()];
  for (const each of tabs) {
    await each.goto(`${relay.url}/library?subject=${TOPIC}`);
    await each.getByRole('button', { name: 'Add a note' }).click();
  }
  for (const [index, each] of tabs.entries())
    await each.getByRole('textbox', { name: 'Note' }).fill(`From tab ${index}`);
  for (const each of tabs) await each.getByRole('button', { name: 'Save note' }).click();
  const lines = async () => (await relay.list('/api/notes'))[0]?.text.split('\n').sort();
  await expect.poll(lines).toEqual(['From tab 0', 'From tab 1']);
  await tabs[1]!.close();

  await pair(page, relay, 'viewer');
  await page.goto(`${relay.url}/library?subject=${TOPIC}`);
  await expect(subjectSheet(page).getByRole('region', { name: 'Notes' })).toContainText('From tab 1');
  await expect(subjectSheet(page).getByRole('button', { name: /Watch|Edit note|Looks right/ })).toHaveCount(0);
  await expect(page.getByLabel('Add a tag')).toHaveCount(0);
});
