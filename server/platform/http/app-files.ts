// Serves the built app. Hashed files are cached for ever; everything else is checked each time, so updates are seen.
import { sep } from 'node:path';
import express, { Router } from 'express';
import { Problem } from '../../../shared/platform/problem.ts';
import { builtPath } from '../relay/package.ts';

const NOT_A_SCREEN = /^\/(api|hooks|assets|metrics)(\/|$)|^\/[^/]+\.\w+$/;

export function appFiles(): Router {
  const root = builtPath('client');
  const router = Router();
  // This route is never answered from a cache, so a sign-in proxy in front gets its turn; past the proxy it leads back
  // to the app.
  router.get('/auth/again', (_request, response) => response.set('Cache-Control', 'no-store').redirect('/'));
  router.use(
    express.static(root, {
      index: false,
      redirect: false,
      setHeaders: (response, file) => {
        response.locals.route = 'app';
        const hashed = file.includes(`${sep}assets${sep}`);
        response.setHeader('Cache-Control', hashed ? 'public, max-age=31536000, immutable' : 'no-cache');
      },
    }),
  );
  router.get('/{*screen}', (request, response, next) => {
    if (NOT_A_SCREEN.test(request.path)) return next();
    response.locals.route = 'app';
    response.sendFile('index.html', { root, headers: { 'Cache-Control': 'no-cache' } }, (error) => {
      if (error) next(new Problem('not-built', 'The app is not built. Run "npm start" or "npm run build".'));
    });
  });
  return router;
}
