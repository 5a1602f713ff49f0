// What an element inherits on the way down the tree, and what the whole walk shares.
import type { Element } from '../../../schemas/drawing.js';
import { type Inherited, inherited, type Marker, type Paint } from '../../../schemas/drawing-style.js';
import { cssColor, parseColor, type Rgba } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { type Affine, scaling } from '../../geometry/2d/affine.js';
import type { Box } from '../../geometry/2d/box.js';
import type { Path } from '../../geometry/2d/path.js';
import type { Item } from '../../render/2d/display-list.js';
import { Blend } from '../../render/kernels/constants.js';
import type { FontBook } from '../../text/font-book.js';
import { DEFAULT_FONT_SIZE } from '../../text/text-style.js';
import type { Frame } from './boxes/frame.js';
import type { Extents } from './extents.js';
import type { ImageStore } from './image-store.js';

export interface State {
  style: Inherited;
  /** Where each inherited paint and marker was given, for errors. */
  sources: Partial<Record<keyof Inherited, string>>;
  deviceFromUser: Affine;
  writeMode: Blend;
  /** Inside a y-up view, text and images are flipped back. */
  isFlipped: boolean;
  /** Inside a clip only geometry counts. */
  isClip: boolean;
  depth: number;
  /** Inside a shape or group that a box has placed, a further box takes only the width that it needs. */
  isInBox: boolean;
  /** What a `rem` is. */
  rootFontSize: number;
}

export interface Walk {
  context: Context;
  /** Device pixels to a canvas unit. */
  scale: number;
  /** While an automatic height is being found, its bottom is at Infinity. */
  canvas: Box;
  images: ImageStore;
  fonts: FontBook;
  colors: Map<string, Rgba>;
  /** The paths of elements that are drawn more than once. */
  outlines: WeakMap<object, Path | undefined>;
  /** The items of an element, or of the entry of `defs` that a field names. */
  itemsOf(element: Element, pointer: string, state: State, frame?: Frame): Item[];
  itemsOfDefinition(name: string, pointer: string, state: State): Item[];
  /** The box around an element's geometry and strokes, in its own space. */
  measure(element: Element, pointer: string, state: State): Box;
  /** Set while elements are being measured. */
  extents: Extents | undefined;
}

const INHERITED = new Set(Object.keys(inherited));
const isReferential = (key: string): boolean => key === 'fill' || key === 'stroke' || key.startsWith('marker');

export const rootState = (scale: number, rootFontSize = DEFAULT_FONT_SIZE): State => ({
  rootFontSize,
  style: {},
  sources: {},
  deviceFromUser: scaling(scale),
  writeMode: Blend.Normal,
  isFlipped: false,
  isClip: false,
  depth: 0,
  isInBox: false,
});

export function inherit(state: State, own: Inherited, pointer: string): State {
  const style: Record<string, Paint | Marker | unknown> = { ...state.style };
  const sources: Record<string, string> = { ...state.sources };
  for (const key in own) {
    const value = own[key as keyof Inherited];
    if (!INHERITED.has(key) || value === undefined) continue;
    style[key] = value;
    if (isReferential(key)) sources[key] = pointer;
  }
  const { color } = own as { color?: string };
  if (color !== undefined && own.fill === undefined)
    [style.fill, sources.fill] = [cssColor(parseColor(color, `${pointer}/color`)), pointer];
  const { deviceFromUser, writeMode, isFlipped, isClip, depth, isInBox, rootFontSize } = state;
  return { style, sources, deviceFromUser, writeMode, isFlipped, isClip, isInBox, rootFontSize, depth: depth + 1 };
}

export function colorOf(text: string, pointer: string, { colors }: Walk): Rgba {
  let color = colors.get(text);
  if (!color) {
    color = parseColor(text, pointer);
    if (colors.size < 256) colors.set(text, color);
  }
  return color;
}

/** An element whose percentages have been turned into pixels. */
export type Sized<T> = T extends unknown ? Omit<T, 'width' | 'height'> & { width?: number; height?: number } : never;
