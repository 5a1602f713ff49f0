// A parsed page, and the limits that every way of parsing one keeps to.
import type { Budget } from '../../base/limits.js';
import type { Element } from '../../css/element.js';
import type { Layout } from '../../css/layout/layout.js';

export interface Markup {
  root: Element;
  quirks: Layout['quirks'];
}

/** It inherits no names, as a bare object would, and takes a tenth of a dictionary's memory. */
export class Attributes {
  [name: string]: string | undefined;
}
Object.setPrototypeOf(Attributes.prototype, null);
Reflect.deleteProperty(Attributes.prototype, 'constructor');

export const BYTES_A_CHARACTER = 30;

const UNCOUNTED = new Set(['html', 'body', 'tbody', 'thead', 'tfoot', 'tr', 'td', 'th']);

/** What an element adds to the depth. E-mails nest tables deeply, so a table with its row and cell is about one level. */
export const levelsOf = (name: string): number => (UNCOUNTED.has(name) ? 1 / 8 : 1);

export function addElement(
  name: string,
  space: Element['space'],
  attributes: Element['attributes'],
  parent: Element | undefined,
  budget: Budget,
): Element {
  budget.spend('elements', 1);
  const element: Element = { name, space, attributes, children: [], parent };
  parent?.children.push(element);
  return element;
}

export function spaceOfUri(uri: string | undefined): Element['space'] {
  return uri === 'http://www.w3.org/2000/svg'
    ? 'svg'
    : !uri || uri === 'http://www.w3.org/1999/xhtml'
      ? 'html'
      : 'other';
}
