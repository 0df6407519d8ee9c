import { z } from 'zod';
import type { ModelsView, ShownEndpoint } from '../../../shared/contract/models.ts';
import { TASKS, type Endpoint, type Profile } from '../../../shared/understanding/profile.ts';
import { checked, found, route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { repeat, type Relay } from '../../platform/relay/relay.ts';
import { checkProfile } from './check.ts';
import { estimateCost } from './estimate.ts';
import { listModels } from './listing.ts';
import { forgetOldResults } from './paid-calls.ts';
import { priceOf, priceTable, setPriceTable } from './prices.ts';
import {
  activeProfile,
  addressOf,
  allProfiles,
  chooseProfile,
  idleSettings,
  removeProfile,
  savedKey,
  saveProfile,
} from './profiles.ts';
import { refreshRetirements, warnOfRetirements } from './retirement-alerts.ts';
import { listedDates, retirementsOf, storeListing } from './retirements.ts';
import { dropIfRemoved } from './semantic.ts';

const HOUR_MS = 3_600_000;
const profileId = z.string().regex(/^[\w-]{1,40}$/, 'must be up to 40 letters, digits or dashes');

function shown(given: Endpoint | null): ShownEndpoint | null {
  if (!given) return null;
  const { key, url, ...rest } = given;
  return { ...rest, url: addressOf(url), hasKey: Boolean(key) };
}

function viewOf(relay: Pick<Relay, 'db' | 'settings'>): ModelsView {
  const active = activeProfile(relay);
  const inUse = TASKS.flatMap((task) => active?.[task] ?? []);
  const hourWith = (transcriptUrls: string[]): number | null =>
    estimateCost(relay, [{ durationSeconds: 3600, audioUrl: 'audio', transcriptUrls }]);
  return {
    profiles: allProfiles(relay).map((one) => ({
      ...one,
      chat: shown(one.chat),
      speech: shown(one.speech),
      embeddings: shown(one.embeddings),
      retirements: retirementsOf(one, listedDates(relay)),
    })),
    activeId: active?.id ?? null,
    isFixed: relay.settings.EARSHOT_MODEL_PROFILE !== undefined,
    prices: priceTable(relay),
    unpriced: [...new Set(inUse.filter((one) => !priceOf(relay, one)).map(({ model }) => model))],
    hourlyUsd: { withTranscript: hourWith(['transcript']), withoutTranscript: hourWith([]) },
  };
}

const profileNamed = (relay: Pick<Relay, 'db' | 'settings'>, id: string): Profile =>
  found(
    allProfiles(relay).find((one) => one.id === id),
    'profile',
  );

export const modelsFeature: Feature = {
  start(relay) {
    const idle = idleSettings(relay);
    if (idle) relay.log.warn(`No model is in use: ${idle}.`);
    repeat(relay, 'paid results', 24 * HOUR_MS, () => forgetOldResults(relay));
    // Starting sends nothing to a provider: its list is first read after an hour, and then daily.
    let hours = 0;
    repeat(relay, 'model retirements', HOUR_MS, () =>
      hours++ % 24 === 1 ? refreshRetirements(relay) : warnOfRetirements(relay),
    );
    relay.signals.on('record', (kind, id) => {
      if (kind === 'episodes') dropIfRemoved(relay, id);
    });
  },
  routes: [
    route('GET /api/models', ({ relay }) => viewOf(relay)),
    route('PUT /api/models/profiles/:id', ({ relay, param, body }) => {
      saveProfile(relay, { id: checked(profileId, param('id'), 'profile id'), ...body });
      warnOfRetirements(relay);
      return viewOf(relay);
    }),
    route('DELETE /api/models/profiles/:id', ({ relay, param }) => {
      removeProfile(relay, param('id'));
      return viewOf(relay);
    }),
    route('POST /api/models/profiles/:id/check', async ({ relay, param, body }) => {
      const result = await checkProfile(relay, profileNamed(relay, param('id')), body.call);
      warnOfRetirements(relay);
      return result;
    }),
    route('POST /api/models/listings', async ({ relay, body: { profileId: id, ...server } }) => {
      const key = server.key ?? (id === undefined ? undefined : savedKey(relay, id, server.url));
      const listing = await listModels({ ...server, key }, relay.stopping);
      storeListing(relay, server.url, listing);
      warnOfRetirements(relay);
      return listing;
    }),
    route('PUT /api/models/active', ({ relay, body }) => {
      chooseProfile(relay, body.id === null ? null : profileNamed(relay, body.id).id);
      return viewOf(relay);
    }),
    route('PUT /api/models/prices', ({ relay, body }) => {
      setPriceTable(relay, body.prices);
      return viewOf(relay);
    }),
  ],
};
