// The price table, and what a call costs by it.
import { z } from 'zod';
import { priceSchema, type Price } from '../../../shared/contract/models.ts';
import { kindOfAddress } from '../../platform/network/addresses.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { storedValue } from '../../platform/storage/values.ts';
import type { Priced, Usage } from './paid.ts';

const ownPrices = storedValue('model-prices', z.array(priceSchema).nullable());
/** The models that had a starting price when the table was last edited. */
const offeredAtEdit = storedValue('model-prices-offered', z.array(z.string()));

const price = (model: string, inputPerMillion: number, outputPerMillion = 0, perMinute = 0): Price => ({
  model,
  inputPerMillion,
  outputPerMillion,
  perMinute,
});

const FIRST_PRICES = [
  price('gpt-4o-mini', 0.15, 0.6),
  price('gpt-4o', 2.5, 10),
  price('gpt-4.1-mini', 0.4, 1.6),
  price('gpt-5-mini', 0.25, 2),
  price('whisper-1', 0, 0, 0.006),
  price('gpt-4o-transcribe', 0, 0, 0.006),
  price('gpt-4o-mini-transcribe', 0, 0, 0.003),
  price('text-embedding-3-small', 0.02),
  price('text-embedding-3-large', 0.13),
  price('gemini-2.5-flash', 0.3, 2.5, 0.002),
  price('gemini-embedding-001', 0.15),
];

const STARTING_PRICES = [
  price('gpt-6-luna', 0.1, 0.5),
  price('gpt-transcribe', 0, 0, 0.0045),
  // Gemini counts a minute of audio as 1,920 tokens, at the input price.
  price('gemini-3.5-flash-lite', 0.3, 2.5, 0.000576),
  ...FIRST_PRICES,
];

const namesIn = (prices: Price[]): string[] => prices.map(({ model }) => model.toLowerCase());

/** An edited table gains the starting prices that came after the edit, or the budget would not count new defaults. */
export function priceTable({ db }: Pick<Relay, 'db'>): Price[] {
  const own = ownPrices.read(db);
  if (!own) return STARTING_PRICES;
  const seen = [...(offeredAtEdit.read(db) ?? namesIn(FIRST_PRICES)), ...namesIn(own)];
  return [...own, ...STARTING_PRICES.filter(({ model }) => !seen.includes(model))];
}

/** Stores the price table. Null brings back the starting table. */
export function setPriceTable({ db }: Pick<Relay, 'db'>, prices: Price[] | null): void {
  db.transaction(() => {
    ownPrices.write(db, prices);
    offeredAtEdit.write(db, namesIn(STARTING_PRICES));
  });
}

function isNearby(url: string): boolean {
  const host = new URL(url).hostname.replace(/^\[|\]$/g, '');
  return (
    /^[^.:]+$|\.(?:local|lan|internal|home\.arpa|ts\.net)$/.test(host) || /private|loopback/.test(kindOfAddress(host))
  );
}

/** A model that the table lacks is free on the operator's own network, and of unknown price elsewhere. */
export function priceOf(relay: Pick<Relay, 'db'>, { model, url }: Priced): Price | null {
  const table = priceTable(relay);
  const names = [model, model.replace(/^.*\//, '').replace(/-\d{4}-\d\d-\d\d$/, '')];
  const [listed] = names.flatMap((name) => table.filter((row) => row.model.toLowerCase() === name.toLowerCase()));
  return listed ?? (isNearby(url) ? price(model, 0) : null);
}

export function isFree(relay: Pick<Relay, 'db'>, priced: Priced): boolean {
  return costOf(relay, priced, { inputTokens: 1, outputTokens: 1, audioSeconds: 1 }) === 0;
}

export function costOf(relay: Pick<Relay, 'db'>, priced: Priced, usage: Usage): number | null {
  const rate = priceOf(relay, priced);
  if (!rate) return null;
  const tokens = (usage.inputTokens * rate.inputPerMillion + usage.outputTokens * rate.outputPerMillion) / 1e6;
  return tokens + (usage.audioSeconds / 60) * rate.perMinute;
}
