// The layers of each side, lowest first. A layer imports only from those before it, and that includes types.
const WINGS = ['platform', 'events', 'understanding', 'corpus', 'discovery', 'operations', 'app'];
const CLIENT = ['common', 'features', 'app'];
const COMMON = ['device', 'ui', 'navigation', 'player', 'library', 'exports'];

const forbid = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

const layered = (parent, layers) =>
  layers.map((layer, index) =>
    forbid(
      `${parent}/${layer}`.replaceAll('/', '-') + '-imports-downwards',
      `Within ${parent} the order is ${layers.join(', ')}. Move the code down, or let the lower layer send a signal.`,
      { path: `^${parent}/${layer}/` },
      { path: `^${parent}/`, pathNot: `^${parent}/(${layers.slice(0, index + 1).join('|')})/` },
    ),
  );

module.exports = {
  forbidden: [
    forbid('no-cycles', 'Imports run one way.', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
    forbid('client-not-server', 'Put what both need in shared.', { path: '^client/' }, { path: '^server/' }),
    forbid('server-not-client', 'Put what both need in shared.', { path: '^server/' }, { path: '^client/' }),
    forbid('shared-stands-alone', 'It runs on both sides.', { path: '^shared/' }, { path: '^(client|server)/' }),
    forbid('no-node-on-phones', 'A browser has none.', { path: '^(client|shared)/' }, { dependencyTypes: ['core'] }),
    forbid(
      'contract-stays-off-phones',
      "Import only the contract's types: its schemas would bring zod to the first screen.",
      { path: '^(client|shared)/', pathNot: '^shared/contract/' },
      { path: '^shared/contract/', dependencyTypesNot: ['type-only'] },
    ),
    ...layered('server', WINGS),
    ...layered('client', CLIENT),
    ...layered('client/common', COMMON),
    forbid(
      'features-stay-apart',
      'A feature uses client/common, never a sibling; client/app puts features together.',
      { path: '^client/features/([^/]+)/' },
      { path: '^client/features/', pathNot: '^client/features/$1/' },
    ),
    forbid(
      'service-worker-draws-nothing',
      'The service worker shares only the device with the page.',
      { path: '^client/service-worker/' },
      { path: '^client/', pathNot: '^client/(service-worker|common/device)/' },
    ),
    forbid(
      'feeds-only-read',
      'Reading a feed stores nothing. What the relay remembers of feeds is in subscriptions.',
      { path: '^server/corpus/feeds/' },
      { path: '^server/', pathNot: '^server/(corpus/feeds|platform/(network|relay))/|^server/understanding/feed.ts' },
    ),
    forbid(
      'stack-kinds-stay-inside',
      'Ask the Stack what it can do, not which kind it is.',
      { path: '^server/', pathNot: '^server/corpus/stack/' },
      { path: '^server/corpus/stack/(embedded|remote)/' },
    ),
    forbid(
      'relay-needs-only-dependencies',
      'An installed package has no development dependencies.',
      { path: '^server/' },
      { dependencyTypes: ['npm-dev'], dependencyTypesNot: ['type-only'] },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default', 'types'] },
  },
};
