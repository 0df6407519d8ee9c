// Warns of each retiring model that a profile names, once for each date.
import { z } from 'zod';
import { retirementAdvice, retirementInWords } from '../../../shared/understanding/retirement.ts';
import { raiseEvent } from '../../events/alerts/raise.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { storedValue } from '../../platform/storage/values.ts';
import { allProfiles } from './profiles.ts';
import { datedListings, listedDates, retirementsOf, storeListing } from './retirements.ts';

/** An event's key can fire again once the event is pruned, which is sooner than most retirements come. */
const warnedKeys = storedValue('model-retirements-warned', z.array(z.string()));

export function warnOfRetirements(relay: Relay): void {
  const dates = listedDates(relay);
  const named = allProfiles(relay).flatMap((profile) =>
    retirementsOf(profile, dates).map((one) => ({ one, profile, key: `model-retires:${one.model}:${one.date}` })),
  );
  for (const { one, key } of named) {
    const warned = warnedKeys.read(relay.db) ?? [];
    if (warned.includes(key)) continue;
    const advice = named.filter((each) => each.key === key).map((each) => retirementAdvice(each.profile, each.one));
    relay.db.transaction(() => {
      warnedKeys.write(relay.db, [...warned, key]);
      raiseEvent(relay, {
        key,
        type: 'custom',
        severity: 'warning',
        title: `The model ${retirementInWords(one)}`,
        body: advice.join('\n'),
        link: '/settings/models',
      });
    });
  }
}

export async function refreshRetirements(relay: Relay): Promise<void> {
  for (const { url, listing } of await datedListings(allProfiles(relay), relay.stopping))
    storeListing(relay, url, listing);
  warnOfRetirements(relay);
}
