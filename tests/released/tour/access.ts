import type { Visit } from './visit.ts';

export async function tourAccess({ client, call, noteReply, refused }: Visit) {
  await call('GET', '/api/health');
  await call('POST', '/api/errors', { name: 'TypeError', message: 'It broke', stack: '' });
  const { code } = await call('POST', '/api/pairings', { role: 'viewer' });
  const asBrowser = (method: string, path: string, cookie = '', body?: object) =>
    fetch(client.url + path, {
      method,
      headers: { cookie, origin: client.url, 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
  const paired = await asBrowser('POST', '/api/session', '', { code, name: 'Phone' });
  await noteReply('POST', '/api/session', paired);
  const cookie = paired.headers.get('set-cookie')!.split(';')[0];
  const inSession = async (method: string, path: string) =>
    noteReply(method, path, await asBrowser(method, path, cookie));
  await inSession('GET', '/api/session');
  await inSession('POST', '/api/session/pairings');

  const { id, token } = await call('POST', '/api/tokens', { name: 'Script', role: 'viewer' });
  await call('GET', '/api/devices');
  await call('GET', '/api/devices?limit=1');
  await refused('GET', '/api/devices', undefined, { authorization: `Bearer ${token}` });
  await call('DELETE', `/api/devices/${id}`);
  await inSession('DELETE', '/api/session');

  await refused('GET', '/api/devices', undefined, { authorization: '' });
  await refused('GET', '/api/nowhere');
  await refused('GET', '/api/jobs/none');
  await refused('POST', '/api/tokens', {});
  await refused('POST', '/api/tokens', '{');
  for (let tries = 0; tries < 12; tries++) await refused('POST', '/api/session', { code: 'AAAA-AAAA' });
}
