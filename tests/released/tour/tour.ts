// Uses everything that a program can, on both kinds of stack. Each step waits for a settled state before it is noted, so
// that every run says the same.
import { startDirectory } from '../../support/directory.ts';
import { REPO, serveGitHub } from '../../support/github.ts';
import { zoneAtMidday } from '../../support/job-gate.ts';
import { startPublisher } from '../../support/publisher.ts';
import { startStack } from '../../support/stack/server.ts';
import { tourAccess } from './access.ts';
import { tourCommands } from './commands.ts';
import { tourFeeds, tourJobs, tourListening } from './corpus.ts';
import { tourDiscovery } from './discovery.ts';
import { tourChannels, tourHooks, tourSilence } from './events.ts';
import { tourGitHub, tourHosting } from './operations.ts';
import { tourRemoteStack } from './remote-stack.ts';
import { tourAnswers, tourModels } from './understanding.ts';
import { visit } from './visit.ts';

async function onBuiltInStack(bin?: string) {
  const publisher = await startPublisher();
  const artworkUrl100 = `${publisher.url}/cover.png`;
  const directory = await startDirectory([
    {
      collectionId: 1,
      collectionName: 'Field Notes',
      artistName: 'Field Radio',
      feedUrl: publisher.publish(),
      artworkUrl100,
    },
    { collectionId: 2, collectionName: 'Field Days' },
  ]);
  const relay = await visit(bin, { EARSHOT_DIRECTORY_URL: directory.url, EARSHOT_TIME_ZONE: zoneAtMidday() });
  await tourAccess(relay);
  await tourChannels(relay);
  await tourSilence(relay);
  await tourHooks(relay);
  await tourHosting(relay);
  await tourModels(relay);
  await tourJobs(relay, publisher);
  await tourFeeds(relay, publisher);
  await tourDiscovery(relay);
  await tourAnswers(relay);
  await tourCommands(relay);
  await tourListening(relay, publisher);
  await relay.call('GET', '/api/events?limit=200');
  await relay.refused('GET', '/api/remote');
  await relay.noteRecords();
  return relay;
}

async function onRemoteStack(bin?: string) {
  const [stack, github] = await Promise.all([startStack('2.7'), serveGitHub()]);
  const relay = await visit(bin, {
    ...github.environment,
    EARSHOT_CODESPACE: github.addCodespace().name,
    EARSHOT_BACKUP_REPO: REPO,
    EARSHOT_STACK_URL: stack.url,
    EARSHOT_STACK_POLL_SECONDS: '0.1',
    EARSHOT_MIRROR_SECONDS: '3600',
    EARSHOT_DAILY_BUDGET_USD: '10',
  });
  await tourRemoteStack(relay, stack);
  await tourGitHub(relay, github);
  return relay;
}

/** `bin` is an `earshot` program; this checkout's by default. */
export async function tour(bin?: string) {
  const visits = await Promise.all([onBuiltInStack(bin), onRemoteStack(bin)]);
  return { routes: visits[0].routes, statements: [...new Set(visits.flatMap(({ statements }) => statements))].sort() };
}
