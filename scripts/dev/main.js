// `npm run dev -- [--port N]`: the app under Vite's hot reload, in front of a relay that restarts when its source changes.
import { sep } from 'node:path';
import { parseArgs } from 'node:util';
import { fail, installIfNeeded, root } from '../run.js';

function wantedPort() {
  try {
    const { port } = parseArgs({ options: { port: { type: 'string', default: '5173' } } }).values;
    if (/^\d+$/.test(port) && Number(port) <= 65535) return Number(port);
  } catch {
    // An unknown option gets the same answer as a bad port.
  }
  return fail('Usage: npm run dev -- [--port NUMBER]');
}

const port = wantedPort();
installIfNeeded();
const { createServer } = await import('vite');
const { proxyTo } = await import('./proxy.js');
const { DevRelay, DATA_FOLDER } = await import('./relay.js');

const relay = new DevRelay();
const vite = await createServer({
  configFile: `${root}vite.config.ts`,
  clearScreen: false,
  server: { host: 'localhost', port, proxy: proxyTo(relay) },
});
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  // Vite's own listener would end this process before the relay has stopped.
  process.removeAllListeners(signal).on(signal, () => void relay.close().then(() => process.exit(0)));
}
await vite.listen();
relay.publicUrl = new URL(vite.resolvedUrls.local[0]).origin;

const relaySources = [`${root}server${sep}`, `${root}shared${sep}`];
vite.watcher.add(relaySources).on('all', (_event, file) => {
  if (/\.(ts|json)$/.test(file) && relaySources.some((folder) => file.startsWith(folder))) relay.restart();
});
relay.restart();

const { items } = await relay.call('GET', '/api/episodes?limit=1');
if (items.length === 0) await relay.call('POST', '/api/jobs', { sample: true });
const { code } = await relay.call('POST', '/api/pairings', {});
console.log(`
Earshot is running for development, with its data in ${DATA_FOLDER}
Open this link to pair a browser, which then stays paired:  ${relay.publicUrl}/pair#${code}
`);
