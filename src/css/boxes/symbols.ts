// The small figures that a browser draws itself: bullets, and the parts of form controls.
import { parseColor, type Rgba, WHITE } from '../../base/color.js';
import { multiply, scaling } from '../../geometry/2d/affine.js';
import { Path } from '../../geometry/2d/path.js';
import { PLAIN_STROKE } from '../../geometry/2d/stroke.js';
import { filledShape, type Item } from '../../render/2d/display-list.js';
import type { Size } from '../values/scope.js';
import type { Figure } from './box.js';

/** A width makes it a stroke. */
type Part = [path: Path, color: Rgba, width?: number];

export const ACCENT = parseColor('#0075ff', '');
const EDGE = parseColor('#767676', '');
const TRACK = parseColor('#efefef', '');
const TRACK_EDGE = parseColor('#b2b2b2', '');

/** The parts are made for its natural size and stretched, unless `follows` says that they are made for each size. */
function figureOf(width: number, height: number, parts: (size: Size) => Part[], follows = false): Figure {
  return {
    width,
    height,
    items(size, deviceFromFigure) {
      const m = follows
        ? deviceFromFigure
        : multiply(deviceFromFigure, scaling(size.width / width, size.height / height));
      return parts(size).map(([path, color, line]): Item => {
        const shape = filledShape(path, m, { kind: 'color', color });
        return line
          ? { ...shape, fill: undefined, stroke: shape.fill, strokeStyle: { ...PLAIN_STROKE, width: line } }
          : shape;
      });
    },
  };
}

export function bullet(kind: string, side: number, color: Rgba): Figure {
  const r = side / 2;
  const paths: Record<string, () => Path> = {
    square: () => new Path().rect(0, 0, side, side),
    'disclosure-closed': () =>
      new Path().polygon([
        [0, 0],
        [side * 0.86, r],
        [0, side],
      ]),
    'disclosure-open': () =>
      new Path().polygon([
        [0, side * 0.07],
        [side, side * 0.07],
        [r, side * 0.93],
      ]),
  };
  return figureOf(side, side, () => [
    [paths[kind]?.() ?? new Path().ellipse(r, r, r, r), color, Number(kind === 'circle')],
  ]);
}

export function checkbox(isChecked: boolean, accent: Rgba): Figure {
  const square = new Path().rect(0.5, 0.5, 12, 12, 2);
  const tick = new Path().polyline([
    [2.6, 6.5],
    [5.2, 9.1],
    [10.4, 2.6],
  ]);
  return figureOf(13, 13, () =>
    isChecked
      ? [
          [new Path().rect(0, 0, 13, 13, 2), accent],
          [tick, WHITE, 2],
        ]
      : [
          [square, WHITE],
          [square, EDGE, 1],
        ],
  );
}

export function radio(isChecked: boolean, accent: Rgba): Figure {
  const circle = (r: number): Path => new Path().ellipse(6.5, 6.5, r, r);
  return figureOf(13, 13, () => [
    [circle(6), WHITE],
    [circle(6), isChecked ? accent : EDGE, 1],
    [circle(isChecked ? 3.9 : 0), accent],
  ]);
}

/** A progress bar, a meter, or with a thumb a slider. */
export function track(part: number, color: Rgba, hasThumb: boolean): Figure {
  const parts = ({ width, height }: Size): Part[] => {
    const thickness = hasThumb ? 8 : height / 2;
    const bar = (length: number): Path =>
      new Path().rect(0.5, (height - thickness) / 2 + 0.5, Math.max(0, length - 1), Math.max(0, thickness - 1), 40, 40);
    const pill = (length: number): Path =>
      length > thickness ? new Path().rect(0, (height - thickness) / 2, length, thickness, thickness / 2) : bar(length);
    const thumb = hasThumb ? new Path().ellipse(8 + (width - 16) * part, height / 2, 7.5, 7.5) : new Path();
    return [
      [pill(width), TRACK],
      [pill(width), TRACK_EDGE, 1],
      [pill(width * part), color],
      [thumb, color],
    ];
  };
  return figureOf(129, 16, parts, true);
}

export const chevron = (color: Rgba): Figure =>
  figureOf(16, 15, () => [
    [
      new Path().polyline([
        [4, 5.5],
        [8, 9.5],
        [12, 5.5],
      ]),
      color,
      1.8,
    ],
  ]);

export const swatch = (color: Rgba): Figure => figureOf(1, 1, () => [[new Path().rect(0, 0, 1, 1), color]]);

/** Something that has room and no picture. */
export const blank = (width?: number, height?: number, ratio?: number): Figure => ({
  width,
  height,
  ratio,
  items: () => [],
});
