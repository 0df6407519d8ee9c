import { Problem } from '../problem.ts';
import { ABOUT, type Capability } from './capabilities.ts';
import { localDocument, type Handler } from './registry.ts';

/** `about:protocols` is the list of capabilities as JSON, and `about:blank` is empty. */
export function aboutHandler(capabilities: () => Capability[]): Handler<unknown> {
  return {
    capability: ABOUT,
    forPublishers: false,
    resolve({ path, text }) {
      const page = path.toLowerCase();
      if (page === 'blank') return localDocument(text, 'text/plain', []);
      if (page !== 'protocols') throw new Problem('no-such-page', 'There is no such page. Try about:protocols.');
      return localDocument(text, 'application/json', [new TextEncoder().encode(JSON.stringify(capabilities()))]);
    },
  };
}
