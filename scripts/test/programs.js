// Finds the programs that tests need, and fetches those that are missing. It fails when it cannot: no test skips.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline/promises';
import envPaths from 'env-paths';
import { run } from '../run.js';
import { privateApt } from './debian.js';

const CACHE = envPaths('earshot-tests', { suffix: '' }).cache;

const onPath = (name) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((file) => existsSync(file));

/** `libraries` asks for whatever the package depends on and the system lacks, and for the packages that it names. */
const PROGRAMS = {
  chromium: {
    debian: {
      name: 'chromium',
      program: 'usr/lib/chromium/chromium',
      libraries: ['chromium-common', 'fonts-liberation'],
    },
  },
  // It has no window to draw, so tests spend a fifth less. Without it they use Chromium itself.
  'chromium-headless-shell': {
    debian: {
      name: 'chromium-headless-shell',
      program: 'usr/lib/chromium/chromium-headless-shell',
      libraries: ['chromium-common', 'fonts-liberation'],
    },
    isOptional: true,
  },
  'redis-server': {
    // One program is all of Redis's servers and checkers. It acts on the name that it is called by.
    debian: { name: 'redis-tools', program: 'usr/bin/redis-check-rdb', calledAs: 'redis-server', libraries: [] },
    brew: 'redis',
  },
  ffmpeg: { debian: { name: 'ffmpeg', program: 'usr/bin/ffmpeg', libraries: [] }, brew: 'ffmpeg', probe: '-version' },
  promtool: { debian: { name: 'prometheus', program: 'usr/bin/promtool' }, brew: 'prometheus' },
};

const starts = (file, probe = '--version') => spawnSync(file, [probe], { stdio: 'ignore' }).status === 0;

async function playwrightChromium() {
  const { chromium } = await import('@playwright/test');
  return chromium.executablePath();
}

export async function findProgram(name) {
  const cached = join(CACHE, name, 'run');
  if (name !== 'chromium') return [onPath(name), cached].find((file) => file && existsSync(file));
  return [
    process.env.CHROMIUM_PATH,
    ...['chromium', 'chromium-browser', 'google-chrome'].map(onPath),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    cached,
    await playwrightChromium(),
  ].find((file) => file && existsSync(file));
}

/** A program in the cache stops working when the system loses a library that it had at the time of the download. */
async function isReady(name) {
  const file = await findProgram(name);
  const isFetched = file?.startsWith(CACHE) || file?.includes('ms-playwright');
  return Boolean(file) && (process.platform !== 'linux' || !isFetched || starts(file, PROGRAMS[name].probe));
}

async function missingOf(names) {
  const ready = await Promise.all(names.map(isReady));
  return names.filter((_, index) => !ready[index]);
}

/** Only Debian packages the headless shell, and whoever names a browser wants every test to use that one. */
const wantsOptional = () =>
  !process.env.CHROMIUM_PATH &&
  existsSync('/etc/os-release') &&
  /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'));

export async function ensurePrograms(names) {
  const missing = await missingOf(names.filter((name) => !PROGRAMS[name].isOptional || wantsOptional()));
  if (missing.length === 0) return;
  if (onPath('apt-get')) fetchWithApt(missing);
  for (const name of await missingOf(missing.filter((name) => !PROGRAMS[name].isOptional))) {
    if (name === 'chromium') await fetchWithPlaywright();
    else if (onPath('brew')) await runIfAllowed(name, ['brew', 'install', PROGRAMS[name].brew]);
    if (!(await isReady(name))) throw new Error(`The tests need ${name} on the PATH. Install it and try again.`);
  }
}

function fetchWithApt(names) {
  const packages = names.map((name) => PROGRAMS[name].debian.name);
  console.log(`The tests need ${names.join(', ')}. Downloading these packages with apt: ${packages.join(', ')}.
They are unpacked into ${CACHE}, with the libraries and fonts that this system lacks. Nothing else is changed.`);
  mkdirSync(CACHE, { recursive: true });
  const scratch = mkdtempSync(join(CACHE, 'download-'));
  try {
    const unpack = privateApt(scratch);
    for (const name of names) {
      try {
        unpack(PROGRAMS[name].debian, join(CACHE, name));
      } catch (error) {
        console.error(`Could not fetch ${name} that way. ${error.message}`);
      }
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function fetchWithPlaywright() {
  console.log(`The tests need Chromium. Downloading Playwright's to ${await playwrightChromium()}.
To use a browser that you have, set CHROMIUM_PATH.`);
  run('npx', ['playwright', 'install', '--no-shell', 'chromium']);
  // This one calls sudo by itself.
  if (!(await isReady('chromium')))
    await runIfAllowed("Chromium's libraries", ['npx', 'playwright', 'install-deps', 'chromium']);
}

/** For a command that changes the system. Only CI that is root already goes ahead unasked. */
async function runIfAllowed(what, [program, ...args]) {
  const need = `The tests need ${what}, which this command installs for the whole system:\n  ${program} ${args.join(' ')}`;
  if (process.env.CI && process.getuid?.() === 0) console.log(need);
  else if (!process.stdin.isTTY) throw new Error(`${need}\nRun it, and then try again.`);
  else if (!(await agrees(`${need}\nRun it now? [y/N] `))) throw new Error(`The tests cannot run without ${what}.`);
  run(program, args);
}

async function agrees(question) {
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const answer = await terminal.question(question);
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}
