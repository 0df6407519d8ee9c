// Cuts XML into tags and text in linear time, however broken it is. A `<` that starts no tag is text.
import { decodeHTMLStrict } from 'entities/decode';
import { Problem } from '../../../shared/platform/problem.ts';

const MAX_ENTITY_CHARACTERS = 100_000;
const MAX_ATTRIBUTES = 100;
const TEXT_PIECE = 2 ** 16;

export type Token =
  | { kind: 'text'; text: string }
  | { kind: 'open'; name: string; attributes: Map<string, string>; isClosed: boolean; source: string }
  | { kind: 'close'; name: string; source: string };

const TAG_START = /<(\/?)([\p{L}_][\p{L}\p{N}_:.-]{0,200})(?=[\s/>])/uy;
// A value ends at the quote that the next attribute or the tag's end follows, so one with a bare quote in it survives.
const ATTRIBUTE =
  /\s*([^\s<>=/"']{1,200})(?:\s*=\s*(?:(["'])([^"'<>]{0,20000}|[^]{0,20000}?)\2(?=\s*(?:[/?]?>|[\w:.-]+\s*=))|([^\s<>"']*?)(?=\s|\/?>)))?/y;
const TAG_END = /\s*(\/?)>/y;
const DOCTYPE = /<!DOCTYPE[^[<>]*(?:\[([^]*?)(?:\]\s*>|$)|>)/iy;

function matchAt(pattern: RegExp, source: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(source);
}

const refuseEntities = (why: string): Problem =>
  new Problem('unsafe-xml', `The file declares XML entities that ${why}, which Earshot does not expand.`);

export class XmlTokens {
  private at = 0;
  /** Characters that were scanned for a tag which proved to be none. */
  private wasted = 0;
  private readonly entities = new Map<string, string>();
  private expanded = 0;

  constructor(private readonly source: string) {}

  /** Returns the next token, or null at the end of the source. */
  next(): Token | null {
    const { source, at } = this;
    if (at >= source.length) return null;
    const token = source[at] === '<' ? this.markup() : null;
    if (token) return token;
    const piece = source.slice(at, at + TEXT_PIECE);
    let length = piece.indexOf('<', 1);
    // Long text comes in pieces, none of which ends inside an entity.
    if (length < 0) length = piece.lastIndexOf('&') > TEXT_PIECE - 40 ? piece.lastIndexOf('&') : piece.length;
    this.at += length;
    return { kind: 'text', text: this.decode(piece.slice(0, length)) };
  }

  private markup(): Token | null {
    const { source, at } = this;
    if (source.startsWith('<![CDATA[', at)) return { kind: 'text', text: this.between('<![CDATA[', ']]>') };
    if (source.startsWith('<!--', at)) this.between('<!--', '-->');
    else if (source.startsWith('<?', at)) this.between('<?', '>');
    else if (source[at + 1] !== '!') return this.tag();
    else if (!this.doctype()) return null;
    return { kind: 'text', text: '' };
  }

  private between(opening: string, closing: string): string {
    const start = this.at + opening.length;
    const end = this.source.indexOf(closing, start);
    this.at = end < 0 ? this.source.length : end + closing.length;
    return end < 0 ? '' : this.source.slice(start, end);
  }

  private doctype(): boolean {
    const doctype = matchAt(DOCTYPE, this.source, this.at);
    if (!doctype) return false;
    this.at += doctype[0].length;
    const subset = doctype[1] ?? '';
    if (subset.length > MAX_ENTITY_CHARACTERS) throw refuseEntities('are too long');
    for (const [, name = '', , value = ''] of subset.matchAll(/<!ENTITY\s+(\w+)\s+(["'])([^<]*?)\2/g)) {
      const text = decodeHTMLStrict(value);
      if (/&\w+;/.test(text)) throw refuseEntities('refer to each other');
      this.entities.set(name, text);
    }
    return true;
  }

  private tag(): Token | null {
    const { source } = this;
    const start = matchAt(TAG_START, source, this.at);
    if (!start) return null;
    const attributes = new Map<string, string>();
    let at = this.at + start[0].length;
    let end: RegExpExecArray | null;
    for (let count = 0; !(end = matchAt(TAG_END, source, at)); count++) {
      const attribute = count < MAX_ATTRIBUTES ? matchAt(ATTRIBUTE, source, at) : null;
      if (!attribute) return this.giveUpTag(at);
      at += attribute[0].length;
      attributes.set(attribute[1]!.toLowerCase(), this.decode(attribute[3] ?? attribute[4] ?? ''));
    }
    const [name, text] = [start[2]!.toLowerCase(), source.slice(this.at, at + end[0].length)];
    this.at += text.length;
    if (start[1]) return { kind: 'close', name, source: text };
    return { kind: 'open', name, attributes, isClosed: end[1] === '/', source: text };
  }

  private giveUpTag(reached: number): null {
    this.wasted += reached - this.at + (this.source[reached] === '=' ? 20_000 : 0);
    if (this.wasted > 2e7) throw new Problem('broken-xml', 'The file has too many XML errors to be read.');
    return null;
  }

  /** Decodes entities, including HTML's. A bare `&` stays as it is. */
  private decode(text: string): string {
    if (!text.includes('&')) return text;
    // Most text has only these four entities, and the general decoder takes several times as long.
    if (!/&(?!(?:lt|gt|quot|amp);)/.test(text)) {
      return text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&quot;', '"').replaceAll('&amp;', '&');
    }
    if (this.entities.size === 0) return decodeHTMLStrict(text);
    return text.replace(/&(#?\w{1,40});/g, (reference, name: string) => {
      const value = this.entities.get(name);
      if (value === undefined) return decodeHTMLStrict(reference);
      if ((this.expanded += value.length) > MAX_ENTITY_CHARACTERS) throw refuseEntities('grow too large');
      return value;
    });
  }
}
