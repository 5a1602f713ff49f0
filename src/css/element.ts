// The tree that HTML, XHTML and SVG are all parsed into.

export interface Element {
  /** Without its prefix. */
  name: string;
  space: 'svg' | 'html' | 'other';
  /** `xlink:href` is also under `href`, unless there is a plain one. */
  attributes: Record<string, string | undefined>;
  /** In SVG, white space is kept only where it can be part of a text. */
  children: Node[];
  parent: Element | undefined;
}

export type Node = Element | string;

export const isElement = (node: Node): node is Element => typeof node !== 'string';

export const textIn = (node: Node): string => (typeof node === 'string' ? node : node.children.map(textIn).join(''));

export const classesOf = ({ attributes }: Element): string[] => attributes.class?.match(/[^ \t\r\n\f]+/g) ?? [];

/** The element and all within it, in the order of the document. */
export function elementsFrom(root: Element, found: Element[] = []): Element[] {
  found.push(root);
  for (const child of root.children) if (isElement(child)) elementsFrom(child, found);
  return found;
}
