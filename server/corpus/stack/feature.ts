import type { Feature } from '../../platform/relay/feature.ts';
import { attachStack } from './current.ts';
import { createEmbeddedStack } from './embedded/embedded-stack.ts';
import { stackHook } from './remote/hook.ts';
import { createRemoteStack } from './remote/remote-stack.ts';
import { remoteRoutes } from './remote/routes.ts';
import { watcherOf } from './remote/watch.ts';
import { publishStatus } from './status.ts';

export const stackFeature: Feature = {
  start: (relay) => {
    const isRemote = relay.settings.EARSHOT_STACK_URL !== undefined;
    attachStack(relay, isRemote ? createRemoteStack(relay) : createEmbeddedStack(relay));
    publishStatus(relay);
    if (isRemote) watcherOf(relay);
  },
  routes: [...remoteRoutes, stackHook],
};
