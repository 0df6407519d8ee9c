import { Command } from 'commander';
import { count } from '../../../shared/platform/text/format.ts';
import { print } from './terminal.ts';

const MARKS = { ok: '✓', warning: '!', error: '✗' };

export const doctorCommand = new Command('doctor')
  .description('Check the whole set-up and say how to fix what is wrong; warnings alone do not fail it')
  .option('--json', 'print {findings: [{name, level, detail, fix}]}')
  .action(async ({ json }: { json?: true }) => {
    const { examine } = await import('../../operations/checkup/doctor.ts');
    const findings = await examine();
    const width = Math.max(...findings.map(({ name }) => name.length));
    const indent = `\n${' '.repeat(width + 4)}`;
    if (json) print(JSON.stringify({ findings }, null, 2));
    for (const { name, level, detail, fix } of json ? [] : findings) {
      print(
        `${MARKS[level]} ${name.padEnd(width)}  ${[...detail.split('\n'), ...(fix ? [`Fix: ${fix}`] : [])].join(indent)}`,
      );
    }
    const errors = findings.filter(({ level }) => level === 'error');
    if (errors.length > 0)
      throw new Error(
        `${count(errors.length, 'problem')} to fix. ${errors.map(({ name, detail }) => `${name}: ${detail}`).join(' ')}`,
      );
  });
