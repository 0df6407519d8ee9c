import { z } from 'zod';
import {
  PROVIDER_IDS,
  TASKS,
  type Endpoint,
  type ModelsView,
  type Profile,
  type ShownEndpoint,
} from '../../../shared/understanding/profile.ts';
import { checked, found, route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { repeat, type Relay } from '../../platform/relay/relay.ts';
import { httpUrl } from '../../platform/settings/define.ts';
import { checkProfile } from './check.ts';
import { estimateCost } from './estimate.ts';
import { forgetOldResults } from './paid-calls.ts';
import { priceOf, priceTable, setPriceTable } from './prices.ts';
import { activeProfile, allProfiles, chooseProfile, idleSettings, removeProfile, saveProfile } from './profiles.ts';
import { dropIfRemoved } from './semantic.ts';

const modelName = z
  .string()
  .trim()
  .regex(/^[!-~]{1,200}$/, 'must be a model name, with no spaces');
const endpoint = z
  .object({
    provider: z.enum(PROVIDER_IDS).default('other'),
    url: z
      .string()
      .trim()
      .max(500)
      .pipe(httpUrl)
      .refine((url) => !/[@?#]/.test(url), 'must hold no password or query; give the key apart'),
    model: modelName,
    key: z
      .string()
      .trim()
      .regex(/^[!-~]{0,4000}$/, 'must be an API key, with no spaces')
      .optional(),
    contextTokens: z.int().min(2048).max(2_000_000).optional(),
  })
  .nullable()
  .default(null);
const profile = z
  .object({ name: z.string().trim().min(1).max(60), chat: endpoint, speech: endpoint, embeddings: endpoint })
  .refine((given) => TASKS.some((task) => given[task]), 'A profile needs at least one model');
const profileId = z.string().regex(/^[\w-]{1,40}$/, 'must be up to 40 letters, digits or dashes');
const usd = z.number().min(0).max(10_000).default(0);
const prices = z
  .array(z.object({ model: modelName, inputPerMillion: usd, outputPerMillion: usd, perMinute: usd }))
  .max(200)
  .refine(
    (rows) => new Set(rows.map(({ model }) => model.toLowerCase())).size === rows.length,
    'A model is listed twice',
  );

function shown(given: Endpoint | null): ShownEndpoint | null {
  if (!given) return null;
  const { key, url, ...rest } = given;
  // An address from the settings may carry a password or a token.
  const { origin, pathname } = new URL(url);
  return { ...rest, url: origin + pathname.replace(/\/$/, ''), hasKey: Boolean(key) };
}

function viewOf(relay: Relay): ModelsView {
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
    })),
    activeId: active?.id ?? null,
    isFixed: relay.settings.EARSHOT_MODEL_PROFILE !== undefined,
    prices: priceTable(relay),
    unpriced: [...new Set(inUse.filter((one) => !priceOf(relay, one)).map(({ model }) => model))],
    hourlyUsd: { withTranscript: hourWith(['transcript']), withoutTranscript: hourWith([]) },
  };
}

const profileNamed = (relay: Relay, id: string): Profile =>
  found(
    allProfiles(relay).find((one) => one.id === id),
    'profile',
  );

export const modelsFeature: Feature = {
  start(relay) {
    const idle = idleSettings(relay);
    if (idle) relay.log.warn(`No model is in use: ${idle}.`);
    repeat(relay, 'paid results', 24 * 3_600_000, () => forgetOldResults(relay));
    relay.signals.on('record', (kind, id) => {
      if (kind === 'episodes') dropIfRemoved(relay, id);
    });
  },
  routes: [
    route({
      method: 'GET',
      path: '/api/models',
      summary: 'Model profiles without their keys, the one in use, and the price table',
      access: 'operator',
      handle: ({ relay }) => viewOf(relay),
    }),
    route({
      method: 'PUT',
      path: '/api/models/profiles/:id',
      summary: 'Add or change a profile; an endpoint with no `key` keeps the one it had for the same origin',
      access: 'operator',
      body: profile,
      handle({ relay, param, body }) {
        saveProfile(relay, { id: checked(profileId, param('id'), 'profile id'), ...body });
        return viewOf(relay);
      },
    }),
    route({
      method: 'DELETE',
      path: '/api/models/profiles/:id',
      summary: 'Remove a profile and its keys',
      access: 'operator',
      handle({ relay, param }) {
        removeProfile(relay, param('id'));
        return viewOf(relay);
      },
    }),
    route({
      method: 'POST',
      path: '/api/models/profiles/:id/check',
      summary: "Check a profile's addresses, keys and model names, at no cost",
      access: 'operator',
      handle: async ({ relay, param }) => ({ checks: await checkProfile(relay, profileNamed(relay, param('id'))) }),
    }),
    route({
      method: 'PUT',
      path: '/api/models/active',
      summary: 'Choose the profile for new work, or null for no model',
      access: 'operator',
      body: z.object({ id: z.string().nullable() }),
      handle({ relay, body }) {
        chooseProfile(relay, body.id === null ? null : profileNamed(relay, body.id).id);
        return viewOf(relay);
      },
    }),
    route({
      method: 'PUT',
      path: '/api/models/prices',
      summary: 'Replace the price table, or bring back the starting one with null',
      access: 'operator',
      body: z.object({ prices: prices.nullable() }),
      handle({ relay, body }) {
        setPriceTable(relay, body.prices);
        return viewOf(relay);
      },
    }),
  ],
};
