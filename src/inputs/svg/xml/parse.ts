import type { Context } from '../../../base/context.js';
import { malformed, quote, RequestError, unsupportedFormat } from '../../../base/errors.js';
import type { Element } from '../../../css/element.js';
import { decodeXml } from '../../xml/decode.js';
import { xmlParser } from '../../xml/parser.js';
import { warnOfReference } from '../left-out.js';
import { expandEntities } from './entities.js';
import { readPlainElements } from './plain-elements.js';
import { closeVoidTags } from './void-tags.js';

type Prefixes = Record<string, string | undefined>;

const SVG = 'http://www.w3.org/2000/svg';
const HTML = 'http://www.w3.org/1999/xhtml';
const XLINK = 'http://www.w3.org/1999/xlink';
/** Markup that is cut out of a web page declares neither. */
const ASSUMED: Prefixes = Object.assign(Object.create(null), { '': SVG, xlink: XLINK, svg: SVG });
const HOLDS_TEXT = new Set(['text', 'style', 'foreignObject']);
const WANTED = 'Send SVG or SVGZ.';
/** The text, the tree, and the paths that are read from it. */
const BYTES_A_CHARACTER = 12;

function prefixesWithin(attributes: Element['attributes'], outer: Prefixes): Prefixes {
  let prefixes = outer;
  let link: string | undefined;
  for (const key in attributes) {
    if (key.endsWith(':href')) link = key;
    if (!key.startsWith('xmlns')) continue;
    if (prefixes === outer) prefixes = Object.create(outer);
    prefixes[key.slice(6)] = attributes[key];
  }
  if (link && prefixes[link.slice(0, -5)] === XLINK) attributes.href ??= attributes[link];
  return prefixes;
}

/** Every element, in the order of the document. The first is the root, which is an `svg`. */
export function parseSvg(source: string | Uint8Array, context: Context): Element[] {
  context.budget.reserve(source.length * BYTES_A_CHARACTER, 'the SVG document');
  const text = expandEntities(typeof source === 'string' ? source : decodeXml(source), context);
  const start = text.trimStart().slice(0, 20);
  if (!start) throw malformed(`The body is empty. ${WANTED}`);
  if (start[0] !== '<') throw unsupportedFormat(`The body starts with ${quote(start)}. ${WANTED}`);
  try {
    return treeOf(text, context, true);
  } catch (error) {
    const isMalformed = error instanceof RequestError && error.code === 'malformed_request';
    const closed = isMalformed ? closeVoidTags(text) : text;
    if (closed === text) throw error;
    return treeOf(closed, context, true);
  }
}

function treeOf(text: string, context: Context, takesShortcuts: boolean): Element[] {
  const { budget } = context;
  const elements: Element[] = [];
  const scopes = [ASSUMED];
  let parent: Element | undefined;
  let holderOfText: Element | undefined;
  let closedAt = 0;
  const open = (name: string, attributes: Element['attributes']): void => {
    budget.check('depth', scopes.length - 1);
    budget.check('elements', elements.length);
    const prefixes = prefixesWithin(attributes, scopes[scopes.length - 1]);
    const colon = name.indexOf(':');
    const uri = prefixes[colon < 0 ? '' : name.slice(0, colon)];
    const isHtml = uri === HTML || (uri === SVG && name !== 'svg' && holdsHtml(parent));
    const space = isHtml ? 'html' : uri === SVG || (!parent && colon < 0) ? 'svg' : 'other';
    const element: Element = { name: name.slice(colon + 1), space, attributes, children: [], parent };
    if (!parent && element.name !== 'svg')
      throw unsupportedFormat(`The body is XML whose root is ${quote(name)}. ${WANTED}`);
    // A root in a mistyped namespace is still meant as SVG.
    if (!parent && colon < 0 && uri !== SVG) prefixes[''] = SVG;
    if (!holderOfText && HOLDS_TEXT.has(element.name)) holderOfText = element;
    parent?.children.push(element);
    elements.push(element);
    scopes.push(prefixes);
    parent = element;
  };
  const close = (): void => {
    if (parent === holderOfText) holderOfText = undefined;
    parent = parent?.parent;
    scopes.pop();
  };
  const addPlain = (name: string, attributes: Element['attributes']): void => {
    open(name, attributes);
    close();
  };
  const parser = xmlParser({
    open,
    close() {
      close();
      closedAt = parser.position;
    },
    text(words) {
      if (holderOfText || words.trim()) parent?.children.push(words);
    },
    fail(fault) {
      // Only a parser that has seen all of the text knows the place.
      if (takesShortcuts) treeOf(text, context, false);
      const place = `line ${parser.line}, column ${parser.column}`;
      const isAtNoBreak = text[parser.position - 1] === '\u00a0';
      const cause = isAtNoBreak ? 'there is a no-break space. Write a plain space.' : fault;
      throw malformed(`The SVG is not well-formed XML, at ${place}: ${cause}`);
    },
  });
  parser.ENTITIES.nbsp = '\u00a0';
  parser.on('processinginstruction', ({ target }) => target === 'xml-stylesheet' && warnOfReference(context));
  for (let at = 0, fed = 0; at < text.length; ) {
    const found = takesShortcuts ? text.indexOf('/>', at) : -1;
    const end = found < 0 ? text.length : found + 2;
    parser.write(text.slice(at, end));
    fed += end - at;
    // If that closed an element, the parser is in no comment or value.
    at = closedAt === fed && parent && !holderOfText ? readPlainElements(text, end, addPlain) : end;
  }
  parser.close();
  return elements;
}

const holdsHtml = (element: Element | undefined): boolean =>
  element?.space === 'html' || element?.name === 'foreignObject';
