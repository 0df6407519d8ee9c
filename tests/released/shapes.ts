// JSON reduced to flat statements such as `GET /api/jobs 200 | .items[].id | string`, so that a field that goes or
// changes type is a statement that no longer holds.

const ISO_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z$/;

function typeOf(value: unknown) {
  if (value === undefined) return 'empty';
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  return typeof value === 'string' && ISO_TIME.test(value) ? 'time' : typeof value;
}

/** Items that name their `kind` are described apart, so that one kind's field cannot stand in for another's. */
const stepTo = (item: any) => (typeof item?.kind === 'string' ? `[${item.kind}]` : '[]');

export function statementsOf(name: string, value: any, path = ''): string[] {
  const type = typeOf(value);
  const parts: [string, unknown][] =
    type === 'array'
      ? value.map((item: unknown) => [stepTo(item), item])
      : Object.entries(type === 'object' ? value : {}).map(([field, part]) => [`.${field}`, part]);
  return [
    `${name} | ${path || '.'} | ${type}`,
    ...parts.flatMap(([step, part]) => statementsOf(name, part, path + step)),
  ];
}

const placeOf = (statement: string) => statement.slice(0, statement.lastIndexOf(' | '));
const isNull = (statement: string) => statement.endsWith(' | null');

/** What a program written against `recorded` would trip over in `current`. */
export function breaks(recorded: string[], current: string[]): string[] {
  const [before, now] = [new Set(recorded), new Set(current)];
  // A field that has only been seen as null has no type yet.
  const typed = new Set(recorded.filter((statement) => !isNull(statement)).map(placeOf));
  const isRetyped = (statement: string) =>
    !before.has(statement) && !isNull(statement) && typed.has(placeOf(statement));
  return [
    ...recorded.filter((statement) => !now.has(statement)).map((statement) => `gone: ${statement}`),
    ...current.filter(isRetyped).map((statement) => `another type: ${statement}`),
  ];
}
