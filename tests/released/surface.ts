// The released surface as flat statements, so that a break is a statement that no longer holds.
import { commandsOf } from '../../scripts/surface.ts';
import { ROUTES } from '../../server/app/features.ts';
import { describeApi } from '../../server/platform/http/openapi.ts';
import { SETTINGS } from '../../server/platform/settings/parse.ts';
import { EVENT_TYPES } from '../../shared/events/event.ts';

/** A later version may add to what it `offers`, and may drop from what it `demands` of a name that it offered before. */
export interface Surface {
  offers: string[];
  demands: Record<string, Record<string, number | string>>;
}

const BOUNDS = ['minimum', 'maximum', 'minLength', 'maxLength', 'minItems', 'maxItems', 'pattern', 'format'];

function describeSchema(surface: Surface, name: string, schema: any) {
  for (const choice of schema.anyOf ?? schema.oneOf ?? []) describeSchema(surface, name, { ...choice, required: [] });
  if (schema.type) surface.offers.push(`${name} takes ${schema.type}`);
  for (const value of schema.enum ?? []) surface.offers.push(`${name} takes "${value}"`);
  if ('default' in schema) surface.offers.push(`${name} defaults to ${JSON.stringify(schema.default)}`);
  surface.demands[name] = {
    ...surface.demands[name],
    ...Object.fromEntries(BOUNDS.filter((bound) => bound in schema).map((bound) => [bound, schema[bound]])),
    ...Object.fromEntries((schema.required ?? []).map((field) => [`needs ${field}`, 'yes'])),
  };
  for (const [field, part] of Object.entries(schema.properties ?? {}))
    describeSchema(surface, `${name}.${field}`, part);
  if (schema.items) describeSchema(surface, `${name}[]`, schema.items);
}

export function currentSurface(): Surface {
  const surface: Surface = { offers: [], demands: {} };
  surface.offers.push(
    ...Object.keys(SETTINGS).map((name) => `setting ${name}`),
    ...EVENT_TYPES.map((type) => `event ${type}`),
  );
  for (const [name, command] of commandsOf()) {
    surface.offers.push(name, ...command.registeredArguments.map((_, index) => `${name} argument ${index + 1}`));
    for (const { long, required, argChoices = [] } of command.options) {
      surface.offers.push(
        `${name} ${long}${required ? ' VALUE' : ''}`,
        ...argChoices.map((choice) => `${name} ${long} ${choice}`),
      );
    }
    const needed = [
      ...command.options.filter((each) => each.mandatory),
      ...command.registeredArguments.filter((each) => each.required),
    ];
    surface.demands[name] = Object.fromEntries(needed.map((each) => [`needs ${each.name()}`, 'yes']));
  }
  for (const [path, operations] of Object.entries<any>((describeApi(ROUTES) as any).paths)) {
    for (const [method, operation] of Object.entries<any>(operations)) {
      const name = `${method.toUpperCase()} ${path}`;
      const query = operation.parameters.filter((parameter) => parameter.in === 'query');
      surface.offers.push(`${name} admits ${operation['x-access']}, answers ${Object.keys(operation.responses)[0]}`);
      describeSchema(surface, `${name} query`, {
        properties: Object.fromEntries(query.map((parameter) => [parameter.name, parameter.schema])),
        required: query.filter((parameter) => parameter.required).map((parameter) => parameter.name),
      });
      describeSchema(surface, `${name} body`, operation.requestBody?.content['application/json']?.schema ?? {});
    }
  }
  return { offers: [...new Set(surface.offers)], demands: surface.demands };
}

/** What a program written against `released` would trip over in `current`. */
export function breaks(released: Surface, current: Surface): string[] {
  const gone = released.offers.filter((offer) => !current.offers.includes(offer)).map((offer) => `gone: ${offer}`);
  const stricter = Object.entries(released.demands).flatMap(([name, before]) =>
    Object.entries(current.demands[name] ?? {})
      .filter(([demand, now]) => {
        const was = before[demand];
        if (was === undefined || typeof now === 'string') return now !== was;
        return demand.startsWith('min') ? now > Number(was) : now < Number(was);
      })
      .map(([demand]) => `stricter: ${name} ${demand}`),
  );
  return [...gone, ...stricter];
}
