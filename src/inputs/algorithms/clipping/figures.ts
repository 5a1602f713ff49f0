// What the clippers' figures share. Each method adds its own working.
import type { Point } from '../../../geometry/2d/affine.js';
import { boxAround, inflate } from '../../../geometry/2d/box.js';
import { Figure } from '../figures/figure.js';
import { ARROW, BOLD, brief, counted, DASHED, GREEN, INK, named, short } from '../figures/style.js';
import { cornersOfWindow, type Window } from '../inputs.js';
import { distinct, pointAlong, signedArea } from '../plane.js';
import { ringsOf } from './inputs.js';

type Rings = Point[] | Point[][];

export function segmentClipFigure(
  { segment, window }: { segment: readonly Point[]; window: Window | Point[] },
  result: { segment: readonly Point[] | null },
): Figure {
  const kept = result.segment ?? [];
  return new Figure(result.segment ? `From ${named(kept[0])} to ${named(kept[1])}` : 'Nothing is inside')
    .areas([cornersOfWindow(window)], INK.window, 'window')
    .lines([segment], INK.input, 'segment', DASHED)
    .dots(segment, INK.input)
    .lines([kept], INK.result, 'clipped', BOLD)
    .dots(kept, INK.result);
}

/** Carries the sides of a window on, past these points too. Gives the middles of the nine regions. */
export function addRegions(figure: Figure, window: Window, points: readonly Point[]): Point[] {
  const box = boxAround([...cornersOfWindow(window), ...points]);
  const { left, top, right, bottom } = inflate(box, Math.max(box.right - box.left, box.bottom - box.top) * 0.13);
  const [xs, ys] = [
    [left, window.xMin, window.xMax, right],
    [top, window.yMin, window.yMax, bottom],
  ];
  const rules = [1, 2].flatMap((i): Point[][] => [
    [
      [xs[i], top],
      [xs[i], bottom],
    ],
    [
      [left, ys[i]],
      [right, ys[i]],
    ],
  ]);
  figure.lines(rules, INK.window, undefined, { strokeWidth: 1, strokeDasharray: [3, 4] });
  return [0, 1, 2].flatMap((j) => [0, 1, 2].map((i): Point => [(xs[i] + xs[i + 1]) / 2, (ys[j] + ys[j + 1]) / 2]));
}

export function outlinesCaption(polygons: Point[][]): string {
  const area = Math.abs(polygons.reduce((sum, piece) => sum + signedArea(piece), 0));
  return `${counted(polygons.length, 'outline')}, of area ${short(area)}`;
}

export function polygonClipFigure(
  { polygon, window }: { polygon: Rings; window: Window | Rings },
  { polygons }: { polygons: Point[][] },
): Figure {
  return new Figure(outlinesCaption(polygons))
    .areas(ringsOf(window), INK.window, 'window')
    .areas(ringsOf(polygon), INK.input, 'subject', DASHED)
    .areas(polygons, INK.result, 'result', BOLD)
    .dots(polygons.flat(), INK.result, undefined, 8);
}

/** Marks the corners of the window that the result takes, each with an arrow from the place that calls for it. */
export function addTurningVertices(figure: Figure, turns: { cause: Point; corner: Point }[]): Figure {
  const arrows = turns.map(({ cause, corner }) => [cause, pointAlong(cause, corner, 0.85)]);
  return figure.lines(arrows, INK.ideal, undefined, { strokeWidth: 1.5, ...ARROW }).dots(
    turns.map(({ corner }) => corner),
    INK.ideal,
    'turning vertex',
    13,
  );
}

/** Marks where the subject goes into the window and comes out, numbered in the order of its outline. */
export function addJunctions(
  figure: Figure,
  entries: Point[],
  exits: Point[],
  [into, outOf]: [string, string],
): Figure {
  for (const [points, color, name] of [
    [entries, GREEN, into],
    [exits, INK.ideal, outOf],
  ] as const) {
    figure.dots(points, color, name, 13);
    for (const [i, point] of distinct(points).slice(0, 20).entries()) figure.label(point, `${name} ${i + 1}`, color);
  }
  return figure;
}

/** Marks the values of t at which a segment's line meets the sides' lines, if they are near it. Gives those points. */
export function addParameters(
  figure: Figure,
  [from, to]: readonly Point[],
  meetings: { name: string; t: number | null; isEntering: boolean }[],
): Point[] {
  figure.label(from, 't = 0').label(to, 't = 1');
  return meetings.flatMap(({ name, t, isEntering }) => {
    if (t === null || Math.abs(t - 0.5) > 1.5) return [];
    const [point, color] = [pointAlong(from, to, t), isEntering ? GREEN : INK.ideal];
    figure.lines([[point, pointAlong(from, to, Math.max(0, Math.min(1, t)))]], INK.input, undefined, {
      strokeWidth: 0.75,
    });
    figure.dots([point], color, isEntering ? 'entering' : 'leaving', 12).label(point, `${name}t = ${brief(t)}`, color);
    return [point];
  });
}
