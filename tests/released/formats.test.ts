import { describe, expect, test } from 'vitest';
import { MIGRATIONS } from '../../server/platform/storage/migrations.ts';
import { temporaryFolder } from '../support/clean-up.ts';
import { earshot, spawnRelay } from '../support/relay.ts';
import { formats, holdingsOf, NO_HOSTS } from './formats.ts';

test("today's format is recorded", () => {
  expect(formats().map(({ name }) => name)).toContain(MIGRATIONS.at(-1)!.name);
});

describe.each(formats())('$name', ({ backup, read, dataFolder }) => {
  async function expectWhole(folder: string) {
    const relay = await spawnRelay({ EARSHOT_DATA_DIR: folder, ...NO_HOSTS });
    await relay.api('POST', '/api/mirror', { thorough: true });
    expect(await holdingsOf(relay)).toMatchObject(read('holdings.json'));
    const session = await fetch(`${relay.url}/api/session`, {
      headers: { cookie: `earshot=${read('phone.json').cookie}` },
    });
    expect(session.status).toBe(200);
  }

  test('its data folder opens whole', async () => expectWhole(await dataFolder()));

  test('its backup restores whole', async () => {
    const folder = temporaryFolder();
    expect(await earshot(['restore', backup], { EARSHOT_DATA_DIR: folder })).toMatchObject({ code: 0 });
    await expectWhole(folder);
  });
});
