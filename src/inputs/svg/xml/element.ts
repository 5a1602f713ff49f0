export interface XmlElement {
  /** Without its prefix. */
  name: string;
  space: 'svg' | 'html' | 'other';
  /** `xlink:href` is also under `href`, unless there is a plain one. */
  attributes: Record<string, string | undefined>;
  /** White space is kept only where it can be part of a text. */
  children: XmlNode[];
  parent: XmlElement | undefined;
}

export type XmlNode = XmlElement | string;

export const isSvgElement = (node: XmlNode): node is XmlElement => typeof node !== 'string' && node.space === 'svg';

export const childrenNamed = ({ children }: XmlElement, ...names: string[]): XmlElement[] =>
  children.filter(isSvgElement).filter(({ name }) => names.includes(name));

export const textIn = (node: XmlNode): string => (typeof node === 'string' ? node : node.children.map(textIn).join(''));

const ANIMATIONS = new Set(['animate', 'animateMotion', 'animateTransform', 'set']);

export const isAnimation = ({ name, space }: XmlElement): boolean => space === 'svg' && ANIMATIONS.has(name);
