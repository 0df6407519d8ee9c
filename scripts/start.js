// `npm start`: installs and builds whatever is missing or stale, then serves.
import { installIfNeeded, isAppStale, isRelayStale, run } from './run.js';

installIfNeeded();
if (isRelayStale()) run(process.execPath, ['scripts/build.js', 'server']);
if (isAppStale()) run(process.execPath, ['scripts/build.js', 'client']);
await import('../dist/server/main.js');
