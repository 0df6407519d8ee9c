// Which corpus on the stack the relay looks at. A choice made in Settings holds until the settings themselves change.
import { setMaxListeners } from 'node:events';
import { posix } from 'node:path';
import { z } from 'zod';
import { Problem } from '../../../../shared/platform/problem.ts';
import { perRelay, type Relay } from '../../../platform/relay/relay.ts';
import { storedValue } from '../../../platform/storage/values.ts';
import { rootOf } from './wire.ts';

const chosenPath = storedValue('stack-path', z.object({ insteadOf: z.string(), path: z.string() }));

export interface CorpusLocation {
  path: string;
  identity: string;
  /** This signal is aborted when the path changes, which discards the replies that are still on their way. */
  signal: AbortSignal;
}

export const tidyPath = (path: string): string => posix.normalize(path).replace(/(?<=.)\/$/, '');

function identityAt(relay: Pick<Relay, 'settings'>, path: string): string {
  const { origin, pathname } = rootOf(relay);
  return `${origin}${pathname} ${tidyPath(path)}`;
}

function enter(relay: Pick<Relay, 'settings'>, path: string): { location: CorpusLocation; leaving: AbortController } {
  const leaving = new AbortController();
  setMaxListeners(0, leaving.signal);
  return { location: { path: tidyPath(path), identity: identityAt(relay, path), signal: leaving.signal }, leaving };
}

const configured = (relay: Pick<Relay, 'settings'>): string => identityAt(relay, relay.settings.EARSHOT_STACK_PATH);

const currentOf = perRelay((relay) => {
  const chosen = chosenPath.read(relay.db);
  return enter(relay, chosen?.insteadOf === configured(relay) ? chosen.path : relay.settings.EARSHOT_STACK_PATH);
});

export const corpusLocation = (relay: Relay): CorpusLocation => currentOf(relay).location;

export function moveTo(relay: Relay, path: string): void {
  const current = currentOf(relay);
  if (tidyPath(path) === current.location.path) return;
  chosenPath.write(relay.db, { insteadOf: configured(relay), path });
  const { leaving } = current;
  Object.assign(current, enter(relay, path));
  leaving.abort(new Problem('corpus-changed', 'The corpus path was changed meanwhile. Ask again.'));
}
