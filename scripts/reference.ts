// Writes docs/reference.md from the declarations of routes, commands and settings. A test checks that it is current.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import { ROUTES } from '../server/app/features.ts';
import { SETTINGS } from '../server/platform/settings/parse.ts';
import { PROBLEMS } from '../shared/contract/problems.ts';
import { commandsOf } from './surface.ts';

const table = (head: string[], rows: string[][]): string =>
  [head, head.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');

function fieldsOf(schema: z.ZodType | undefined): string[] {
  const { properties = {}, required = [] } = schema
    ? z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' })
    : {};
  return Object.keys(properties).map((name) => `\`${name}${required.includes(name) ? '' : '?'}\``);
}

export function reference(): string {
  const settings = Object.entries(SETTINGS).map(([name, { meaning }]) => [`\`${name}\``, meaning]);
  const routes = ROUTES.map(({ method, path, access, summary, query, body }) => [
    `\`${method} ${path}\``,
    access,
    summary,
    [...fieldsOf(query), ...fieldsOf(body)].join(' '),
  ]);
  const commands = commandsOf().map(([name, command]) => {
    const parts = [
      ...command.registeredArguments.map((each) => [
        `\`${each.required ? `<${each.name()}>` : `[${each.name()}]`}\``,
        each.description,
      ]),
      ...command.options.map((each) => [
        `\`${each.flags}\``,
        each.description + (each.argChoices ? `: ${each.argChoices.join(', ')}` : ''),
      ]),
    ];
    return [
      `### ${name}`,
      `${command.description()}.`,
      ...(parts.length > 0 ? [table(['Argument', 'Meaning'], parts)] : []),
    ].join('\n\n');
  });
  const problems = Object.entries(PROBLEMS).map(([code, [statuses, meaning]]) => [
    `\`${code}\``,
    [statuses].flat().join(', '),
    meaning,
  ]);
  return `# Reference

Every setting, command, route and error code. \`npm run reference\` writes this page from their declarations.

## Settings

Settings are environment variables. An empty one counts as unset, and every bad one is named at start.

${table(['Setting', 'Meaning'], settings)}

## Commands

Each has \`--help\`. A failure exits non-zero with its cause on standard error. In a clone, run them as \`npx earshot\`.
They reach the relay that runs on the data folder, or the one named by \`EARSHOT_URL\` with \`EARSHOT_TOKEN\`.

${commands.join('\n\n')}

## Routes

Bodies and replies are JSON. Times are ISO 8601 in UTC, and what is unknown is \`null\`. Lists take \`cursor\` and \`limit\`
(up to 200) and return \`{items, next}\`. Errors are RFC 9457 problem documents with a stable \`code\` and a \`detail\`.
Scripts send \`Authorization: Bearer <token>\`, with \`EARSHOT_TOKEN\` or a token from Settings, Devices.
A _viewer_ route admits operators too, and a _hook_ takes the hook secret. \`GET /api/openapi.json\` has each input's schema.

${table(['Route', 'Access', 'What it does', 'Input'], routes)}

## Error codes

The \`code\` of a problem document is one of these. Its \`detail\` names the cause in words, which may change.

${table(['Code', 'Status', 'Meaning'], problems)}
`;
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(new URL('../docs/reference.md', import.meta.url), reference());
