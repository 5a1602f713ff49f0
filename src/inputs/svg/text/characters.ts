// The characters of a text element, with white space collapsed, and the spans and positions that apply to each.

import { type Element, textIn } from '../../../css/element.js';
import { collapsesSpaces, transformedText } from '../../../css/layout/inline/text.js';
import { resolved } from '../../../css/values/lengths.js';
import { meetsConditions } from '../conditions.js';
import { numbersIn, parseLengths } from '../lengths.js';
import type { State, Walk } from '../state.js';
import { isSvgElement } from '../xml/element.js';
import { type Track, trackOf } from './text-path.js';

/** A text element, or one within it. It holds the characters from `start` to `end`. */
export interface TextSpan {
  element: Element;
  state: State;
  parent: TextSpan | undefined;
  children: TextSpan[];
  start: number;
  end: number;
  /** The path that it follows, its own or an ancestor's. */
  track: Track | undefined;
}

export interface Character {
  text: string;
  span: TextSpan;
  x?: number;
  y?: number;
  dx?: number;
  dy?: number;
  rotate?: number;
}

const INLINE = ['tspan', 'a', 'tref', 'altGlyph'];

/** An element's lists apply to its descendants' characters too, unless they have their own. */
function assignPositions(span: TextSpan, characters: Character[]): void {
  const { attributes, name } = span.element;
  const { style, viewport } = span.state;
  const own = characters.slice(span.start, span.end);
  if (name !== 'textPath') {
    for (const key of ['x', 'y', 'dx', 'dy'] as const) {
      const lengths = parseLengths(attributes[key] ?? '', style) ?? [];
      for (const [i, length] of lengths.slice(0, own.length).entries())
        own[i][key] = resolved(length, key.endsWith('x') ? viewport.width : viewport.height);
    }
    const angles = numbersIn(attributes.rotate);
    if (angles.length) for (const [i, character] of own.entries()) character.rotate = angles[i] ?? angles.at(-1);
  }
  for (const child of span.children) assignPositions(child, characters);
}

export function charactersOf(text: Element, outer: State, walk: Walk): { root: TextSpan; characters: Character[] } {
  const { document, context } = walk;
  const characters: Character[] = [];
  const add = (words: string, span: TextSpan): void => {
    const { style } = span.state;
    const isKept = !collapsesSpaces(style);
    const plain = isKept ? words.replace(/[\t\r\n]/g, ' ') : words.replace(/[ \t\r\n]+/g, ' ');
    context.budget.spend('textLength', plain.length);
    for (const text of transformedText(plain, style))
      if (text !== ' ' || isKept || (characters.at(-1)?.text ?? ' ') !== ' ') characters.push({ text, span });
  };
  const visit = (element: Element, state: State, parent: TextSpan | undefined, track?: Track): TextSpan => {
    const span: TextSpan = { element, state, parent, children: [], start: characters.length, end: 0, track };
    const referred = element.name === 'tref' ? document.find(element.attributes.href) : undefined;
    if (referred && isSvgElement(referred)) add(textIn(referred), span);
    for (const child of element.name === 'tref' ? [] : element.children) {
      if (typeof child === 'string') add(child, span);
      if (!isSvgElement(child) || !meetsConditions(child)) continue;
      const isOnPath = child.name === 'textPath' && (!parent || element.name === 'a');
      if (!isOnPath && !INLINE.includes(child.name)) continue;
      const inner = { ...state, style: document.cascade.styleOf(child, state.style) };
      const own = isOnPath ? trackOf(child, inner, walk) : track;
      if (inner.style.display !== 'none' && (own || !isOnPath)) span.children.push(visit(child, inner, span, own));
    }
    span.end = characters.length;
    return span;
  };
  const root = visit(text, outer, undefined);
  const last = characters.at(-1);
  if (last?.text === ' ' && collapsesSpaces(last.span.state.style)) characters.pop();
  assignPositions(root, characters);
  return { root, characters };
}
