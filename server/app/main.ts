import { messageOf } from '../../shared/platform/problem.ts';
import { program } from './commands/program.ts';
import { printable } from './commands/terminal.ts';

// A reader such as `head` may close the pipe early.
process.stdout.on('error', () => undefined);

const [word] = process.argv.slice(2);
try {
  // Otherwise a mistyped command would be reported as a stray argument of `serve`.
  if (word && /^(?!help$)\w/.test(word) && !program.commands.some((command) => command.name() === word)) {
    throw new Error(`There is no command "${word}". "earshot --help" lists them.`);
  }
  await program.parseAsync();
} catch (error) {
  process.stderr.write(`${printable(messageOf(error))}\n`, () => process.exit(1));
}
