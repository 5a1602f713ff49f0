// The figure of each family of methods.
import type { Static } from '@sinclair/typebox';
import type { Point } from '../../../geometry/2d/affine.js';
import { boxAround } from '../../../geometry/2d/box.js';
import { outlineAround } from '../ellipses/ellipse.js';
import { Grid } from '../grid.js';
import { type CircleInput, cornersOfWindow, type SeedInput, type Window } from '../inputs.js';
import { distinct, signedArea } from '../plane.js';
import { Figure, INK, named, SERIES, short } from './figure.js';

export const DASHED = { strokeDasharray: [7, 6], strokeWidth: 1.5 };
export const BOLD = { strokeWidth: 3.5, fillOpacity: 0.35 };

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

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

export function segmentClipFigure(
  { segment, window }: { segment: readonly Point[]; window: Window | Point[] },
  result: { segment: readonly Point[] | null },
): Figure {
  const kept = result.segment ?? [];
  const figure = new Figure(result.segment ? `From ${named(kept[0])} to ${named(kept[1])}` : 'Nothing is inside');
  figure
    .areas([cornersOfWindow(window)], INK.window, 'window')
    .lines([segment], INK.input, 'segment', DASHED)
    .dots(segment, INK.input);
  figure.lines([kept], INK.result, 'clipped', BOLD).dots(kept, INK.result);
  for (const point of distinct([...segment, ...kept])) figure.label(point, named(point));
  return figure;
}

export function polygonClipFigure(
  { polygon, window }: { polygon: Point[]; window: Window | Point[] },
  { polygons }: { polygons: Point[][] },
): Figure {
  const area = Math.abs(polygons.reduce((sum, piece) => sum + signedArea(piece), 0));
  const figure = new Figure(`${counted(polygons.length, 'outline')}, of area ${short(area)}`);
  figure.areas([cornersOfWindow(window)], INK.window, 'window').areas([polygon], INK.input, 'subject', DASHED);
  return figure.areas(polygons, INK.result, 'result', BOLD).dots(polygons.flat(), INK.result, undefined, 8);
}
