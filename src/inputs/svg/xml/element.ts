import type { Element, Node } from '../../../css/element.js';

export const isSvgElement = (node: Node): node is Element => typeof node !== 'string' && node.space === 'svg';

export const childrenNamed = ({ children }: Element, ...names: string[]): Element[] =>
  children.filter(isSvgElement).filter(({ name }) => names.includes(name));

const ANIMATIONS = new Set(['animate', 'animateMotion', 'animateTransform', 'set']);

export const isAnimation = ({ name, space }: Element): boolean => space === 'svg' && ANIMATIONS.has(name);
