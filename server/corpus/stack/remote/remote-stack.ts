import { Problem } from '../../../../shared/platform/problem.ts';
import type { Relay } from '../../../platform/relay/relay.ts';
import type { Stack } from '../stack.ts';
import { listEpisodes } from './catalogue.ts';
import { corpusLocation } from './corpus-location.ts';
import { estimate } from './costs.ts';
import { probe, statusOf } from './diagnose.ts';
import { readEpisode, readTranscript } from './files.ts';
import { readLog, runJob } from './run-job.ts';
import { searchByMeaning } from './search.ts';

/** A podcast_scraper server, 2.6.1 or 2.7. */
export function createRemoteStack(relay: Relay): Stack {
  return {
    identity: () => corpusLocation(relay).identity,
    status: () => statusOf(relay),
    probe: () => probe(relay),
    listEpisodes: ({ mirrored = [], thorough = false } = {}) => listEpisodes(relay, mirrored, thorough),
    readEpisode: (entry) => readEpisode(relay, entry),
    readTranscript: (entry) => readTranscript(relay, entry),
    removeEpisodes: () =>
      Promise.reject(new Problem('cannot-remove', 'Episodes on a podcast_scraper server can only be removed there.')),
    searchByMeaning: (query, limit, signal) => searchByMeaning(relay, query, limit, signal),
    runJob: (order, reporter) => runJob(relay, order, reporter),
    readLog: (order) => readLog(relay, order),
    withNewTranscripts: async () => [],
    estimate: (episodes) => estimate(relay, episodes.length),
  };
}
