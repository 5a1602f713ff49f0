// The space that boxes are painted in, and their outlines.
import { BLACK, type Rgba } from '../../base/color.js';
import type { Affine, Point } from '../../geometry/2d/affine.js';
import { isEmpty, type Box as Rectangle } from '../../geometry/2d/box.js';
import { Path } from '../../geometry/2d/path.js';
import { filledShape, type Item, plainGroup, type Shape } from '../../render/2d/display-list.js';
import type { Style } from '../cascade/style.js';
import type { Sides } from '../values/grammar.js';
import { fittedRadii, radiiIn } from '../values/shapes.js';

/** A rectangle with the radii of its corners, clockwise from the top left. */
export interface Outline extends Rectangle {
  radii: readonly Point[] | undefined;
}

export class Space {
  /** `density` is the device's pixels to a CSS pixel, before any transform. */
  constructor(
    readonly deviceFromPage: Affine,
    readonly density: number,
  ) {}

  /** Edges that lie on whole pixels are sharp, and leave no seam between neighbours. */
  snap(at: number): number {
    return Math.round(at * this.density + 1e-6) / this.density;
  }

  snapped({ left, top, right, bottom }: Rectangle): Rectangle {
    const end = (from: number, to: number): number =>
      Math.max(this.snap(to), to - from > 1 / 16 ? this.snap(from) + 1 / this.density : -Infinity);
    return { left: this.snap(left), top: this.snap(top), right: end(left, right), bottom: end(top, bottom) };
  }

  shape(path: Path, color: Rgba = BLACK, isEvenOdd = false): Shape {
    const shape = filledShape(path, this.deviceFromPage, { kind: 'color', color });
    shape.isEvenOdd = isEvenOdd;
    return shape;
  }

  clipped(items: Item[], path: Path, isEvenOdd = false): Item[] {
    return items.length ? [plainGroup(items, [this.shape(path, BLACK, isEvenOdd)])] : items;
  }
}

export const square = ({ left, top, right, bottom }: Rectangle): Outline => ({
  left,
  top,
  right,
  bottom,
  radii: undefined,
});

/** `cut` names the sides, from the top, at which the box goes on elsewhere. */
export function outlineOf(box: Rectangle, style: Style, cut?: readonly boolean[]): Outline {
  const corners = [
    style.borderTopLeftRadius,
    style.borderTopRightRadius,
    style.borderBottomRightRadius,
    style.borderBottomLeftRadius,
  ];
  if (corners.every(([x, y]) => !x || !y)) return square(box);
  const kept = corners.map((corner, i) =>
    cut?.[i] || cut?.[(i + 3) % 4] || !corner[0] || !corner[1] ? ([0, 0] as const) : corner,
  );
  return { ...box, radii: radiiIn(kept, box.right - box.left, box.bottom - box.top) };
}

/** The outline that lies a share of the way through these widths. */
export function inset(outline: Outline, [top, right, bottom, left]: Sides, share = 1): Outline {
  const inner = square({
    left: outline.left + left * share,
    top: outline.top + top * share,
    right: outline.right - right * share,
    bottom: outline.bottom - bottom * share,
  });
  const radii = outline.radii?.map(
    ([x, y], i): Point =>
      x && y
        ? [Math.max(0, x - (i % 3 ? right : left) * share), Math.max(0, y - (i < 2 ? top : bottom) * share)]
        : [0, 0],
  );
  inner.radii =
    radii && fittedRadii(radii, Math.max(0, inner.right - inner.left), Math.max(0, inner.bottom - inner.top));
  return inner;
}

export const allSides = (width: number): Sides => [width, width, width, width];

export function pathOf(outline: Rectangle & Partial<Outline>, path = new Path()): Path {
  const { left, top, right, bottom, radii } = outline;
  return isEmpty(outline)
    ? path
    : radii
      ? path.roundedRect(outline, radii)
      : path.rect(left, top, right - left, bottom - top);
}

/** To be filled by the even-odd rule. */
export const ringOf = (outer: Outline, inner: Outline): Path => pathOf(inner, pathOf(outer));
