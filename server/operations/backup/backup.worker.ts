// Makes a backup for the relay, since copying the database and packing the corpus block the event loop. It is a process
// and not a thread, so that shutdown can end it in the middle of a call into SQLite.
import { once } from 'node:events';
import type { Settings } from '../../platform/settings/parse.ts';
import { backUp } from './back-up.ts';
import { failureOf } from './failure.ts';

process.on('disconnect', () => process.exit(1));
const [settings] = (await once(process, 'message')) as [Settings];
process.send?.(await backUp(settings, { upload: true }).catch(failureOf));
