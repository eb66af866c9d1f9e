// As much of XML as force fields use: elements and their attributes.
import { InputError, parseOption } from '@solvkit/core';

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export class Element {
  readonly children: Element[] = [];
  readonly #attributes = new Map<string, string>();

  constructor(
    readonly tag: string,
    readonly line: number,
    attributes = '',
  ) {
    const pattern = /\s*([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
    let end = 0;
    for (let match; (match = pattern.exec(attributes)); end = pattern.lastIndex)
      this.#attributes.set(
        match[1],
        (match[2] ?? match[3]).replace(/&(amp|lt|gt|quot|apos);/g, (_, name) => ENTITIES[name]),
      );
    if (attributes.slice(end).trim()) throw this.fault('has an attribute that is not NAME="VALUE"');
  }

  fault(what: string): InputError {
    return new InputError(`line ${this.line}: <${this.tag}> ${what}`);
  }

  has(name: string): boolean {
    return this.#attributes.has(name);
  }

  text(name: string): string {
    const value = this.#attributes.get(name);
    if (value === undefined) throw this.fault(`lacks ${name}`);
    return value;
  }

  number(name: string, min = -1e9): number {
    const spec = { type: 'number', min, max: 1e9, help: '' } as const;
    return parseOption(spec, this.text(name).trim(), `line ${this.line}: ${name} of <${this.tag}>`) as number;
  }

  all(tag: string): Element[] {
    return this.children.filter((child) => child.tag === tag);
  }
}

/** The elements at the top of a text. */
export function parseXml(text: string): Element[] {
  const open = [new Element('', 0)];
  for (let [at, line, counted] = [text.indexOf('<'), 1, 0]; at >= 0; at = text.indexOf('<', at + 1)) {
    for (; counted < at; counted++)
      line += Number(text[counted] === '\n' || (text[counted] === '\r' && text[counted + 1] !== '\n'));
    const end = text.indexOf(text.startsWith('<!--', at) ? '-->' : '>', at);
    if (end < 0) throw new InputError(`line ${line}: the file ends in the middle of a tag; is it cut short?`);
    const inner = text.slice(at + 1, end);
    at = end;
    if (inner.startsWith('!') || inner.startsWith('?')) continue;
    const [start, closing, tag] = /^(\/?)([\w:.-]{1,80})/.exec(inner) ?? [];
    if (start === undefined) throw new InputError(`line ${line}: this is not XML`);
    const parent = open[open.length - 1];
    if (closing) {
      if (open.pop()?.tag !== tag) throw new InputError(`line ${line}: </${tag}> does not close the open element`);
      continue;
    }
    const empty = inner.endsWith('/');
    const element = new Element(tag, line, inner.slice(start.length, empty ? -1 : undefined));
    parent.children.push(element);
    if (!empty) open.push(element);
  }
  if (open.length > 1) throw open[open.length - 1].fault('is never closed; is the file cut short?');
  return open[0].children;
}
