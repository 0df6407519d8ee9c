import type { Endpoints } from '../../../shared/understanding/profile.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { activeProfile } from './profiles.ts';

/** All that is needed to call the models from another thread or machine. It holds API keys. */
export interface Plan extends Endpoints {
  timeoutSeconds: number;
}

export function currentPlan(relay: Pick<Relay, 'db' | 'settings'>): Plan | null {
  const profile = activeProfile(relay);
  if (!profile) return null;
  const { chat, speech, embeddings } = profile;
  return { chat, speech, embeddings, timeoutSeconds: relay.settings.EARSHOT_MODEL_TIMEOUT_SECONDS };
}
