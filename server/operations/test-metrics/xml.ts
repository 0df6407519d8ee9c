import { Parser } from 'htmlparser2';

const MAX_DEPTH = 200;

export interface Element {
  name: string;
  attributes: Record<string, string>;
  children: Element[];
}

/** The root element, without text. Entities that the document defines are never expanded. */
export function parseXml(xml: string): Element {
  const document: Element = { name: '', attributes: {}, children: [] };
  const open = [document];
  const parser = new Parser(
    {
      onopentag: (name, attributes) => {
        const element = { name: name.replace(/.*:/, ''), attributes, children: [] };
        open.at(-1)?.children.push(element);
        if (open.push(element) > MAX_DEPTH) throw new Error(`it is nested over ${MAX_DEPTH} levels deep`);
      },
      onclosetag: () => void open.pop(),
    },
    { xmlMode: true },
  );
  parser.write(xml);
  // Ending the parser would close what is open, and a runner that died midway would seem to have passed.
  if (open.length > 1) throw new Error(`it ends inside <${open.at(-1)?.name}>, so it was cut short`);
  const [root, second] = document.children;
  if (!root) throw new Error('it holds no XML element');
  // Some runners write one suite after another with nothing around them.
  return second ? { ...document, name: 'testsuites' } : root;
}

export const childrenNamed = (element: Element, ...names: string[]): Element[] =>
  element.children.filter(({ name }) => names.includes(name));

/**
 * Reads a numeric attribute, or returns undefined when it is absent. Java tools write "1,234.5" or, in some locales,
 * "1234,5".
 */
export function numberIn({ name, attributes }: Element, attribute: string): number | undefined {
  const given = attributes[attribute]?.trim();
  if (!given) return undefined;
  const hasDecimalComma = attribute === 'time' && given.lastIndexOf(',') > given.lastIndexOf('.');
  const bare = hasDecimalComma ? given.replaceAll('.', '').replace(',', '.') : given.replaceAll(',', '');
  const value = Number(bare.replace(/s$/, ''));
  if (!(value >= 0 && value < Infinity))
    throw new Error(`<${name}> has ${attribute}="${given.slice(0, 40)}", which is not a number`);
  return value;
}
