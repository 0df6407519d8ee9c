import type { Imported } from '../../../shared/contract/previews.ts';
import { siteOf } from '../../../shared/corpus/feeds/pasted.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { readOpml } from '../feeds/opml.ts';
import { withoutNamedSecrets } from '../feeds/secrets.ts';
import { timeSlicer } from '../feeds/time-slicer.ts';
import { inputFor } from './seal.ts';
import { isFollowed } from './store.ts';

/** The shows in an OPML file, to choose from. Nothing is fetched. */
export async function importedFrom(
  relay: Pick<Relay, 'db'>,
  bytes: Uint8Array,
  contentType?: string,
): Promise<Imported> {
  const { feeds: entries, skipped } = await readOpml(bytes, contentType);
  const [feeds, slicer] = [[] as Imported['feeds'], timeSlicer()];
  for (const { link, title } of entries) {
    const url = withoutNamedSecrets(link.replace(/^(?!https?:)\w+:/, 'https:'));
    feeds.push({ url, title: title ?? siteOf(link), input: inputFor(relay, link), followed: isFollowed(relay, link) });
    if (slicer.isDue()) await slicer.pause();
  }
  return { feeds, skipped };
}
