import { kindOf } from '../../../shared/corpus/ids.ts';
import { addressOfPath } from '../../../shared/platform/addresses/routes.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { copyText } from '../ui/copy.tsx';

/**
 * Shares a subject, by its id, or any path of the app. The link is an ordinary web one that carries the `verso://`
 * address, so it opens in any browser and outlives a change of the app's paths.
 */
export async function shareAddress(idOrPath: string, title?: string): Promise<void> {
  const address = addressOfPath(kindOf(idOrPath) ? paths.subject(idOrPath) : idOrPath);
  const url = location.origin + paths.open(address);
  try {
    await navigator.share({ title, url });
  } catch (error) {
    // Any error but the user closing the share sheet means that this browser has none, so the link is copied.
    if ((error as Error).name !== 'AbortError') await copyText(url);
  }
}
