// Matches selectors against the tree, with css-select.
import { compile, type Options } from 'css-select';
import type { CssNode, Selector } from 'css-tree';
import { textIn, type XmlElement, type XmlNode } from '../xml/element.js';

const isTag = (node: XmlNode): node is XmlElement => typeof node !== 'string';
const parentOf = (node: XmlNode): XmlElement | null => (isTag(node) && node.parent) || null;

const OPTIONS: Options<XmlNode, XmlElement> = {
  xmlMode: true,
  relativeSelector: false,
  pseudos: { focus: () => false, 'focus-within': () => false, 'focus-visible': () => false, target: () => false },
  adapter: {
    isTag,
    getAttributeValue: ({ attributes }, name) => attributes[name],
    hasAttrib: ({ attributes }, name) => name in attributes,
    getChildren: (node) => (isTag(node) ? node.children : []),
    getName: ({ name }) => name,
    getParent: parentOf,
    getSiblings: (node) => parentOf(node)?.children ?? [node],
    getText: textIn,
    removeSubsets: (nodes) => nodes,
  },
};

/** Undefined for one that no element can match, such as a pseudo-element. */
export function matcherFor(selector: string): ((element: XmlElement) => boolean) | undefined {
  try {
    return compile<XmlNode, XmlElement>(selector, OPTIONS);
  } catch {
    return undefined;
  }
}

/** Ids, classes and types, as the digits of one number. */
export function specificityOf(node: CssNode): number {
  const inner = 'children' in node ? [...(node.children ?? [])].map(specificityOf) : [];
  if (node.type === 'Selector') return inner.reduce((sum, part) => sum + part, 0);
  if (node.type === 'SelectorList') return inner.reduce((most, part) => Math.max(most, part), 0);
  if (node.type === 'IdSelector') return 2 ** 20;
  if (node.type === 'TypeSelector') return node.name === '*' ? 0 : 1;
  if (node.type === 'PseudoClassSelector' && /^(is|not|has|where)$/.test(node.name))
    return node.name === 'where' ? 0 : (inner[0] ?? 0);
  return /^(Class|Attribute|PseudoClass)Selector$/.test(node.type) ? 2 ** 10 : 0;
}

/** An id, class or name that the subject must have, so that a rule is tried on few elements. */
export function keyOf(selector: Selector): string {
  let key = '*';
  for (const part of selector.children) {
    if (part.type === 'Combinator') key = '*';
    else if (!('name' in part) || typeof part.name !== 'string' || /[\\|]/.test(part.name)) continue;
    else if (part.type === 'IdSelector') key = `#${part.name}`;
    else if (part.type === 'ClassSelector') key = `.${part.name}`;
    else if (part.type === 'TypeSelector') key = part.name;
  }
  return key;
}

export function keysOf({ name, attributes: { id, class: classes } }: XmlElement): Set<string> {
  return new Set(['*', name, `#${id}`, ...(classes?.split(/\s+/).map((each) => `.${each}`) ?? [])]);
}
