// The figure of each family of methods.
import type { Static } from '@sinclair/typebox';
import type { Point } from '../../../geometry/2d/affine.js';
import { boxAround } from '../../../geometry/2d/box.js';
import { add, cross, dot, normalize, type Vec3 } from '../../../geometry/3d/vec3.js';
import { outlineAround } from '../ellipses/ellipse.js';
import { Grid } from '../grid.js';
import type { CircleInput, SeedInput } from '../inputs.js';
import { distinct } from '../plane.js';
import { Figure } from './figure.js';
import { brief, counted, INK, SERIES, shadeOf } from './style.js';

/** A point of space as a fixed trimetric view shows it, with y up. A point of the plane stays where it is. */
export const onPage = ([x, y, z]: readonly number[]): Point =>
  z === undefined ? [x, y] : [0.866 * x - 0.5 * z, 0.94 * y - 0.171 * x - 0.296 * z];

/** Sets a figure up for points of the plane, or of space, for which it draws the three axes. */
export function spaceFigure(caption: string, points: readonly (readonly number[])[]): Figure {
  const isSpace = points.some((point) => point.length === 3);
  const figure = new Figure(caption, { hasNoAxes: isSpace }).including(points.map(onPage));
  const reach = points.flat().reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  for (const [k, name] of isSpace ? [...'xyz'].entries() : []) {
    const tip = onPage([0, 0, 0].with(k, reach));
    figure
      .lines([[[0, 0], tip]], '#9ca3af', undefined, { strokeWidth: 1.25, markerEnd: 'arrow' })
      .label(tip, name, INK.faint);
  }
  return figure;
}

export function pixelFigure(pixels: readonly Point[], ideal: readonly (readonly Point[])[], name: string): Figure {
  const figure = new Figure(counted(distinct([...pixels]).length, 'pixel'), { hasCells: true }).cells(
    pixels,
    INK.cell,
    'chosen pixels',
  );
  const { left, top, right, bottom } = boxAround(ideal.flat());
  return figure
    .including(
      [
        [Math.floor(left), Math.floor(top)],
        [Math.ceil(right), Math.ceil(bottom)],
      ]
        .filter(([x]) => Number.isFinite(x))
        .map(([x, y]): Point => [x, y]),
    )
    .lines(ideal, INK.ideal, name);
}

export function lineFigure({ from, to }: { from: Point; to: Point }, { pixels }: { pixels: Point[] }): Figure {
  return pixelFigure(pixels, [[from, to]], 'ideal line').dots([from, to], INK.ideal);
}

export function circleFigure(
  { center = [0, 0], radius }: Static<typeof CircleInput>,
  { pixels }: { pixels: Point[] },
): Figure {
  return pixelFigure(pixels, [outlineAround(center, radius)], 'ideal circle').dots([center], INK.ideal);
}

export function gridFigure(rows: string[], caption: string, color = INK.wall): Figure {
  const grid = new Grid(rows);
  const figure = new Figure(caption, { hasCells: true, isYDown: true }).including([
    [0, 0],
    [grid.width - 1, grid.height - 1],
  ]);
  return figure.cells(
    grid.cells().filter((cell) => grid.isSet(...cell)),
    color,
    'set',
  );
}

/** Each cell shows when it was filled. */
export function fillFigure({ grid, seed }: Static<typeof SeedInput>, { pixels }: { pixels: Point[] }): Figure {
  const figure = gridFigure(grid, `${counted(pixels.length, 'pixel')}, numbered in the order of filling`)
    .cells(pixels, INK.cell, 'filled')
    .cells([seed], SERIES[1], 'seed');
  for (const [i, pixel] of pixels.slice(0, 999).entries()) figure.label(pixel, `${i + 1}`, INK.text, true);
  return figure;
}

/** A grid of numbers, each shaded by its size and written in its cell. */
export function numberFigure(
  rows: number[][],
  caption: string,
  most = rows.flat().reduce((high, value) => Math.max(high, Math.abs(value)), 0),
): Figure {
  const figure = new Figure(caption, { hasCells: true, isYDown: true });
  for (const [y, row] of rows.entries())
    for (const [x, value] of row.entries())
      figure.cells([[x, y]], shadeOf((Math.abs(value) / most) * 0.7)).label([x, y], brief(value), INK.text, true);
  return figure;
}

/** The way from which `onPage` looks. */
export const TO_VIEWER: Vec3 = [0.47, 0.342, 0.814];

/** Newell's, which a polygon need not be convex for. */
export const normalOf = (polygon: readonly Vec3[]): Vec3 =>
  normalize(
    polygon.reduce((sum: Vec3, point, i) => add(sum, cross(point, polygon[(i + 1) % polygon.length])), [0, 0, 0]),
  );

/** Shaded faces of space, painted from the farthest. */
export function addFaces(figure: Figure, faces: Vec3[][], hue = 221, fillOpacity = 1): Figure {
  const depthOf = (face: Vec3[]): number => face.reduce((sum, point) => sum + dot(point, TO_VIEWER), 0) / face.length;
  const strokeWidth = faces.length > 2000 ? 0.25 : faces.length > 100 ? 0.6 : 1.25;
  for (const { face } of faces.map((face) => ({ face, depth: depthOf(face) })).sort((a, b) => a.depth - b.depth)) {
    const light = Math.abs(dot(normalOf(face), [-0.2, 0.8, 0.56])) || 0;
    figure.areas([face.map(onPage)], `hsl(${hue} 60% 35%)`, undefined, {
      fill: `hsl(${hue} 75% ${Math.round(58 + light * 32)}%)`,
      fillOpacity,
      strokeWidth,
    });
  }
  return figure;
}

/** The quadrilaterals between rows of points. */
export const quadsOf = (rows: Vec3[][]): Vec3[][] =>
  rows.slice(1).flatMap((row, j) => row.slice(1).map((point, i) => [rows[j][i], rows[j][i + 1], point, row[i]]));
