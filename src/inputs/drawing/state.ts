// What an element inherits on the way down the tree, and what the whole walk shares.
import type { Element } from '../../../schemas/drawing.js';
import { type Inherited, inherited, type Marker, type Paint } from '../../../schemas/drawing-style.js';
import { parseColor, type Rgba } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { type Affine, scaling } from '../../geometry/2d/affine.js';
import type { Box } from '../../geometry/2d/box.js';
import type { Item } from '../../render/2d/display-list.js';
import { Blend } from '../../render/kernels/constants.js';
import type { FontBook } from '../../text/font-book.js';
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
}

export interface Walk {
  context: Context;
  /** Device pixels to a canvas unit. */
  scale: number;
  canvas: Box;
  images: ImageStore;
  fonts: FontBook;
  colors: Map<string, Rgba>;
  /** The items of an element, or of the entry of `defs` that a field names. */
  itemsOf(element: Element, pointer: string, state: State): Item[];
  itemsOfDefinition(name: string, pointer: string, state: State): Item[];
}

const INHERITED = new Set(Object.keys(inherited));
const isReferential = (key: string): boolean => key === 'fill' || key === 'stroke' || key.startsWith('marker');

export const rootState = (scale: number): State => ({
  style: {},
  sources: {},
  deviceFromUser: scaling(scale),
  writeMode: Blend.Normal,
  isFlipped: false,
  isClip: false,
  depth: 0,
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
  const { deviceFromUser, writeMode, isFlipped, isClip, depth } = state;
  return { style, sources, deviceFromUser, writeMode, isFlipped, isClip, depth: depth + 1 };
}

export function colorOf(text: string, pointer: string, { colors }: Walk): Rgba {
  let color = colors.get(text);
  if (!color) {
    color = parseColor(text, pointer);
    if (colors.size < 256) colors.set(text, color);
  }
  return color;
}
