import { serve } from '../../support/loopback.ts';

/** A stand-in for Sentry, which takes envelopes for one project and key. */
export async function serveSentry() {
  const sentry = { events: [] as any[], limited: false };
  const { url, requests } = await serve(({ url: address, body }, response) => {
    const isOurs = address.pathname === '/api/42/envelope/' && address.searchParams.get('sentry_key') === 'publickey';
    if (!isOurs) return response.writeHead(401).end();
    if (sentry.limited) return response.writeHead(429, { 'x-sentry-rate-limits': '3600::organization' }).end();
    const [, item, event] = String(body)
      .split('\n')
      .map((line) => JSON.parse(line));
    if (item.type === 'event') sentry.events.push(event);
    return response.end('{}');
  });
  return Object.assign(sentry, { requests, dsn: `${url.replace('://', '://publickey@')}/42` });
}
