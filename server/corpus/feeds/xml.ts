// A forgiving XML reader, for feeds and OPML as they are really published. It makes one pass, pauses often so that the
// relay keeps answering, and never opens anything that a document refers to.
import { Problem } from '../../../shared/platform/problem.ts';
import { timeSlicer } from './time-slicer.ts';
import { XmlTokens, type Token } from './xml-tokens.ts';

const MAX_DEPTH = 100;
const MAX_ELEMENTS_HELD = 100_000;
const MAX_TEXT = 2 ** 18;

export interface XmlElement {
  /** The name in lower case, with the usual prefix of its namespace. */
  name: string;
  /** Attribute names are in lower case. */
  attributes: Map<string, string>;
  children: XmlElement[];
  text: string;
}

/** What the reader must know of a format in order to repair its documents. */
export interface Vocabulary {
  /** The usual prefix for each namespace. */
  prefixes: [namespace: RegExp, prefix: string][];
  /** Elements that hold text. Markup inside them is read as text. */
  prose: Set<string>;
  /** Elements whose start shows that the prose element before them was never closed. */
  fields: Set<string>;
  /** Elements that never have children, whether or not they are closed. */
  empty: Set<string>;
  /** Elements that never nest. Each goes to `onRecord` when it ends, and is left out of the tree. */
  records: Set<string>;
}

const elementOf = (name: string, attributes = new Map<string, string>()): XmlElement => ({
  name,
  attributes,
  children: [],
  text: '',
});

class TreeBuilder {
  readonly document = elementOf('');
  /** The open elements, outermost first. */
  readonly path = [this.document];
  private readonly prefixes = new Map<string, string>();
  private held = 0;
  private heldBeforeRecord = 0;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly onRecord: (record: XmlElement) => void,
  ) {}

  add(token: Token): void {
    if (token.kind === 'text') return this.write(token.text);
    const { prose, fields } = this.vocabulary;
    const inProse = prose.has(this.path.at(-1)!.name);
    if (token.kind === 'open' && !inProse) this.learnPrefixes(token.attributes);
    const name = this.usualName(token.name);
    if (token.kind === 'close') {
      if (!this.close(name) && inProse) this.write(token.source);
    } else if (inProse && !fields.has(name)) {
      this.write(token.source);
    } else {
      if (inProse) this.path.pop();
      this.open(elementOf(name, token.attributes), token.isClosed);
    }
  }

  private write(text: string): void {
    const element = this.path.at(-1)!;
    if (element.text.length < MAX_TEXT) element.text += text.slice(0, MAX_TEXT);
  }

  private learnPrefixes(attributes: Map<string, string>): void {
    for (const [name, namespace] of attributes) {
      if (!name.startsWith('xmlns:') || this.prefixes.size > 100) continue;
      const usual = this.vocabulary.prefixes.find(([pattern]) => pattern.test(namespace))?.[1];
      if (usual) this.prefixes.set(name.slice('xmlns:'.length), usual);
    }
  }

  private usualName(name: string): string {
    const colon = name.indexOf(':');
    const usual = colon > 0 && this.prefixes.get(name.slice(0, colon));
    return usual ? usual + name.slice(colon) : name;
  }

  private open(element: XmlElement, isClosed: boolean): void {
    const { records, empty } = this.vocabulary;
    if (records.has(element.name)) {
      this.close(element.name);
      this.heldBeforeRecord = this.held;
    } else {
      this.path.at(-1)!.children.push(element);
    }
    if (++this.held > MAX_ELEMENTS_HELD) {
      throw new Problem('too-large', 'The file is too large: it has over 100,000 XML elements in one part.', {}, 422);
    }
    if (isClosed || empty.has(element.name)) return;
    if (this.path.push(element) > MAX_DEPTH + 1) {
      throw new Problem('too-deep', `The file's XML is nested over ${MAX_DEPTH} levels deep.`, {}, 422);
    }
  }

  /** Closes an element and any left open inside it. Returns whether the element was open. */
  private close(name: string): boolean {
    const depth = this.path.findLastIndex((element) => element.name === name);
    if (depth < 0) return false;
    for (const element of this.path.splice(depth)) {
      if (!this.vocabulary.records.has(element.name)) continue;
      this.held = this.heldBeforeRecord;
      this.onRecord(element);
    }
    return true;
  }
}

/** `document` is a nameless element around all that was read. `unclosed` names what the text ended inside. */
export async function readXml(
  source: string,
  vocabulary: Vocabulary,
  onRecord: (record: XmlElement) => void = () => undefined,
): Promise<{ document: XmlElement; unclosed: string[] }> {
  const [tokens, tree, slice] = [new XmlTokens(source), new TreeBuilder(vocabulary, onRecord), timeSlicer()];
  for (let token = tokens.next(); token; token = tokens.next()) {
    tree.add(token);
    if (slice.isDue()) await slice.pause();
  }
  return { document: tree.document, unclosed: tree.path.slice(1).map(({ name }) => name) };
}

/** Children with any of these names: all with the first name, then all with the second, and so on. */
export function childrenOf(element: XmlElement | undefined, ...names: string[]): XmlElement[] {
  const found = [];
  for (const name of names) for (const child of element?.children ?? []) if (child.name === name) found.push(child);
  return found;
}

/** The first text that `childrenOf` finds, trimmed. */
export function textOf(element: XmlElement | undefined, ...names: string[]): string | null {
  for (const { text } of childrenOf(element, ...names)) if (text.trim()) return text.trim();
  return null;
}

export const attributeOf = (element: XmlElement | undefined, name: string): string =>
  element?.attributes.get(name)?.trim() ?? '';
