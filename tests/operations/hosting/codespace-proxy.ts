// A stand-in for the proxy in front of a codespace's private port, with its login page on another origin.
import { request as forward } from 'node:http';
import { serve, type Received } from '../../support/loopback.ts';

export const LOGIN_TEXT = 'Sign in to the codespace';
const HTML = { 'content-type': 'text/html' };

export async function serveCodespaceProxy(relayUrl: string) {
  const inside = `localhost:${new URL(relayUrl).port}`;
  let session = 1;
  const proxy = {
    asleep: false,
    /** Requests that get the login page itself, with a 200, and no redirect to it. */
    showsLoginTo: (_request: Received) => false,
    /** Ends the three hours for which the cookie is good. */
    expire: () => {
      session++;
      server.closeAllConnections();
    },
  };
  const loginPage = (back: string) =>
    `<title>Sign in</title><a href="${url}/auth/postback/tunnel?rd=${encodeURIComponent(back)}">${LOGIN_TEXT}</a>`;
  const login = await serve((request, response) =>
    response.writeHead(200, HTML).end(loginPage(request.url.searchParams.get('rd') ?? '/')),
  );

  const { url, server, requests } = await serve((request, response): unknown => {
    const { method, url: address, headers, body } = request;
    const path = address.pathname + address.search;
    if (address.pathname === '/auth/postback/tunnel') {
      return response
        .writeHead(302, { 'set-cookie': `tunnel=${session}; Path=/`, location: address.searchParams.get('rd')! })
        .end();
    }
    if (proxy.showsLoginTo(request)) return response.writeHead(200, HTML).end(loginPage(path));
    if (!headers.cookie?.split('; ').includes(`tunnel=${session}`)) {
      return response.writeHead(302, { location: `${login.url}/pf-signin?rd=${encodeURIComponent(path)}` }).end();
    }
    if (proxy.asleep) return response.writeHead(502).end();
    // Without this header the relay has only Origin to go by, as with an older browser.
    const { 'sec-fetch-site': _site, ...passed } = headers;
    if (passed.origin === url) passed.origin = `https://${inside}`;
    const options = { method, agent: false, headers: { ...passed, host: inside, 'x-forwarded-host': address.host } };
    const onward = forward(relayUrl + path, options, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode!, reply.headers)),
    );
    response.on('close', () => onward.destroy());
    return onward.on('error', () => response.destroy()).end(body);
  });
  return Object.assign(proxy, { url, requests });
}
