// What programs can rely on: routes, commands, flags and settings, read from their own declarations.
import type { Command } from 'commander';
import { program } from '../server/app/commands/program.ts';

/** Each command and subcommand under its whole name, such as `earshot metrics compare`. */
export function commandsOf(parent: Command = program, prefix = parent.name()): [name: string, Command][] {
  return parent.commands.flatMap((command): [string, Command][] => {
    const name = `${prefix} ${command.name()}`;
    return [[name, command], ...commandsOf(command, name)];
  });
}
