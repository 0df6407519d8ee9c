// What each protocol handler promises. The relay and the phone register their own handlers under these.

export interface Capability {
  id: string;
  schemes: string[];
  lane: 'document' | 'discovery' | 'mutation' | 'collaboration' | 'storage-replication';
  /** `core` always works; `configured` is built in, and does nothing until the operator supplies something. */
  packaging: 'core' | 'configured';
  hosts: ('relay' | 'phone')[];
  requirements: string[];
  /** What happens when a requirement is not met. */
  degradation: string;
}

export const WEB: Capability = {
  id: 'web',
  schemes: ['http', 'https'],
  lane: 'document',
  packaging: 'core',
  hosts: ['relay', 'phone'],
  requirements: ['the network', 'a public address, or a host in EARSHOT_ALLOW_HOSTS'],
  degradation: 'A phone hands the link to the relay, and holds it while the relay is away.',
};

export const PODCAST: Capability = {
  id: 'podcast',
  schemes: ['podcast', 'podcasts', 'pcast', 'itpc', 'feed', 'rss'],
  lane: 'discovery',
  packaging: 'core',
  hosts: ['relay', 'phone'],
  requirements: WEB.requirements,
  degradation: 'These name no transport, so https is tried and then http. A password is not sent over the second.',
};

export const VERSO: Capability = {
  id: 'verso',
  schemes: ['verso', 'web+verso', 'graphshell', 'graph', 'node', 'notes'],
  lane: 'document',
  packaging: 'core',
  hosts: ['relay', 'phone'],
  requirements: [],
  degradation: 'A reserved or unknown category fails as not supported.',
};

export const ABOUT: Capability = {
  id: 'about',
  schemes: ['about'],
  lane: 'discovery',
  packaging: 'core',
  hosts: ['relay', 'phone'],
  requirements: [],
  degradation: 'None: it works offline.',
};

export const FILE: Capability = {
  id: 'file',
  schemes: ['file'],
  lane: 'document',
  packaging: 'configured',
  hosts: ['relay', 'phone'],
  requirements: ['a file that the operator picked, or one in EARSHOT_IMPORT_DIR'],
  degradation: 'Any other file is refused, as is every file that a feed points at. It works offline.',
};
