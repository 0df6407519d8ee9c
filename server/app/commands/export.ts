import { createWriteStream } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { pipeline } from 'node:stream/promises';
import { Command, Option } from 'commander';
import { buildExport, describeExport, wholeGraph } from '../../../shared/discovery/exports/document.ts';
import { toGraphml } from '../../../shared/discovery/exports/graphml.ts';
import { toHtml } from '../../../shared/discovery/exports/html.ts';
import { toJson } from '../../../shared/discovery/exports/json.ts';
import { parseSettings } from '../../platform/settings/parse.ts';
import { print } from './terminal.ts';

const FORMATS = { html: toHtml, json: toJson, graphml: toGraphml };

interface Options {
  format: keyof typeof FORMATS;
  out: string;
  redact?: string[];
  omitRedacted?: boolean;
  notes: boolean;
  yes?: boolean;
}

async function askConsent(file: string): Promise<void> {
  if (!process.stdin.isTTY) throw new Error('Nothing was written: there is no terminal to ask in. Add --yes to agree.');
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const answer = await terminal.question(`Write this to ${file}? [y/N] `).finally(() => terminal.close());
  if (!/^y(es)?$/i.test(answer.trim())) throw new Error('Nothing was written.');
}

/** Writes through a temporary file, so that a failure leaves an earlier export whole. */
async function write(file: string, pieces: Iterable<string>): Promise<void> {
  const partial = `${file}.partial`;
  try {
    await mkdir(dirname(file), { recursive: true });
    await pipeline(pieces, createWriteStream(partial));
    await rename(partial, file);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw new Error(`Cannot write ${file} (${(error as NodeJS.ErrnoException).code}).`, { cause: error });
  }
}

export const exportCommand = new Command('export')
  .description('Write the whole graph to a file, after showing what would be in it')
  .addOption(new Option('--format <format>', 'the kind of file').choices(Object.keys(FORMATS)).makeOptionMandatory())
  .requiredOption('--out <file>', 'where to write it')
  .option(
    '--redact <pattern>',
    'blank addresses that match this glob on the host or the whole URL; repeatable',
    (pattern, earlier?: string[]) => [...(earlier ?? []), pattern],
  )
  .option('--omit-redacted', 'leave out a node with a matching address instead')
  .option('--no-notes', 'leave your notes out')
  .option('--yes', 'do not ask')
  .action(async ({ format, out, redact = [], omitRedacted = false, notes, yes }: Options) => {
    const settings = parseSettings();
    const { readLibrary } = await import('../../discovery/exports/library.ts');
    const library = await readLibrary(settings);
    const privacy = { redact, omitRedacted, notes, privateTagPrefixes: settings.EARSHOT_PRIVATE_TAGS };
    const { document, summary } = buildExport(wholeGraph(library, true), library, privacy);
    print(describeExport(summary).join('\n'));
    if (!yes) await askConsent(out);
    await write(out, FORMATS[format](document));
    print(`Wrote ${out}`);
  });
