// The relay of `npm run dev`. Its build and its data are in .dev, so it touches neither dist nor a real relay's data.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import { parseEnv } from 'node:util';
import { bundleRelay } from '../bundle.js';
import { root } from '../run.js';

const FOLDER = join(root, '.dev');
const BUILD_FOLDER = join(FOLDER, 'dist', 'server');
const SETTINGS_FILE = join(FOLDER, 'settings.env');
export const DATA_FOLDER = join(FOLDER, 'data');

/** All that the relay gets from the shell, whose other variables may name a real stack or hold its keys. */
const INHERITED = ['PATH', 'HOME', 'LANG', 'TZ', 'TMPDIR', 'TEMP', 'SystemRoot', 'NODE_EXTRA_CA_CERTS'];
/** Long enough for an editor to save several files. */
const SETTLE_MS = 30;
/** An edit can leave the relay in a loop, where it does not see a signal. */
const STOP_MS = 10_000;

export class DevRelay {
  /** Where browsers reach it. */
  publicUrl;
  #child = null;
  #contact = null;
  #events = new EventEmitter().setMaxListeners(0);
  #work = Promise.resolve();
  #isRestartQueued = false;
  #isClosed = false;

  constructor() {
    process.on('exit', () => this.#child?.kill('SIGKILL'));
  }

  /** Its address and an operator's token, once it is running. */
  async contact() {
    while (!this.#contact) await once(this.#events, 'started');
    return this.#contact;
  }

  /** Calls a route as the operator, and again after a restart that cuts the call off. */
  async call(method, path, body) {
    const contact = await this.contact();
    const headers = { authorization: `Bearer ${contact.token}` };
    try {
      const response = await fetch(contact.url + path, { method, headers, body: JSON.stringify(body) });
      const reply = await response.json();
      if (response.ok) return reply;
      console.error(`${method} ${path} failed. ${reply.detail} It is tried again when the relay restarts.`);
    } catch {
      // The relay has stopped, and its output says why.
    }
    while ((await this.contact()) === contact) await once(this.#events, 'started');
    return this.call(method, path, body);
  }

  /** Builds and starts it. Edits that come meanwhile lead to one more restart. */
  restart() {
    if (this.#isRestartQueued) return;
    this.#isRestartQueued = true;
    this.#work = this.#work.then(async () => {
      await delay(SETTLE_MS);
      this.#isRestartQueued = false;
      if (!(await build())) return;
      await this.#stop();
      if (!this.#isClosed) this.#start();
    });
  }

  async close() {
    this.#isClosed = true;
    await this.#work;
    await this.#stop();
  }

  #start() {
    const env = {
      ...Object.fromEntries(INHERITED.map((name) => [name, process.env[name]])),
      EARSHOT_LOG_LEVEL: 'warn',
      EARSHOT_PORT: '0',
      EARSHOT_PUBLIC_URL: this.publicUrl,
      ...(existsSync(SETTINGS_FILE) && parseEnv(readFileSync(SETTINGS_FILE, 'utf8'))),
      EARSHOT_DATA_DIR: DATA_FOLDER,
    };
    const args = ['--enable-source-maps', join(BUILD_FOLDER, 'main.js'), 'serve'];
    const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'inherit'] });
    this.#child = child;

    // What a handler prints is shown, but not the relay's greeting, which has a new pairing link at every start.
    let hasStarted = false;
    createInterface(child.stdout).on('line', (line) => {
      if (hasStarted && line && !line.startsWith('That link works')) console.log(line);
      if (hasStarted || !line.startsWith('Pairing code') || child !== this.#child) return;
      hasStarted = true;
      this.#contact = JSON.parse(readFileSync(join(DATA_FOLDER, 'relay.json'), 'utf8'));
      this.#events.emit('started');
      console.log('The relay has started.');
    });
    child.on('exit', () => {
      if (child !== this.#child) return;
      this.#child = this.#contact = null;
      if (!this.#isClosed) console.error('The relay has ended. It starts again at the next edit.');
    });
  }

  async #stop() {
    const child = this.#child;
    if (!child) return;
    this.#child = this.#contact = null;
    const overdue = setTimeout(() => child.kill('SIGKILL'), STOP_MS);
    child.kill();
    await once(child, 'exit');
    clearTimeout(overdue);
  }
}

async function build() {
  try {
    await bundleRelay(BUILD_FOLDER, { forDevelopment: true });
    // The relay looks for its threads in the `dist` beside the nearest package.json.
    copyFileSync(join(root, 'package.json'), join(FOLDER, 'package.json'));
    return true;
  } catch (error) {
    if (!error.errors) console.error(error);
    console.error('The relay does not build. It is built again at the next edit.');
    return false;
  }
}
