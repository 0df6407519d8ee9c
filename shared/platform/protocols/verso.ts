import { parseAddress } from '../addresses/address.ts';
import { destinationOf } from '../addresses/routes.ts';
import { Problem } from '../problem.ts';
import { VERSO } from './capabilities.ts';
import type { Handler } from './registry.ts';

export const versoHandler: Handler<unknown> = {
  capability: VERSO,
  forPublishers: false,
  resolve({ text }) {
    const address = parseAddress(text);
    if (!address) throw new Problem('bad-address', 'That is not a whole address, such as verso://view/library.');
    const destination = destinationOf(address);
    if ('unsupported' in destination) throw new Problem('not-supported', destination.unsupported);
    return { kind: 'route', path: destination.path };
  },
};
