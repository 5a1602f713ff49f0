// A few polygons on a small screen, as the renderer's methods of visibility take them.

import type { Static, TSchema } from '@sinclair/typebox';
import { Type } from '@sinclair/typebox';
import { between, listOf, optional, record, required, whole } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import { Budget } from '../../../base/limits.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { dot, subtract } from '../../../geometry/3d/vec3.js';
import { passesOf } from '../../../render/3d/sampling.js';
import type { Facet, Linear } from '../../../render/3d/visibility/facet.js';
import { withPoints } from '../../../render/3d/visibility/facet.js';
import { SampleGrid } from '../../../render/3d/visibility/sample-grid.js';
import { type Workspace, withWorkspace } from '../../../render/kernels/host/workspace.js';
import { normalOf } from '../figures/families.js';
import { Figure } from '../figures/figure.js';
import { colorOf, INK } from '../figures/style.js';
import { listed } from '../inputs.js';
import { edgesOf, isConvex, middleOf, pointAlong, signedArea, turnOf, withoutRepeats } from '../plane.js';

const MOST_NUMBERED = 40;
const Corner = listOf<[number, number, number], TSchema>(between(-1000, 1000), 3);

export const ScreenInput = record({
  polygons: required(
    Type.Array(Type.Array(Corner, { minItems: 3, maxItems: 12 }), { minItems: 1, maxItems: 12 }),
    'Flat and convex. x and y are in pixels, with y down, and a greater z is nearer.',
  ),
  width: optional(whole(1, 64), 'Of the screen. Default 16.'),
  height: optional(whole(1, 64), 'Of the screen. Default 16.'),
});
export type Screen = Static<typeof ScreenInput>;

/** The second passes through the first, and the third lies over both. */
export const SCREEN_EXAMPLE: Screen = {
  polygons: ['1 2 4, 11 2 4, 11 11 4, 1 11 4', '4 5 1, 15 3 8, 12 15 8', '2 9 9, 9 8 9, 5 15 9'].map((text) =>
    listed<[number, number, number]>(text),
  ),
};

/** An id is one more than the polygon's index. Those that are seen edge on are left out. */
export function facetsOf({ polygons }: Screen): Facet[] {
  return polygons.flatMap((polygon, i) => {
    const [flat, normal] = [withoutRepeats(polygon.map(([x, y]): Point => [x, y])), normalOf(polygon)];
    if (!signedArea(flat)) return [];
    if (!isConvex(flat) || polygon.some((corner) => Math.abs(dot(normal, subtract(corner, polygon[0]))) > 1e-6))
      throw invalid(`/polygons/${i}`, 'Is not flat and convex. Cut it into triangles.');
    const depth: Linear = [-normal[0] / normal[2], -normal[1] / normal[2], dot(normal, polygon[0]) / normal[2]];
    return [withPoints(i + 1, depth, (signedArea(flat) < 0 ? flat.toReversed() : flat).flat())];
  });
}

export const outlineOf = ({ points }: Facet): Point[] =>
  points.flatMap((x, i): Point[] => (i % 2 ? [] : [[x, points[i + 1]]]));

/** For each row and pixel: the index of the polygon that shows at its middle, or null. */
export type Shown = (number | null)[][];

/** Gives `work` a tile with one sample in each pixel, and a way to read what each holds. */
export function onScreen<T>(
  { width = 16, height = 16 }: Screen,
  work: (grid: SampleGrid, read: () => { ids: Shown; depths: number[][] }, workspace: Workspace) => T,
): Promise<T> {
  return withWorkspace(new Budget(), async (workspace) => {
    const [pass] = passesOf(1, 'box');
    const samples = workspace.kernels.beginTile(width, height, workspace.upload(pass.offsets));
    const each = <Value>(valueAt: (word: number) => Value): Value[][] =>
      Array.from({ length: height }, (_, y) =>
        Array.from({ length: width }, (_, x) => valueAt(samples / 4 + (y * width + x) * 8)),
      );
    const read = () => ({
      ids: each((word) => (workspace.i32[word + 4] ? workspace.i32[word + 4] - 1 : null)),
      depths: each((word) => workspace.f32[word]),
    });
    return work(new SampleGrid(workspace, { samples, width, height, pass }), read, workspace);
  });
}

export function screenFigure(caption: string, { polygons, width = 16, height = 16 }: Screen, shown?: Shown): Figure {
  const figure = new Figure(caption, { hasCells: true, isYDown: true }).including([
    [0, 0],
    [width - 1, height - 1],
  ]);
  for (const [i, polygon] of polygons.entries()) {
    const cells = (shown ?? []).flatMap((row, y) => row.flatMap((index, x): Point[] => (index === i ? [[x, y]] : [])));
    figure
      .cells(cells, colorOf(i), `polygon ${i}`)
      .areas([polygon.map(inCells)], INK.faint, undefined, { fillOpacity: 0, strokeWidth: 1 });
  }
  return figure;
}

/** A figure's cells have whole coordinates at their middles. */
export const inCells = ([x, y]: readonly number[]): Point => [x - 0.5, y - 0.5];

/** How far a point lies within a convex outline. It is negative outside. */
function depthIn(outline: Point[], point: Point): number {
  const sense = Math.sign(signedArea(outline));
  const distances = edgesOf(outline).map(
    ([a, b]) => (sense * turnOf(a, b, point)) / Math.hypot(b[0] - a[0], b[1] - a[1]),
  );
  return Math.min(...distances.filter(Number.isFinite));
}

/** Where a piece's number is farthest from its edges, from what is painted over it, and from the other numbers. */
function clearestSpot(outline: Point[], later: Point[][], taken: Point[]): Point {
  const middle = middleOf(outline);
  const rim = edgesOf(outline).flatMap(([a, b]) => [a, pointAlong(a, b, 0.5)]);
  const spots = [middle, ...rim.flatMap((point) => [0.25, 0.5, 0.7].map((t) => pointAlong(middle, point, t)))];
  const roomAt = (spot: Point, covers: Point[][]): number =>
    Math.min(
      depthIn(outline, spot),
      ...covers.map((cover) => -depthIn(cover, spot)),
      ...taken.map(([x, y]) => Math.hypot(x - spot[0], y - spot[1]) / 2),
    );
  const covers = spots.some((spot) => roomAt(spot, later) > 0) ? later : [];
  const rooms = spots.map((spot) => roomAt(spot, covers));
  return spots[rooms.indexOf(Math.max(...rooms))];
}

/** The pieces as they are painted, each with its place in the order. */
export function orderFigure(caption: string, pieces: { polygon: number; points: Point[] }[]): Figure {
  const figure = new Figure(caption, { isYDown: true });
  for (const { polygon, points } of pieces)
    figure.areas([points], colorOf(polygon), `polygon ${polygon}`, {
      fillOpacity: 0.85,
      stroke: INK.text,
      strokeWidth: 1.25,
    });
  const outlines = pieces.slice(0, MOST_NUMBERED).map(({ points }) => points);
  figure.areas(outlines, INK.text, undefined, { fillOpacity: 0, strokeWidth: 0.75, strokeDasharray: [3, 4] });
  const taken: Point[] = [];
  for (const [i, outline] of outlines.entries()) {
    const spot = clearestSpot(outline, outlines.slice(i + 1), taken);
    taken.push(spot);
    figure.dots([spot], INK.text, undefined, 32).dots([spot], colorOf(pieces[i].polygon), undefined, 30);
    figure.label(spot, `${i + 1}`, INK.text, Infinity);
  }
  return figure;
}
