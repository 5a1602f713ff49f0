import type { Element } from '../../../../schemas/drawing.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { type Box, boxAround } from '../../../geometry/2d/box.js';
import { roundStep, ticksIn } from '../../../geometry/ticks.js';
import { INK, written } from './style.js';

export interface FigureOptions {
  /** Whole coordinates are the middles of cells, and the grid runs between them. */
  hasCells?: boolean;
  isYDown?: boolean;
  /** Lets x and y have different scales. */
  isStretched?: boolean;
  /** For pictures of space, in which the page's axes mean nothing. */
  hasNoAxes?: boolean;
  /** Of the upright axis, if it is not y. */
  uprightName?: string;
}

/** From a figure's own space to the page. */
export type Place = (point: Point) => [number, number];

const SMALLEST_RULED_CELL = 5;
/** As a share of the font's size. */
const DIGIT_WIDTH = 0.56;

/** Ticks are written in full, and so are set smaller if the longest would not fit in `room` pixels. */
function tickSize(ticks: number[], room: number): number {
  const longest = Math.max(...ticks.map((tick) => written(tick).length));
  return Math.max(8, Math.min(14, room / (longest * DIGIT_WIDTH)));
}

/** `room` is the share of the page's width that the plot has. */
export function axesOf(
  { left, top, right, bottom }: Box,
  place: Place,
  cell: number,
  { hasCells, isStretched, uprightName = 'y' }: FigureOptions,
  room: number,
): Element[] {
  const longest = Math.max(right - left, bottom - top);
  const [xs, ys] = [
    [left, right],
    [top, bottom],
  ].map(([low, high]) =>
    ticksIn(
      low,
      high,
      Math.max(
        hasCells ? 1 : 0,
        roundStep(isStretched ? high - low : longest, Math.max(4, (hasCells ? 22 : 13) * room)),
      ),
    ),
  );
  const isRuled = hasCells && cell >= SMALLEST_RULED_CELL;
  const [columns, rows] = isRuled
    ? [
        [left, right],
        [top, bottom],
      ].map(([low, high]) => ticksIn(low + 0.5, high + 0.5, 1).map((value) => value - 0.5))
    : [xs, ys];
  const rule = (from: Point, to: Point, isAxis: boolean): Element => ({
    type: 'polyline',
    points: [place(from), place(to)],
    stroke: isAxis ? '#9ca3af' : '#64748b30',
  });
  const frame = boxAround([place([left, top]), place([right, bottom])]);
  const xSize = tickSize(xs, xs.length > 1 ? (xs[1] - xs[0]) * cell - 4 : Infinity);
  const ySize = tickSize(ys, frame.left - 10);
  const words = { type: 'text', fill: INK.faint, dominantBaseline: 'central' } as const;
  return [
    ...columns.map((x) => rule([x, top], [x, bottom], x === 0)),
    ...rows.map((y) => rule([left, y], [right, y], y === 0)),
    {
      type: 'rect',
      x: frame.left,
      y: frame.top,
      width: frame.right - frame.left,
      height: frame.bottom - frame.top,
      fill: 'none',
      stroke: '#9ca3af',
    },
    ...xs.map(
      (x): Element => ({
        ...words,
        x: place([x, top])[0],
        y: frame.bottom + 14,
        text: written(x),
        fontSize: xSize,
        textAnchor: 'middle',
      }),
    ),
    ...ys.map(
      (y): Element => ({
        ...words,
        x: frame.left - 8,
        y: place([left, y])[1],
        text: written(y),
        fontSize: ySize,
        textAnchor: 'end',
      }),
    ),
    { ...words, x: frame.right + 10, y: frame.bottom, text: 'x', fontStyle: 'italic', fontSize: 16 },
    {
      ...words,
      x: frame.left,
      y: frame.top - 11,
      text: uprightName,
      fontStyle: 'italic',
      fontSize: 16,
      textAnchor: 'middle',
    },
  ];
}
