import { cached } from '../../../base/cached.js';
import type { Context } from '../../../base/context.js';
import { readXml, type Visitor } from '../../xml/visit.js';
import { numbersIn } from '../scene-graph/numbers.js';
import { itemCounter } from '../scene-graph/tree-limits.js';
import { chunksOf } from '../upload/uploaded-file.js';

export interface Element {
  /** Without its prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  children: Element[];
  text: string;
}

export const SUBJECT = 'The COLLADA file';

const HARMLESS_ERROR = /undefined entity|XML declaration|duplicate attribute|outside of root/;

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

/** The whole file as a tree, since any part may refer to any other. */
export class Document {
  root: Element | undefined;
  /** Exporters give one id to elements of different kinds, so the key has both. */
  private readonly byId = new Map<string, Element>();
  private readonly sources = new Map<Element | undefined, { values: Float64Array; size: number }>();
  private readonly lists = new Map<Element, Float64Array>();

  private constructor(readonly context: Context) {}

  static async read(bytes: Uint8Array, context: Context): Promise<Document> {
    context.budget.reserve(bytes.length * 3, 'the text of a model');
    const document = new Document(context);
    const countItem = itemCounter(context.budget);
    const builderOf = (parent: Element): Visitor => ({
      child(name, attributes) {
        countItem();
        const element: Element = { name, attributes, children: [], text: '' };
        parent.children.push(element);
        if (attributes.id) cached(document.byId, `${name} ${attributes.id}`, () => element);
        return builderOf(element);
      },
      text(text) {
        if (parent.children.length === 0) parent.text += text;
      },
    });
    const top: Element = { name: '', attributes: {}, children: [], text: '' };
    const source = { subject: SUBJECT, chunks: chunksOf(bytes), longestRun: bytes.length, tolerates: HARMLESS_ERROR };
    await readXml(source, builderOf(top));
    document.root = childOf(top, 'COLLADA');
    return document;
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

  /** The numbers that a `<source>` picks from its array, and how many of them make an entry. */
  floats(source: Element | undefined): { values: Float64Array; size: number } {
    return cached(this.sources, source, () => {
      const accessor = childOf(source, 'technique_common', 'accessor');
      const { stride: stated, offset, source: url } = accessor?.attributes ?? {};
      const array = ['float_array', 'int_array']
        .map((name) => childOf(source, name) ?? this.find(name, url))
        .find(Boolean);
      const all = this.numbers(array).subarray(Number(offset) || 0);
      const stride = Math.max(1, Math.floor(Number(stated)) || 1);
      const parameters = childrenOf(accessor, 'param');
      const picks = namedPlaces(parameters);
      const last = picks.at(-1) ?? stride;
      // Some exporters describe a whole vector or matrix by one plain <param>.
      const isLoose = parameters.length === 1 && picks.length === 1;
      if (last >= stride || picks.length === stride || isLoose) return { values: all, size: stride };
      const count = Math.max(0, Math.ceil((all.length - last) / stride));
      this.context.budget.reserve(count * picks.length * 8, 'a list of numbers');
      const values = new Float64Array(count * picks.length);
      for (let at = 0; at < values.length; at++)
        values[at] = all[Math.floor(at / picks.length) * stride + picks[at % picks.length]];
      return { values, size: picks.length };
    });
  }
}

/** Where the values of an entry lie. A `<param>` with no name is passed over. */
function namedPlaces(parameters: Element[]): number[] {
  let place = 0;
  return parameters.flatMap(({ attributes: { name, type = '' } }) => {
    const [, rows = 1, columns = 1] = /([1-4])(?:x([1-4]))?$/.exec(type) ?? [];
    const places = Array.from({ length: Number(rows) * Number(columns) }, () => place++);
    return name ? places : [];
  });
}
