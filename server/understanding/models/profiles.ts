// The named profiles, and which one is in use. Their keys stay on the relay.
import { z } from 'zod';
import { shownEndpointSchema } from '../../../shared/contract/models.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import {
  PROVIDERS,
  SETTINGS_PROFILE,
  TASKS,
  type Endpoint,
  type Profile,
  type ProviderId,
  type Task,
} from '../../../shared/understanding/profile.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import type { Settings } from '../../platform/settings/parse.ts';
import { storedValue } from '../../platform/storage/values.ts';

const endpoint = shownEndpointSchema.omit({ hasKey: true }).extend({ key: z.string().optional() }).nullable();
const storedProfiles = storedValue(
  'model-profiles',
  z.array(z.object({ id: z.string(), name: z.string(), chat: endpoint, speech: endpoint, embeddings: endpoint })),
);
const chosenProfileId = storedValue('model-profile', z.string().nullable());

const MAX_PROFILES = 20;

function providerAt(url: string): ProviderId {
  const { hostname, port } = new URL(url);
  if (hostname === 'api.openai.com') return 'openai';
  if (hostname === 'generativelanguage.googleapis.com') return 'gemini';
  return port === '11434' ? 'ollama' : 'other';
}

/** An address from the settings may carry a password or a token, which this leaves out. */
export function addressOf(url: string): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname.replace(/\/$/, '');
}

export function profileOfSettings(settings: Settings): Profile | null {
  const { EARSHOT_MODEL_PROVIDER: named, EARSHOT_MODEL_URL, EARSHOT_MODEL_KEY } = settings;
  const endpoint = (task: Task, chosen?: string, ownUrl?: string, ownKey?: string): Endpoint | null => {
    const url = ownUrl ?? EARSHOT_MODEL_URL ?? (named && PROVIDERS[named].url);
    if (!url) return null;
    const provider = (ownUrl ? undefined : named) ?? providerAt(url);
    const model = chosen ?? PROVIDERS[provider].models[task] ?? (ownUrl && task === 'speech' ? 'whisper-1' : 'none');
    // The main key never goes to another address.
    const key = ownKey ?? (ownUrl ? undefined : EARSHOT_MODEL_KEY);
    return model === 'none' ? null : { provider, url, model, key };
  };
  const chat = endpoint('chat', settings.EARSHOT_CHAT_MODEL);
  const profile: Profile = {
    id: SETTINGS_PROFILE,
    name: 'Relay settings',
    chat: chat && { ...chat, contextTokens: settings.EARSHOT_CHAT_CONTEXT },
    speech: endpoint('speech', settings.EARSHOT_SPEECH_MODEL, settings.EARSHOT_SPEECH_URL, settings.EARSHOT_SPEECH_KEY),
    embeddings: endpoint(
      'embeddings',
      settings.EARSHOT_EMBEDDING_MODEL,
      settings.EARSHOT_EMBEDDING_URL,
      settings.EARSHOT_EMBEDDING_KEY,
    ),
  };
  return TASKS.some((task) => profile[task]) ? profile : null;
}

const savedProfiles = ({ db }: Pick<Relay, 'db'>): Profile[] => storedProfiles.read(db) ?? [];
const isNamed = (profile: Profile, name: string): boolean => profile.name.toLowerCase() === name.toLowerCase();

export function allProfiles(relay: Pick<Relay, 'db' | 'settings'>): Profile[] {
  const fromSettings = profileOfSettings(relay.settings);
  return [...(fromSettings ? [fromSettings] : []), ...savedProfiles(relay)];
}

export function activeProfile(relay: Pick<Relay, 'db' | 'settings'>): Profile | null {
  const fixed = relay.settings.EARSHOT_MODEL_PROFILE;
  const chosen = chosenProfileId.read(relay.db);
  const id = chosen === undefined ? SETTINGS_PROFILE : chosen;
  return allProfiles(relay).find((one) => (fixed ? isNamed(one, fixed) || one.id === fixed : one.id === id)) ?? null;
}

/** Chooses the active profile, or no model for null. */
export function chooseProfile(relay: Pick<Relay, 'db' | 'settings'>, id: string | null): void {
  if (relay.settings.EARSHOT_MODEL_PROFILE) {
    throw new Problem('profile-fixed', 'EARSHOT_MODEL_PROFILE chooses the profile on this relay.');
  }
  chosenProfileId.write(relay.db, id);
}

/** Settings that were given and do nothing, which would otherwise go unnoticed. */
export function idleSettings(relay: Pick<Relay, 'db' | 'settings'>): string | null {
  const { EARSHOT_MODEL_PROFILE: fixed, EARSHOT_MODEL_KEY, EARSHOT_MODEL_URL, EARSHOT_CHAT_MODEL } = relay.settings;
  if (fixed && fixed !== 'none' && !activeProfile(relay)) return 'EARSHOT_MODEL_PROFILE names no profile';
  if (profileOfSettings(relay.settings) || !(EARSHOT_MODEL_KEY ?? EARSHOT_MODEL_URL ?? EARSHOT_CHAT_MODEL)) return null;
  return 'set EARSHOT_MODEL_PROVIDER, or both EARSHOT_MODEL_URL and EARSHOT_CHAT_MODEL';
}

/** An endpoint with no `key` takes the one that this profile has for the same origin, and an empty `key` means none. */
function withKnownKeys(relay: Pick<Relay, 'db' | 'settings'>, profile: Profile): Profile {
  const before = allProfiles(relay).find(({ id }) => id === profile.id);
  const keyed = (task: Task): Endpoint | null => {
    const endpoint = profile[task];
    if (!endpoint) return null;
    const known = [...TASKS.map((other) => profile[other]), before?.[task], ...TASKS.map((other) => before?.[other])];
    const same = known.find((one) => one?.key && new URL(one.url).origin === new URL(endpoint.url).origin);
    return { ...endpoint, key: (endpoint.key ?? same?.key) || undefined };
  };
  return { ...profile, chat: keyed('chat'), speech: keyed('speech'), embeddings: keyed('embeddings') };
}

/** The key that a profile has for exactly this address. */
export function savedKey(relay: Pick<Relay, 'db' | 'settings'>, id: string, url: string): string | undefined {
  const profile = allProfiles(relay).find((one) => one.id === id);
  const endpoints = TASKS.flatMap((task) => profile?.[task] ?? []);
  return endpoints.find((one) => one.key && addressOf(one.url) === addressOf(url))?.key;
}

function refuseSettingsProfile(id: string): void {
  if (id === SETTINGS_PROFILE) throw new Problem('profile-fixed', "Only the relay's settings change this profile.");
}

export function saveProfile(relay: Pick<Relay, 'db' | 'settings'>, profile: Profile): void {
  refuseSettingsProfile(profile.id);
  const others = savedProfiles(relay).filter(({ id }) => id !== profile.id);
  if (others.some((other) => isNamed(other, profile.name))) {
    throw new Problem('name-taken', `There is already a profile named “${profile.name}”.`);
  }
  if (others.length >= MAX_PROFILES) throw new Problem('too-many', `A relay keeps up to ${MAX_PROFILES} profiles.`);
  const profiles = [...others, withKnownKeys(relay, profile)].sort((a, b) => a.name.localeCompare(b.name));
  storedProfiles.write(relay.db, profiles);
}

export function removeProfile(relay: Pick<Relay, 'db'>, id: string): void {
  refuseSettingsProfile(id);
  storedProfiles.write(
    relay.db,
    savedProfiles(relay).filter((profile) => profile.id !== id),
  );
}
