import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../support/clean-up.ts';
import { startPublisher } from '../../support/publisher.ts';
import { earshot, spawnRelay, TOKEN } from '../../support/relay.ts';

test('earshot export shows a summary, writes only with consent, and works from a folder or a relay', async () => {
  const [relay, publisher] = await Promise.all([spawnRelay(), startPublisher()]);
  await relay.runJob(publisher.publish(2));
  const out = join(temporaryFolder(), 'not-there-yet', 'graph.json');
  const command = ['export', '--format', 'json', '--out', out];
  const written = () => JSON.parse(readFileSync(out, 'utf8'));

  const refused = await earshot(command, relay.environment);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('--yes') });
  expect(refused.stdout).toMatch(/\d+ nodes and \d+ edges\n0 redactions\nNotes are included/);
  expect(existsSync(out)).toBe(false);

  await earshot([...command, '--yes'], { EARSHOT_URL: relay.url, EARSHOT_TOKEN: TOKEN });
  const fromRelay = written();
  expect(fromRelay.schema_version).toBe(1);
  expect(fromRelay.nodes.filter(({ kind }) => kind === 'episode')).toHaveLength(2);
  expect(JSON.stringify(fromRelay)).toContain(publisher.url);

  await relay.stop();
  const folder = { EARSHOT_DATA_DIR: relay.dataDir };
  const redacted = await earshot(
    [...command, '--yes', '--no-notes', '--redact', 'a.example', '--redact', '127.0.0.1'],
    folder,
  );
  expect(redacted.stdout).toContain('1 redaction\nNotes are left out');
  expect(written().nodes).toHaveLength(fromRelay.nodes.length);
  expect(JSON.stringify(written())).not.toContain('127.0.0.1');

  const nowhere = await earshot(['export', '--format', 'html', '--out', join(out, 'x.html'), '--yes'], folder);
  expect(nowhere).toMatchObject({ code: 1, stderr: expect.stringContaining('Cannot write') });
  expect((await earshot(command)).stderr).toContain('There is no Earshot data in');
});
