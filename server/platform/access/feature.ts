import { pageThrough } from '../http/paging.ts';
import { found, route } from '../http/route.ts';
import type { Feature } from '../relay/feature.ts';
import { cookieOf, hookSecret, originOf, setCookie } from './authenticate.ts';
import { addDevice, listDevices, revokeDevice } from './devices.ts';
import { createPairing, redeemPairing } from './pairing.ts';

export const accessFeature: Feature = {
  start: (relay) => void hookSecret(relay),
  routes: [
    route('POST /api/pairings', ({ relay, body, request }) => {
      // With no address set, one that came through a tunnel is of more use to a phone than localhost.
      const unset = relay.publicUrl.startsWith('http://localhost:') && !relay.settings.EARSHOT_PUBLIC_URL;
      return createPairing(relay, body.role, unset ? originOf(request) : undefined);
    }),
    route('POST /api/session', ({ relay, body, request, response }) => {
      const { token, ...caller } = relay.db.transaction(() =>
        addDevice(relay, 'browser', body.name, redeemPairing(relay, body.code)),
      );
      setCookie(request, response, token);
      return caller;
    }),
    route('GET /api/session', ({ caller, request, response }) => {
      const cookie = cookieOf(request);
      if (cookie) setCookie(request, response, cookie);
      return caller;
    }),
    route('DELETE /api/session', ({ relay, caller, request, response }) => {
      revokeDevice(relay, caller.id);
      setCookie(request, response, null);
    }),
    route('POST /api/session/pairings', ({ relay, caller, request }) =>
      createPairing(relay, caller.role, originOf(request)),
    ),
    route('GET /api/devices', ({ relay, query }) =>
      pageThrough(listDevices(relay), query, (device) => device.createdAt + device.id),
    ),
    route(
      'DELETE /api/devices/:id',
      ({ relay, param }) => void found(revokeDevice(relay, param('id')) || null, 'device'),
    ),
    route('POST /api/tokens', ({ relay, body }) => addDevice(relay, 'token', body.name, body.role)),
  ],
};
