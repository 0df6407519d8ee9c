// `npm run dev`, in a copy of the project that the test can edit.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from '../support/browser.ts';
import { atEnd, temporaryFolder } from '../support/clean-up.ts';
import { quietPort, serve, until } from '../support/loopback.ts';

function copyOfProject() {
  const folder = temporaryFolder();
  for (const name of [
    'bin',
    'client',
    'public',
    'scripts',
    'server',
    'shared',
    'package.json',
    'tsconfig.json',
    'vite.config.ts',
  ])
    cpSync(name, join(folder, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  return folder;
}

/** Replaces `text` in the one source file under `folder` that has it. */
function edit(folder: string, text: string, replacement: string) {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((file) => join(folder, file))
    .filter((file) => /\.tsx?$/.test(file) && readFileSync(file, 'utf8').includes(text));
  expect(files).toHaveLength(1);
  writeFileSync(files[0]!, readFileSync(files[0]!, 'utf8').replace(text, replacement));
}

/** Whether any process of the group is left. */
function signalGroup(leader: number, signal: NodeJS.Signals | 0) {
  try {
    return process.kill(-leader, signal);
  } catch {
    return false;
  }
}

test("edits show in a paired page, a syntax error is survived, and nothing of a real relay's is touched", async ({
  page,
  context,
}) => {
  const [project, realData, realStack] = [copyOfProject(), temporaryFolder(), await serve(() => undefined)];
  const dev = spawn(process.execPath, ['scripts/dev/main.js', '--port', String(await quietPort())], {
    cwd: project,
    env: { PATH: process.env.PATH, EARSHOT_DATA_DIR: realData, EARSHOT_STACK_URL: realStack.url },
    stdio: ['ignore', 'pipe', 'pipe'],
    // A group of its own, as a terminal gives it.
    detached: true,
  });
  const ended = once(dev, 'close');
  atEnd(() => (signalGroup(dev.pid!, 'SIGKILL'), ended));
  let output = '';
  for (const stream of [dev.stdout, dev.stderr]) stream.on('data', (chunk) => (output += chunk));
  await expect.poll(() => output).toContain('/pair#');
  const [link] = /http\S+\/pair#\S+/.exec(output)!;

  await context.addCookies([{ name: 'earshot', value: 'of-a-real-relay', url: 'http://localhost' }]);
  await page.goto(link);
  const get = (path: string) => page.evaluate(async (url) => (await fetch(url)).json(), path);
  await expect(page.locator('[data-synced]')).toBeAttached();
  await expect.poll(async () => (await get('/api/episodes')).items).toHaveLength(3);

  await page.evaluate('window.sameLoad = true');
  edit(join(project, 'client'), '<Screen title="Home">', '<Screen title="Home"><p>Edited in place</p>');
  await expect(page.getByText('Edited in place')).toBeVisible();

  edit(join(project, 'server'), "status: 'ok'", "status: 'ok' 'broken'");
  await until(() => output.includes('The relay does not build'));
  expect(await get('/api/health')).toMatchObject({ status: 'ok' });
  edit(join(project, 'server'), "status: 'ok' 'broken'", "status: 'edited'");
  await expect.poll(() => get('/api/health').catch(() => null)).toMatchObject({ status: 'edited' });
  expect((await get('/api/episodes')).items).toHaveLength(3);
  expect(await page.evaluate('window.sameLoad')).toBe(true);

  expect((await context.cookies()).find(({ name }) => name === 'earshot')?.value).toBe('of-a-real-relay');
  await page.close();
  signalGroup(dev.pid!, 'SIGINT');
  expect(await ended).toEqual([0, null]);
  await until(() => !signalGroup(dev.pid!, 0));
  expect(output.match(/\/pair#/g)).toHaveLength(1);
  expect([readdirSync(realData), realStack.requests, existsSync(join(project, 'dist'))]).toEqual([[], [], false]);
});
