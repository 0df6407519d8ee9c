import { expect, test } from 'vitest';
import { startJobGate } from '../../support/job-gate.ts';
import { until } from '../../support/loopback.ts';
import { startPublisher } from '../../support/publisher.ts';
import { earshot, spawnEarshot, spawnRelay } from '../../support/relay.ts';

test('earshot add shows progress, outlives a restart of the relay, and fails with the cause', async () => {
  const gate = await startJobGate();
  const [relay, publisher] = await Promise.all([spawnRelay(gate.environment), startPublisher()]);
  const feed = publisher.publish(3);
  const release = gate.hold(2);
  const adding = spawnEarshot(['add', feed, '-n', '2'], relay.environment);
  await until(() => adding.output.stdout.includes('████████████░░░░░░░░░░░░ 1/2 2: Soil health'));
  await relay.stop();
  await relay.start();
  release();
  expect(await adding.ended).toMatchObject({ code: 0, stdout: expect.stringMatching(/2\/2\n2 episodes added\.\n$/) });

  const missing = await earshot(['add', `${publisher.url}/none.xml`], relay.environment);
  expect(missing).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('404') });
  const mistyped = await earshot(['add', feed, '-n', 'many'], relay.environment);
  expect(mistyped).toMatchObject({ code: 1, stderr: expect.stringContaining('whole number') });
});
