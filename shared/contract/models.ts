// Model profiles and prices.
import { z } from 'zod';
import { PROVIDER_IDS, TASKS } from '../understanding/profile.ts';
import type { Declarations } from './declaration.ts';
import { httpUrl } from './http-url.ts';

/** What a phone may know of an endpoint. */
export const shownEndpointSchema = z
  .object({
    provider: z.enum(PROVIDER_IDS),
    url: z.string(),
    model: z.string(),
    contextTokens: z.number().optional(),
    hasKey: z.boolean(),
  })
  .meta({ id: 'ShownEndpoint' });
export type ShownEndpoint = z.infer<typeof shownEndpointSchema>;

const shown = shownEndpointSchema.nullable();

/** Prices are in US dollars. */
export const priceSchema = z
  .object({ model: z.string(), inputPerMillion: z.number(), outputPerMillion: z.number(), perMinute: z.number() })
  .meta({ id: 'Price' });
export type Price = z.infer<typeof priceSchema>;

const day = z.string().meta({ format: 'date' });

const retirementSchema = z
  .object({
    model: z.string(),
    tasks: z.array(z.enum(TASKS)),
    date: day.describe('The day on which its provider shuts it down, which may have passed.'),
    successor: z.string().nullable(),
  })
  .meta({ id: 'Retirement' });
export type Retirement = z.infer<typeof retirementSchema>;

export const modelsViewSchema = z
  .object({
    profiles: z.array(
      z.object({
        id: z.string(),
        name: z.string(),
        chat: shown,
        speech: shown,
        embeddings: shown,
        retirements: z.array(retirementSchema),
      }),
    ),
    activeId: z.string().nullable(),
    isFixed: z.boolean().describe('A setting chose the active profile, so the app cannot.'),
    prices: z.array(priceSchema),
    unpriced: z.array(z.string()).describe('Models in use whose cost the budget cannot count.'),
    hourlyUsd: z
      .object({ withTranscript: z.number().nullable(), withoutTranscript: z.number().nullable() })
      .describe('What an hour-long episode costs with the active profile.'),
  })
  .meta({ id: 'ModelsView' });
export type ModelsView = z.infer<typeof modelsViewSchema>;

const taskCheckSchema = z
  .object({ task: z.enum(TASKS), fault: z.string().nullable().describe('Null when all is well.') })
  .meta({ id: 'TaskCheck' });

const profileCheckSchema = z.object({
  checks: z.array(taskCheckSchema),
  costUsd: z.number().nullable().describe('What the check cost, or null when a model that it called has no price.'),
});
export type ProfileCheck = z.infer<typeof profileCheckSchema>;

const listingSchema = z.object({
  models: z.array(z.object({ name: z.string(), shutdownDate: day.nullable() })),
  fault: z.string().nullable().describe('Why there is no list, or null.'),
});
export type Listing = z.infer<typeof listingSchema>;

export const modelName = z
  .string()
  .trim()
  .regex(/^[!-~]{1,200}$/, 'must be a model name, with no spaces');
const server = z.object({
  provider: z.enum(PROVIDER_IDS).default('other'),
  url: z
    .string()
    .trim()
    .max(500)
    .pipe(httpUrl)
    .refine((url) => !/[@?#]/.test(url), 'must hold no password or query; give the key apart'),
  key: z
    .string()
    .trim()
    .regex(/^[!-~]{0,4000}$/, 'must be an API key, with no spaces')
    .optional(),
});
const endpoint = server
  .extend({ model: modelName, contextTokens: z.int().min(2048).max(2_000_000).optional() })
  .nullable()
  .default(null);
const profile = z
  .object({ name: z.string().trim().min(1).max(60), chat: endpoint, speech: endpoint, embeddings: endpoint })
  .refine((given) => TASKS.some((task) => given[task]), 'A profile needs at least one model');
const usd = z.number().min(0).max(10_000).default(0);
const prices = z
  .array(z.object({ model: modelName, inputPerMillion: usd, outputPerMillion: usd, perMinute: usd }))
  .max(200)
  .refine(
    (rows) => new Set(rows.map(({ model }) => model.toLowerCase())).size === rows.length,
    'A model is listed twice',
  );

export const MODELS_ROUTES = {
  'GET /api/models': {
    summary: 'Model profiles without their keys, the one in use, and the price table',
    access: 'operator',
    reply: modelsViewSchema,
  },
  'PUT /api/models/profiles/:id': {
    summary: 'Add or change a profile; an endpoint with no `key` keeps the one it had for the same origin',
    access: 'operator',
    body: profile,
    reply: modelsViewSchema,
  },
  'DELETE /api/models/profiles/:id': {
    summary: 'Remove a profile and its keys',
    access: 'operator',
    reply: modelsViewSchema,
  },
  'POST /api/models/profiles/:id/check': {
    summary:
      "Check a profile's addresses, keys and model names at no cost, or with `call` make one tiny paid call for each task",
    access: 'operator',
    body: z.object({ call: z.boolean().default(false) }),
    reply: profileCheckSchema,
  },
  'POST /api/models/listings': {
    summary: "A provider's own list of models; with no `key`, that of `profileId` is used if it has this very address",
    access: 'operator',
    body: server.extend({ profileId: z.string().max(40).optional() }),
    reply: listingSchema,
  },
  'PUT /api/models/active': {
    summary: 'Choose the profile for new work, or null for no model',
    access: 'operator',
    body: z.object({ id: z.string().nullable() }),
    reply: modelsViewSchema,
  },
  'PUT /api/models/prices': {
    summary: 'Replace the price table, or bring back the starting one with null',
    access: 'operator',
    body: z.object({ prices: prices.nullable() }),
    reply: modelsViewSchema,
  },
} satisfies Declarations;
