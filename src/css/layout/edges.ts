// A box's margins, borders and padding in pixels.
import type { LineStyle } from '../cascade/properties/paint.js';
import type { Style } from '../cascade/style.js';
import type { Sides } from '../values/grammar.js';
import { clamp, type Length, resolved } from '../values/lengths.js';

export const NO_SIDES: Sides = [0, 0, 0, 0];
const LONGEST = 2 ** 25;

/** Browsers lay out in 64ths of a pixel, and what fits on a line depends on that. */
export const usedLength = (length: Length, whole: number): number =>
  Math.trunc(clamp(resolved(length, whole), -LONGEST, LONGEST) * 64 + 1e-6) / 64;

export class Edges {
  /** Border and padding together. */
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  readonly left: number;
  readonly across: number;
  readonly down: number;
  readonly marginsAcross: number;
  readonly marginsDown: number;

  /** An automatic margin is 0 here. */
  constructor(
    readonly margin: Sides,
    readonly border: Sides,
    readonly padding: Sides,
  ) {
    this.top = border[0] + padding[0];
    this.right = border[1] + padding[1];
    this.bottom = border[2] + padding[2];
    this.left = border[3] + padding[3];
    this.across = this.left + this.right;
    this.down = this.top + this.bottom;
    this.marginsAcross = margin[1] + margin[3];
    this.marginsDown = margin[0] + margin[2];
  }

  /** Without the sides at which the box is cut. */
  without(...cut: boolean[]): Edges {
    const kept = (sides: Sides): Sides => sides.map((side, i) => (cut[i] ? 0 : side)) as unknown as Sides;
    return cut.includes(true) ? new Edges(kept(this.margin), kept(this.border), kept(this.padding)) : this;
  }
}

export const NO_EDGES = new Edges(NO_SIDES, NO_SIDES, NO_SIDES);

export const lineWidthOf = (width: number, style: LineStyle): number =>
  style === 'none' || style === 'hidden' ? 0 : Math.min(width, LONGEST);

const bordersOf = (style: Style): Sides => [
  lineWidthOf(style.borderTopWidth, style.borderTopStyle),
  lineWidthOf(style.borderRightWidth, style.borderRightStyle),
  lineWidthOf(style.borderBottomWidth, style.borderBottomStyle),
  lineWidthOf(style.borderLeftWidth, style.borderLeftStyle),
];

/** Those that hold no percentage, by the list of values that styles share. */
const fixedEdges = new WeakMap<object, Edges>();

/** Percentages on every side are of the containing block's width. */
export function edgesOf(style: Style, whole: number): Edges {
  if (style.isPlain) return NO_EDGES;
  const known = fixedEdges.get(style.own);
  if (known) return known;
  let isFixed = true;
  const used = (length: Length | 'auto'): number => {
    isFixed &&= typeof length !== 'object';
    return length === 'auto' || length === 0 ? 0 : usedLength(length, whole);
  };
  const edges = new Edges(
    [used(style.marginTop), used(style.marginRight), used(style.marginBottom), used(style.marginLeft)],
    bordersOf(style),
    [used(style.paddingTop), used(style.paddingRight), used(style.paddingBottom), used(style.paddingLeft)],
  );
  if (isFixed) fixedEdges.set(style.own, edges);
  return edges;
}
