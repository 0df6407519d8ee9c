// Which of a profile's models are being shut down, by a built-in table and by the provider's own list, which wins.
import { z } from 'zod';
import type { Listing, Retirement } from '../../../shared/contract/models.ts';
import { TASKS, type Endpoint, type Profile, type ProviderId } from '../../../shared/understanding/profile.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { storedValue } from '../../platform/storage/values.ts';
import { bareName, listModels } from './listing.ts';
import { addressOf } from './profiles.ts';

/** Other servers borrow these names, `whisper-1` above all, so a row holds only for its own provider. */
const ANNOUNCED: [provider: ProviderId, models: RegExp, date: string, successor: string | null][] = [
  ['gemini', /^gemini-2\.5-flash$/, '2026-12-01', 'gemini-3.5-flash-lite'],
  ['gemini', /^gemini-2\.5-pro$/, '2026-12-01', 'gemini-3.8-flash'],
  ['openai', /^gpt-5-mini(-2025-08-07)?$/, '2026-12-11', null],
  ['openai', /^gpt-4o(-2024-08-06|-2024-11-20)?$|^gpt-4o-mini(-2024-07-18)?$/, '2027-01-14', 'gpt-6-luna'],
  ['openai', /^gpt-4\.1(-mini)?(-2025-04-14)?$/, '2027-01-14', 'gpt-6-luna'],
  ['openai', /^whisper-1$|^gpt-4o-(mini-transcribe|transcribe(-diarize)?)$/, '2027-02-26', 'gpt-transcribe'],
];

/** For each address, the dates that its list gave, by model. */
export type ListedDates = Record<string, Record<string, string>>;
const storedDates = storedValue('model-shutdown-dates', z.record(z.string(), z.record(z.string(), z.string())));

export const listedDates = ({ db }: Pick<Relay, 'db'>): ListedDates => storedDates.read(db) ?? {};

/** A model that has left the list keeps the date that it had. */
export function withListing(dates: ListedDates, url: string, { models }: Listing): ListedDates {
  const known = new Map(Object.entries(dates[addressOf(url)] ?? {}));
  for (const { name, shutdownDate } of models) {
    if (shutdownDate) known.set(name, shutdownDate);
    else known.delete(name);
  }
  const { [addressOf(url)]: _, ...others } = dates;
  return known.size > 0 ? { ...others, [addressOf(url)]: Object.fromEntries(known) } : others;
}

export function storeListing(relay: Pick<Relay, 'db'>, url: string, listing: Listing): void {
  if (listing.models.length > 0) storedDates.write(relay.db, withListing(listedDates(relay), url, listing));
}

/** Asks each OpenAI address of these profiles for its list, since only OpenAI's is known to hold dates. */
export function datedListings(profiles: Profile[], signal: AbortSignal): Promise<{ url: string; listing: Listing }[]> {
  const endpoints = profiles.flatMap((profile) => TASKS.flatMap((task) => profile[task] ?? []));
  const servers = new Map(endpoints.filter(({ provider }) => provider === 'openai').map((one) => [one.url, one]));
  return Promise.all([...servers].map(async ([url, server]) => ({ url, listing: await listModels(server, signal) })));
}

function retirementOf({ provider, url, model }: Endpoint, dates: ListedDates): Omit<Retirement, 'tasks'> | null {
  const name = bareName(model);
  const [, , announced, successor = null] =
    ANNOUNCED.find(([of, models]) => of === provider && models.test(name)) ?? [];
  const date = new Map(Object.entries(dates[addressOf(url)] ?? {})).get(name) ?? announced;
  return date ? { model, date, successor } : null;
}

export function retirementsOf(profile: Profile, dates: ListedDates): Retirement[] {
  const byModel = new Map<string, Retirement>();
  for (const task of TASKS) {
    const found = profile[task] && retirementOf(profile[task], dates);
    if (found) byModel.set(found.model, { ...found, tasks: [...(byModel.get(found.model)?.tasks ?? []), task] });
  }
  return [...byModel.values()];
}
