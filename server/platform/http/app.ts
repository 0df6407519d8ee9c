// Turns declared routes into Express applications: one for everything, and one for the port that takes only hooks.
import { STATUS_CODES } from 'node:http';
import compression from 'compression';
import express, { type ErrorRequestHandler, type Express, type RequestHandler } from 'express';
import helmet from 'helmet';
import { statusOf } from '../../../shared/contract/problems.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { admit, admitHook } from '../access/authenticate.ts';
import { reportFault, type Relay } from '../relay/relay.ts';
import { appFiles } from './app-files.ts';
import { parseJson, readBytes } from './body.ts';
import { checked, JsonText, type Route } from './route.ts';

const MAX_BODY_BYTES = 256 * 2 ** 10;
const MAX_HOOK_BYTES = 2 * 2 ** 20;

const securityHeaders = helmet({
  contentSecurityPolicy: {
    useDefaults: false,
    directives: {
      defaultSrc: ["'self'"],
      imgSrc: ["'self'", 'data:', 'blob:'],
      // Audio plays straight from its publisher.
      mediaSrc: ["'self'", 'https:', 'http:', 'blob:'],
      // The graph library adds a style element of its own.
      styleSrc: ["'self'", "'unsafe-inline'"],
      objectSrc: ["'none'"],
      baseUri: ["'none'"],
      formAction: ["'self'"],
      frameAncestors: ["'none'"],
    },
  },
  // The proxy that holds the certificate decides on HSTS. Over plain http, browsers only warn about the other two
  // headers.
  strictTransportSecurity: false,
  crossOriginOpenerPolicy: false,
  originAgentCluster: false,
});

export function createApp(relay: Relay, routes: Route[]): Express {
  return assemble(relay, routes, appFiles());
}

export function createHookApp(relay: Relay, routes: Route[]): Express {
  return assemble(
    relay,
    routes.filter((route) => route.access === 'hook'),
  );
}

function assemble(relay: Relay, routes: Route[], ...fallbacks: RequestHandler[]): Express {
  const app = express();
  app.set('etag', false);
  app.use(observe(relay), securityHeaders, compression());
  for (const route of routes) {
    app[route.method.toLowerCase() as Lowercase<Route['method']>](route.path, handlerFor(relay, route));
  }
  app.use(...fallbacks, (request: express.Request) => {
    throw new Problem('no-such-route', `There is no ${request.method} ${request.path} here.`);
  });
  app.use(answerFailure(relay));
  return app;
}

function handlerFor(relay: Relay, route: Route): RequestHandler {
  return async (request, response) => {
    response.locals.route = route.path;
    response.set('Cache-Control', 'no-store');
    const caller = admit(relay, route.access, request);
    const isHook = route.access === 'hook';
    const bytes = await readBytes(request, response, route.maxBytes ?? (isHook ? MAX_HOOK_BYTES : MAX_BODY_BYTES));
    if (isHook) admitHook(relay, request, bytes, route.isSigned);
    const reply = await route.handle({
      relay,
      caller,
      param: (name) => [request.params[name] ?? []].flat().join('/'),
      query: route.query && checked(route.query, request.query, 'query'),
      body: route.body && checked(route.body, parseJson(bytes), 'body'),
      bytes,
      request,
      response,
    });
    if (response.headersSent) return;
    if (reply === undefined) response.status(route.status ?? 204).end();
    else if (reply instanceof JsonText) response.type('json').send(reply.text);
    else response.status(route.status ?? 200).json(reply);
  };
}

/** Notes the route's pattern and never its address, which can hold a secret or a search. */
function observe(relay: Pick<Relay, 'signals' | 'log'>): RequestHandler {
  return (request, response, next) => {
    const started = performance.now();
    response.once('finish', () => {
      const route = (response.locals.route as string | undefined) ?? 'unknown';
      const seconds = (performance.now() - started) / 1000;
      const answered = { method: request.method, route, status: response.statusCode, seconds };
      relay.log[response.statusCode >= 400 ? 'info' : 'debug'](answered, 'request');
      relay.signals.emit('answered', answered);
    });
    next();
  };
}

function answerFailure(relay: Pick<Relay, 'signals' | 'log' | 'stopping'>): ErrorRequestHandler {
  // Express knows an error handler by its four parameters.
  return (error: unknown, _request, response, _next) => {
    if (response.headersSent) return void response.destroy();
    const problem = problemOf(relay, error, String(response.locals.route));
    const [{ code, message, extra }, status] = [problem, statusOf(problem)];
    if (status === 401) response.set('WWW-Authenticate', 'Bearer');
    if (typeof extra.retryAfterSeconds === 'number') response.set('Retry-After', String(extra.retryAfterSeconds));
    response
      .status(status)
      .type('application/problem+json')
      .json({ ...extra, type: 'about:blank', title: STATUS_CODES[status], status, code, detail: message });
  };
}

function problemOf(relay: Pick<Relay, 'signals' | 'log' | 'stopping'>, error: unknown, route: string): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof URIError) return new Problem('bad-path', 'The path has a broken percent-escape.');
  if (relay.stopping.aborted) return new Problem('stopping', 'The relay is shutting down. Try again shortly.');
  reportFault(relay, error, route);
  const { code } = Object(error) as { code?: unknown };
  if (code === 'ENOSPC' || code === 'SQLITE_FULL' || String(code).startsWith('SQLITE_IOERR')) {
    const detail = 'The relay cannot write to its disk, which may be full. Nothing was stored; free some space.';
    return new Problem('disk-full', detail);
  }
  return new Problem('internal', 'The relay failed unexpectedly. Its log has the cause.');
}
