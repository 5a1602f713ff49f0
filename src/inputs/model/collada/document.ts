import { SaxesParser } from 'saxes';
import { cached } from '../../../base/cached.js';
import type { Context } from '../../../base/context.js';
import { asBuffer, toUtf8 } from '../../../base/encoding.js';
import { causeOf, damagedModel } from '../../../base/errors.js';
import { numbersIn } from '../scene-graph/numbers.js';
import { checkNesting, itemCounter } from '../scene-graph/tree-limits.js';

export interface Element {
  /** Without its prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  children: Element[];
  text: string;
}

export const SUBJECT = 'The COLLADA file';

/** Exporters paste users' names in unescaped. */
const BARE_AMPERSAND = /&(?![#\w]{1,16};)/g;
const HARMLESS_ERROR = /disallowed character|undefined entity|XML declaration|duplicate attribute|outside of root/;

export const childrenOf = (element: Element | undefined, name: string): Element[] =>
  element?.children.filter((child) => child.name === name) ?? [];

/** Follows the first child with each name in turn. */
export const childOf = (element: Element | undefined, ...path: string[]): Element | undefined =>
  path.reduce((parent, name) => parent?.children.find((child) => child.name === name), element);

/** In document order. */
export function descendantsOf(element: Element | undefined, name: string, found: Element[] = []): Element[] {
  for (const child of element?.children ?? []) {
    if (child.name === name) found.push(child);
    descendantsOf(child, name, found);
  }
  return found;
}

export const wordsOf = (element: Element | undefined): string[] => element?.text.match(/\S+/g) ?? [];

/** The whole file as a tree, since any part may refer to any other. Entities are never expanded. */
export class Document {
  readonly root: Element | undefined;
  /** Exporters give one id to elements of different kinds, so the key has both. */
  private readonly byId = new Map<string, Element>();
  private readonly lists = new Map<Element, Float64Array>();

  constructor(
    bytes: Uint8Array,
    readonly context: Context,
  ) {
    context.budget.reserve(bytes.length * 3, 'the text of a model');
    const countItem = itemCounter(context.budget);
    const open: Element[] = [{ name: '', attributes: {}, children: [], text: '' }];
    const parser = new SaxesParser({ xmlns: false, position: false });
    let isEnding = false;
    parser.on('opentag', ({ name, attributes }) => {
      countItem();
      const element: Element = { name: name.slice(name.indexOf(':') + 1), attributes, children: [], text: '' };
      open[open.length - 1].children.push(element);
      checkNesting(open.push(element));
      if (attributes.id) cached(this.byId, `${element.name} ${attributes.id}`, () => element);
    });
    parser.on('closetag', () => open.pop());
    for (const event of ['text', 'cdata'] as const) {
      parser.on(event, (text) => {
        const element = open[open.length - 1];
        if (element.children.length === 0) element.text += text;
      });
    }
    parser.on('error', (error) => {
      if (HARMLESS_ERROR.test(error.message)) return;
      const problem = isEnding ? 'is truncated' : 'is not well-formed XML';
      throw damagedModel(`${SUBJECT} ${problem}, at line ${parser.line}: ${causeOf(error)}`);
    });
    parser.write(asBuffer(toUtf8(bytes)).toString().replace(BARE_AMPERSAND, '&amp;'));
    isEnding = true;
    parser.close();
    this.root = childOf(open[0], 'COLLADA');
  }

  /** The element called `name` that a URL such as `#id` points at. */
  find(name: string, url = ''): Element | undefined {
    const id = url.trim().replace(/^#/, '');
    return this.byId.get(`${name} ${id}`) ?? this.byId.get(`${name} ${id.replaceAll('%20', ' ')}`);
  }

  numbers(element: Element | undefined): Float64Array {
    if (!element) return new Float64Array(0);
    return cached(this.lists, element, () =>
      numbersIn(element.text, `A <${element.name}> of the COLLADA file`, this.context),
    );
  }

  /** The `<source>` that the input with this semantic names. */
  input(parent: Element | undefined, semantic: string): Element | undefined {
    const input = childrenOf(parent, 'input').find(({ attributes }) => attributes.semantic === semantic);
    return this.find('source', input?.attributes.source);
  }

  /** The numbers of a `<source>`, and how many of them make an entry. */
  floats(source: Element | undefined): { values: Float64Array; size: number } {
    const { stride, offset, source: url } = childOf(source, 'technique_common', 'accessor')?.attributes ?? {};
    const values = this.numbers(childOf(source, 'float_array') ?? this.find('float_array', url));
    return { values: values.subarray(Number(offset) || 0), size: Math.max(1, Math.floor(Number(stride)) || 1) };
  }
}
