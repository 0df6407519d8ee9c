// The files that only Docker and GitHub run: against their schemas, and against the commands and settings that exist.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { validateAction, validateWorkflow } from '@action-validator/core';
import type { Command } from 'commander';
import { DCLinter } from 'dclint';
import { validate } from 'dockerfile-utils';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { program } from '../../../server/app/commands/program.ts';
import { CODESPACE_PORT } from '../../../server/operations/hosting/public-url.ts';
import { parseSettings, SETTINGS } from '../../../server/platform/settings/parse.ts';
import { atEnd, temporaryFolder } from '../../support/clean-up.ts';
import { quietPort, until } from '../../support/loopback.ts';
import { fill } from '../backup/archives.ts';

const read = (file: string) => readFileSync(file, 'utf8');
const WORKFLOWS = readdirSync('.github/workflows').map((name) => `.github/workflows/${name}`);
const compose = parse(read('compose/compose.yaml'), { merge: true });

test('the workflows, their action, the compose file and the Dockerfile are valid', () => {
  for (const file of WORKFLOWS) expect(validateWorkflow(read(file)).errors, file).toEqual([]);
  expect(validateWorkflow(read(WORKFLOWS[0]!).replace('runs-on', 'runs-in')).errors).not.toEqual([]);
  expect(validateAction(read('.github/actions/earshot/action.yml')).errors).toEqual([]);

  const schemaFaults = (yaml: string) =>
    new DCLinter({ rules: {}, quiet: true, debug: false, exclude: [] })
      .lintFiles([join(fill(temporaryFolder(), { 'compose.yaml': yaml }), 'compose.yaml')], false)
      .flatMap(({ messages }) => messages.filter(({ rule }) => rule.startsWith('invalid-')));
  expect(schemaFaults(stringify(compose))).toEqual([]);
  expect(schemaFaults(stringify(compose).replace('ports:', 'prots:'))).not.toEqual([]);

  expect(validate(read('Dockerfile'))).toEqual([]);
});

test('every earshot command, flag and setting that those files use exists', () => {
  const files = [
    ...WORKFLOWS,
    'compose/stack-test.sh',
    'compose/compose.yaml',
    'compose/.env.example',
    'Dockerfile',
    '.devcontainer/devcontainer.json',
  ];
  const text = files.map(read).join('\n');
  const calls = [...text.matchAll(/(?:run:|relay) earshot (.*)/g)].map(([, line]) => line!.split(' '));
  expect(calls.length).toBeGreaterThan(6);
  for (const words of calls) {
    const command = words.reduce<Command>(
      (parent, word) => parent.commands.find((each) => each.name() === word) ?? parent,
      program,
    );
    expect(command, words.join(' ')).not.toBe(program);
    expect(command.options.map(({ long }) => long)).toEqual(
      expect.arrayContaining(words.filter((word) => word.startsWith('--'))),
    );
  }
  const unknown = [...new Set(text.match(/\b(EARSHOT|METRICS)_\w+/g))].filter((name) => !(name in SETTINGS));
  expect(unknown.sort()).toEqual(['EARSHOT_IMAGE', 'EARSHOT_TAG']);
  const example = Object.fromEntries(
    [...read('compose/.env.example').matchAll(/^#?(\w+)=(.*)/gm)].map(([, ...pair]) => pair),
  );
  expect(parseSettings(example).EARSHOT_STACK_URL).toBe('http://stack:8000');
});

test('the image gets every file that its build copies, and only Caddy is open to the network', () => {
  const copied = [...read('Dockerfile').matchAll(/^COPY (?!--from)(.+) \S+$/gm)].flatMap(([, from]) =>
    from!.split(' '),
  );
  expect(copied.filter((path) => !existsSync(path))).toEqual([]);
  expect(copied.sort()).toEqual(
    read('.dockerignore')
      .match(/(?<=^!).+/gm)
      ?.sort(),
  );
  const open = Object.keys(compose.services).filter((name) =>
    compose.services[name].ports?.some((port: string) => !port.startsWith('127.0.0.1:')),
  );
  expect(open).toEqual(['caddy']);
});

test.skipIf(process.platform !== 'linux')(
  "the devcontainer's start command leaves one relay running at the codespace's address",
  async () => {
    const { postStartCommand, forwardPorts, containerEnv } = JSON.parse(read('.devcontainer/devcontainer.json'));
    expect(forwardPorts).toEqual([CODESPACE_PORT]);
    const [folder, port] = [
      containerEnv.EARSHOT_DATA_DIR.replace('${containerWorkspaceFolder}', temporaryFolder()),
      await quietPort(),
    ];
    // The relay leaves the command's session, so its id is noted on the way.
    const note = `--import=data:text/javascript,console.log(\`pid=\${process.pid}\`)`;
    const env = {
      PATH: process.env.PATH,
      EARSHOT_DATA_DIR: folder,
      EARSHOT_PORT: String(port),
      CODESPACE_NAME: 'fuzzy-robot',
      NODE_OPTIONS: note,
    };
    const start = async () => (await once(spawn('sh', ['-c', postStartCommand], { env, stdio: 'ignore' }), 'exit'))[0];
    const log = () => read(join(folder, 'relay.log'));
    atEnd(async () => {
      process.kill(Number(/pid=(\d+)/.exec(log())![1]));
      await until(() => !existsSync(join(folder, 'relay.json')));
    });
    expect([await start(), await start()]).toEqual([0, 0]);
    await expect.poll(log).toContain(`https://fuzzy-robot-${port}.app.github.dev/pair#`);
    expect(existsSync(join(folder, 'relay.log.1'))).toBe(false);
  },
);
