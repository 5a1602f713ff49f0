import { type DefaultTreeAdapterTypes, defaultTreeAdapter, parse } from 'parse5';
import type { Budget } from '../../base/limits.js';
import type { Element } from '../../css/element.js';
import { Attributes, addElement, BYTES_A_CHARACTER, levelsOf, type Markup, spaceOfUri } from './markup.js';

type Parsed = DefaultTreeAdapterTypes.Element;

const QUIRKS = { 'no-quirks': 'none', 'limited-quirks': 'lines', quirks: 'all' } as const;

function elementOf(
  { tagName, namespaceURI, attrs, childNodes }: Parsed,
  parent: Element | undefined,
  depth: number,
  budget: Budget,
): Element {
  budget.check('depth', Math.floor(depth));
  const attributes: Element['attributes'] = new Attributes();
  for (const { name, value, prefix } of attrs) {
    if (prefix) attributes[`${prefix}:${name}`] = value;
    if (!prefix || (name === 'href' && attributes.href === undefined)) attributes[name] = value;
  }
  const element = addElement(tagName, spaceOfUri(namespaceURI), attributes, parent, budget);
  for (const child of childNodes) {
    if ('tagName' in child) elementOf(child, element, depth + levelsOf(child.tagName), budget);
    else if ('value' in child) element.children.push(child.value);
  }
  element.children = element.children.slice();
  return element;
}

export function parseHtml(text: string, budget: Budget): Markup {
  budget.reserve(text.replace(/base64,[^"')]+/g, '').length * BYTES_A_CHARACTER, 'the page');
  let [depth, count] = [0, 0];
  // The parser's work on a tag grows with the depth, so the limits hold while it runs.
  const treeAdapter = {
    ...defaultTreeAdapter,
    onItemPush({ tagName }: Parsed) {
      depth += levelsOf(tagName);
      budget.check('depth', Math.floor(depth));
      budget.check('elements', ++count);
    },
    onItemPop({ tagName }: Parsed) {
      depth -= levelsOf(tagName);
    },
  };
  const document = parse(text, { treeAdapter, scriptingEnabled: false });
  const root = document.childNodes.find((node) => 'tagName' in node) as Parsed;
  return { root: elementOf(root, undefined, 0, budget), quirks: QUIRKS[document.mode] };
}
