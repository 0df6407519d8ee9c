// Each client has its own policy, and all take the mechanics from `server/platform/network`.
import { expect, test } from 'vitest';
import { read, SOURCE } from './source.ts';

const RELAY = SOURCE.filter((file) => !file.startsWith('client/'));
const NETWORK = 'server/platform/network';

test.each([
  {
    what: 'names the Retry-After header',
    sign: /['"]retry-after['"]/i,
    // The second hands it to Sentry's transport unread, and the third writes it.
    modules: [`${NETWORK}/retry.ts`, 'server/operations/monitoring/sentry.ts', 'server/platform/http/app.ts'],
  },
  { what: 'builds a Basic header', sign: /['"`]Basic (\$\{|['"`])/i, modules: [`${NETWORK}/credentials.ts`] },
  { what: 'imports p-retry', sign: /'p-retry'/, modules: [`${NETWORK}/retry.ts`] },
  { what: 'imports Octokit', sign: /'@octokit\//, modules: ['server/platform/github/client.ts'] },
  {
    what: 'sends with undici or node:http',
    sign: /\.request\(|\{[\w\s,]*\b(request|fetch|stream|get)\b[\w\s,]*\} (from |= await import\()'(undici|node:https?)'/,
    modules: [`${NETWORK}/request.ts`],
  },
  {
    what: 'calls fetch',
    sign: /(?<![.\w])(globalThis\.)?fetch\(/,
    // A command would take longer to load undici than to do its work.
    modules: ['server/platform/relay/client.ts'],
  },
])('no other module $what', ({ sign, modules }) => {
  expect(RELAY.filter((file) => sign.test(read(file))).sort()).toEqual(modules.toSorted());
});
