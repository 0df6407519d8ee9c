// Builds the relay into dist/server and the app into dist/client. `server` or `client` as an argument builds only that.
import { bundleApp, bundleRelay } from './bundle.js';
import { fail, root } from './run.js';

const [part] = process.argv.slice(2);
if (part !== 'client') {
  console.error('Building the relay…');
  // esbuild has printed its own errors.
  await bundleRelay(`${root}dist/server`).catch((error) => fail(error.errors ? 'The relay does not build.' : error));
}
if (part !== 'server') {
  console.error('Building the app…');
  await bundleApp();
}
