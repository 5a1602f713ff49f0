// What an element takes from its ancestors, and what the whole walk shares.
import type { Context } from '../../base/context.js';
import type { Style } from '../../css/cascade/style.js';
import type { Element } from '../../css/element.js';
import type { Size } from '../../css/values/scope.js';
import type { Affine } from '../../geometry/2d/affine.js';
import type { Box } from '../../geometry/2d/box.js';
import type { Item, Tile } from '../../render/2d/display-list.js';
import type { SvgDocument } from './document.js';
import type { Geometry } from './geometry.js';

/** An element as it is painted: its state, and its box in its own user space. */
export interface Painted {
  state: State;
  boxOf(): Box;
}

/** What has been drawn so far in each container, up to the one that has `enable-background`. */
export interface Backdrop {
  items: Item[];
  outer: Backdrop | undefined;
  clip: Item[] | undefined;
}

export interface State {
  style: Style;
  deviceFromUser: Affine;
  /** What percentages refer to. */
  viewport: Size;
  /** In a clip only geometry counts, and a measure needs no paints or effects either. */
  purpose: 'paint' | 'clip' | 'measure';
  /** The `use` or the marked shape whose paints are `context-fill` and `context-stroke`. */
  host: Painted | undefined;
  backdrop: Backdrop | undefined;
  depth: number;
}

export interface Walk {
  context: Context;
  document: SvgDocument;
  geometry: Geometry;
  /** Device pixels to a CSS pixel. */
  scale: number;
  /** Tiles that have been drawn, by their pattern and then by their size. */
  tiles: Map<Element, Map<string, Tile>>;
  /** Whether what is being drawn was reached through a reference, and so may be drawn again. */
  isReusing: boolean;
  /** Counts elements, or what costs as much, and reserves their memory. */
  spend(elements: number): void;
  itemsOf(element: Element, parent: State): Item[];
  childrenOf(element: Element, state: State): Item[];
  /** Whether it is being drawn, so that to refer to it would run in a circle. */
  isOpen(element: Element): boolean;
  /** The same, but a reference that has once closed a circle stays cut, wherever the circle is entered later. */
  closesCircle(element: Element): boolean;
  /** Draws what a clip, mask, marker, pattern or filter holds. It adds to no bounding box. */
  within<T>(element: Element, draw: () => T): T;
  /** Another file, in a viewport of this size. */
  embedded(document: SvgDocument, size: Size, deviceFromUser: Affine): Item;
}

/** The state of the content of a clip, mask, marker or pattern, which inherits from where it stands. */
export function stateWithin(element: Element, deviceFromUser: Affine, user: State, { document }: Walk): State {
  return { ...user, style: document.cascade.styleInPlace(element), deviceFromUser, backdrop: undefined };
}
