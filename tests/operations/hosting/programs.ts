// Stand-ins for the `gh` and `docker` programs. They are alone on the path, so the real ones cannot be reached.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../../support/clean-up.ts';

/** `source` is CommonJS, and has the program's arguments as `args`. */
export function fakeProgram(name: string, source: string) {
  const folder = temporaryFolder();
  const log = join(folder, 'calls');
  const head = `const args = process.argv.slice(2); require('fs').appendFileSync(${JSON.stringify(log)}, args.join(' ') + '\\n');`;
  writeFileSync(join(folder, name), `#!${process.execPath}\n${head}\n${source}`, { mode: 0o755 });
  writeFileSync(join(folder, 'package.json'), '{}');
  return { PATH: folder, calls: () => (existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : []) };
}

/** A rebuild is announced to the GitHub stand-in, and a forwarded port leads to `relayUrl`. */
export const fakeGh = (relayUrl: string) =>
  fakeProgram(
    'gh',
    `const net = require('net');
    if (!process.env.GH_TOKEN) process.exit(4);
    if (args[1] === 'rebuild') fetch(process.env.GITHUB_API_URL + '/rebuild', { method: 'POST' }).then(async (reply) => {
      if (!reply.ok) console.error((await reply.json()).message);
      process.exit(reply.ok ? 0 : 1);
    });
    else net.createServer((near) => {
      const far = net.connect(${new URL(relayUrl).port}, '127.0.0.1').on('error', () => near.destroy());
      near.on('error', () => far.destroy()).pipe(far).pipe(near);
    }).listen(Number(args[3].split(':')[1]), '127.0.0.1');`,
  );
