import { z } from 'zod';
import { ROLES } from '../../../shared/contract/access.ts';
import { pageQuery, pageThrough } from '../http/paging.ts';
import { found, route } from '../http/route.ts';
import type { Feature } from '../relay/feature.ts';
import { cookieOf, hookSecret, originOf, setCookie } from './authenticate.ts';
import { addDevice, listDevices, revokeDevice } from './devices.ts';
import { createPairing, redeemPairing } from './pairing.ts';

const role = z.enum(ROLES).default('operator');
const name = z.string().trim().min(1).max(80);

export const accessFeature: Feature = {
  start: (relay) => void hookSecret(relay),
  routes: [
    route({
      method: 'POST',
      path: '/api/pairings',
      summary: 'Make a pairing code, and a link that pairs the browser that opens it',
      access: 'operator',
      body: z.object({ role }),
      status: 201,
      handle: ({ relay, body, request }) => {
        // With no address set, one that came through a tunnel is of more use to a phone than localhost.
        const unset = relay.publicUrl.startsWith('http://localhost:') && !relay.settings.EARSHOT_PUBLIC_URL;
        return createPairing(relay, body.role, unset ? originOf(request) : undefined);
      },
    }),
    route({
      method: 'POST',
      path: '/api/session',
      summary: 'Pair this browser with a code',
      access: 'open',
      body: z.object({ code: z.string().max(40), name: name.default('Browser') }),
      status: 201,
      handle: ({ relay, body, request, response }) => {
        const { token, ...caller } = relay.db.transaction(() =>
          addDevice(relay, 'browser', body.name, redeemPairing(relay, body.code)),
        );
        setCookie(request, response, token);
        return caller;
      },
    }),
    route({
      method: 'GET',
      path: '/api/session',
      summary: 'Who is asking; renews the cookie',
      access: 'viewer',
      handle: ({ caller, request, response }) => {
        const cookie = cookieOf(request);
        if (cookie) setCookie(request, response, cookie);
        return caller;
      },
    }),
    route({
      method: 'DELETE',
      path: '/api/session',
      summary: 'Sign this device out',
      access: 'viewer',
      handle: ({ relay, caller, request, response }) => {
        revokeDevice(relay, caller.id);
        setCookie(request, response, null);
      },
    }),
    route({
      method: 'POST',
      path: '/api/session/pairings',
      summary: "Make a code for this device's own role, to carry it into the installed app",
      access: 'viewer',
      status: 201,
      handle: ({ relay, caller, request }) => createPairing(relay, caller.role, originOf(request)),
    }),
    route({
      method: 'GET',
      path: '/api/devices',
      summary: 'List paired devices and issued tokens',
      access: 'operator',
      query: pageQuery,
      handle: ({ relay, query }) => pageThrough(listDevices(relay), query, (device) => device.createdAt + device.id),
    }),
    route({
      method: 'DELETE',
      path: '/api/devices/:id',
      summary: 'Revoke a device or a token',
      access: 'operator',
      handle: ({ relay, param }) => void found(revokeDevice(relay, param('id')) || null, 'device'),
    }),
    route({
      method: 'POST',
      path: '/api/tokens',
      summary: 'Issue a bearer token for a script; it is shown once',
      access: 'operator',
      body: z.object({ name, role }),
      status: 201,
      handle: ({ relay, body }) => addDevice(relay, 'token', body.name, body.role),
    }),
  ],
};
