import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { atEnd } from './clean-up.ts';

export interface Received {
  method: string;
  url: URL;
  headers: IncomingMessage['headers'];
  body: Buffer;
}

/** A server on loopback for the length of a test. It keeps each request that it got. */
export async function serve(answer: (request: Received, response: ServerResponse) => unknown) {
  const requests: Received[] = [];
  const server = createServer({ keepAliveTimeout: 300_000 }, async (request, response) => {
    const body = await buffer(request).catch(() => null);
    if (!body) return;
    const received = { method: request.method!, url: new URL(url + request.url), headers: request.headers, body };
    requests.push(received);
    await answer(received, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  atEnd(stop);
  return { url, requests, server, stop };
}

export function sendJson(response: ServerResponse, body: unknown, status = 200, headers = {}) {
  response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
}

/** Waits for `look` to give something truthy, and returns that. */
export async function until<Value>(look: () => Value | Promise<Value>, timeoutMs = 90_000) {
  const started = Date.now();
  for (;;) {
    const value = await look();
    if (value) return value as NonNullable<Value>;
    const waited = Date.now() - started;
    if (waited > timeoutMs) throw new Error(`This never came true: ${look.toString()}`);
    // Looking costs both sides time that the awaited work could use, so a long wait looks less often.
    await delay(Math.min(150, 20 + waited / 8));
  }
}

/**
 * A free port from below the range that the system hands out by itself, so that nothing takes it while its server is
 * stopped for a while.
 */
export async function quietPort(): Promise<number> {
  const port = randomInt(10_100, 32_000);
  const server = createServer().listen(port, '127.0.0.1');
  try {
    await once(server, 'listening');
  } catch {
    return quietPort();
  }
  await once(server.close(), 'close');
  return port;
}
