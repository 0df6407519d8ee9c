import { expect, test } from 'vitest';
import { ROUTES } from '../../../server/app/features.ts';
import { openRelay } from '../../support/in-process.ts';
import { HOOK_SECRET, TOKEN } from '../../support/relay.ts';
import { WHO_MAY } from './who-may.ts';

const TABLE = Object.entries(WHO_MAY).flatMap(([who, routes]) => routes.map((route) => ({ who, route })));
const REFUSALS = ['no-credentials', 'wrong-credentials', 'revoked', 'viewer-only', 'other-origin', 'wrong-hook-secret'];

test('the table has every route, and no other', () => {
  expect(TABLE.map(({ route }) => route).sort()).toEqual(ROUTES.map(({ method, path }) => `${method} ${path}`).sort());
});

test('each route admits whom the table says, and refuses everyone else for the right reason', async () => {
  const { url, hookUrl, api } = await openRelay({ EARSHOT_HOOK_PORT: '0' });
  const device = (role: string) => api('POST', '/api/tokens', { name: role, role });
  const cookieOf = ({ token }: { token: string }) => ({ cookie: `earshot=${token}` });
  const revoked = await device('operator');
  await api('DELETE', `/api/devices/${revoked.id}`);

  for (const { who, route } of TABLE) {
    const [method, pattern] = route.split(' ') as [string, string];
    const outcomeOf = async (headers: Record<string, string>, origin = url) => {
      // A body that no route can use, so that whoever is let in changes nothing.
      const body = method === 'GET' ? undefined : '{';
      const reply = await fetch(origin + pattern.replace(/[:*]\w+/g, 'none'), { method, headers, body });
      const isProblem = reply.headers.get('content-type')?.includes('problem');
      const code = isProblem ? (await reply.json()).code : await reply.body?.cancel();
      expect(reply.headers.get('access-control-allow-origin')).toBeNull();
      return REFUSALS.includes(code) ? `${reply.status} ${code}` : code === 'no-such-route' ? 'absent' : 'in';
    };
    const seen = {
      nobody: await outcomeOf({}),
      stranger: await outcomeOf({ authorization: 'Bearer wrong' }),
      hookSender: await outcomeOf({ authorization: `Bearer ${HOOK_SECRET}` }),
      viewer: await outcomeOf(cookieOf(await device('viewer'))),
      revoked: await outcomeOf(cookieOf(revoked)),
      otherOrigin: await outcomeOf({ ...cookieOf(await device('operator')), origin: 'https://elsewhere.example' }),
      onHookPort: await outcomeOf({ authorization: `Bearer ${who === 'hook' ? HOOK_SECRET : TOKEN}` }, hookUrl!),
    };

    const everyone = (outcome: string) => Object.fromEntries(Object.keys(seen).map((caller) => [caller, outcome]));
    // Another site's read gets through, but with no CORS header the browser withholds the reply from it.
    const otherOrigin = method === 'GET' ? 'in' : '403 other-origin';
    const guarded = {
      nobody: '401 no-credentials',
      stranger: '401 wrong-credentials',
      hookSender: '401 wrong-credentials',
      revoked: '401 revoked',
      otherOrigin,
      onHookPort: 'absent',
    };
    const expected = {
      open: { ...everyone('in'), otherOrigin, onHookPort: 'absent' },
      hook: { ...everyone('401 wrong-hook-secret'), hookSender: 'in', onHookPort: 'in' },
      viewer: { ...guarded, viewer: 'in' },
      operator: { ...guarded, viewer: '403 viewer-only' },
    }[who];
    expect(seen, route).toEqual(expected);
  }
});
