// A plot with axes, a title and a key, which becomes an ordinary drawing.

import type { Drawing, Element } from '../../../../schemas/drawing.js';
import type { Inherited } from '../../../../schemas/drawing-style.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { type Box, boxAround, boxAt, NOWHERE, union } from '../../../geometry/2d/box.js';
import { roundStep, ticksIn } from '../../../geometry/ticks.js';

export const INK = {
  text: '#1f2937',
  faint: '#6b7280',
  grid: '#e5e7eb',
  input: '#64748b',
  window: '#d97706',
  result: '#2563eb',
  ideal: '#dc2626',
  cell: '#93b4f5',
  wall: '#374151',
};
export const SERIES = ['#93b4f5', '#f6c177', '#8fd3a8', '#f29ca3', '#c4a7e7', '#7fd1d8', '#d8d27f', '#c9ab8f'];

export interface FigureOptions {
  /** Whole coordinates are the middles of cells, and the grid runs between them. */
  hasCells?: boolean;
  isYDown?: boolean;
  /** Lets x and y have different scales. */
  isStretched?: boolean;
  /** For pictures of space, in which the page's axes mean nothing. */
  hasNoAxes?: boolean;
}

const [WIDTH, HEIGHT] = [960, 640];
const PLOT = { left: 72, top: 100, right: WIDTH - 36, bottom: HEIGHT - 76 };
const SMALLEST_RULED_CELL = 5;
/** As a share of the font's size. */
const DIGIT_WIDTH = 0.56;

type Mark = (place: (point: Point) => [number, number], cell: number) => Element[];

const written = (value: number): string => `${value}`.replace('-', '−');
/** Five digits, or all of the whole ones. */
export const short = (value: number): string =>
  written(Math.abs(value) < 1e5 ? Number(value.toPrecision(5)) : Math.round(value));
export const named = (point: readonly number[]): string =>
  `(${point.map((value) => short(Math.abs(value) < 1e-12 ? 0 : value)).join(', ')})`;

/** Ticks are written in full, and so are set smaller if the longest would not fit in `room` pixels. */
function tickSize(ticks: number[], room: number): number {
  const longest = Math.max(...ticks.map((tick) => written(tick).length));
  return Math.max(8, Math.min(14, room / (longest * DIGIT_WIDTH)));
}

export class Figure {
  private box = NOWHERE;
  private readonly marks: Mark[] = [];
  private readonly key = new Map<string, string>();

  /** `caption` states the result, under the title. */
  constructor(
    private readonly caption: string,
    private readonly options: FigureOptions = {},
  ) {}

  /** Makes room for these points. */
  including(points: readonly Point[]): this {
    this.box = union(this.box, boxAround(points));
    return this;
  }

  /** `name`, here and below, is the mark's entry in the key. */
  cells(cells: readonly Point[], color: string, name?: string): this {
    return this.mark(cells, color, name, (place, cell) => {
      const d = cells
        .map(place)
        .map(
          ([x, y]) =>
            `M${x - cell / 2} ${y - cell / 2}h${Math.max(1, cell)}v${Math.max(1, cell)}h${-Math.max(1, cell)}z`,
        );
      return [{ type: 'path', d: d.join(''), fill: color, id: 'cells' }];
    });
  }

  lines(polylines: readonly (readonly Point[])[], color: string, name?: string, style: Inherited = {}): this {
    return this.mark(polylines.flat(), color, name, (place) =>
      polylines.map((line) => ({
        type: 'polyline',
        points: line.map(place),
        stroke: color,
        strokeWidth: 2,
        strokeLinejoin: 'round',
        strokeLinecap: 'round',
        ...style,
      })),
    );
  }

  areas(polygons: readonly (readonly Point[])[], color: string, name?: string, style: Inherited = {}): this {
    return this.mark(polygons.flat(), color, name, (place) => {
      const d = polygons
        .filter((polygon) => polygon.length)
        .map((polygon) => `M${polygon.map(place).join(' ')}z`)
        .join('');
      return [
        {
          type: 'path',
          d,
          fill: color,
          fillOpacity: 0.1,
          fillRule: 'evenodd',
          stroke: color,
          strokeWidth: 2,
          strokeLinejoin: 'round',
          ...style,
        },
      ];
    });
  }

  dots(points: readonly Point[], color: string, name?: string, size = 9): this {
    return this.mark(points, color, name, (place) =>
      points.map(place).map(([x, y]) => ({ type: 'point', x, y, size, fill: color })),
    );
  }

  /** Beside the point; or, in a cell, centred if there is room. */
  label(point: Point, text: string, color = INK.text, isInCell = false): this {
    return this.mark([point], color, undefined, (place, cell) => {
      const [x, y] = place(point);
      if (isInCell)
        return cell < 14
          ? []
          : [
              {
                type: 'text',
                x,
                y,
                text,
                fill: color,
                fontSize: Math.min(20, cell * 0.45),
                textAnchor: 'middle',
                dominantBaseline: 'central',
              },
            ];
      const side = x > WIDTH * 0.8 ? -1 : 1;
      const words: Element = {
        type: 'text',
        x: x + 9 * side,
        y: y - 9,
        text,
        fontSize: 16,
        textAnchor: side < 0 ? 'end' : 'start',
        fill: color,
      };
      return [{ ...words, stroke: 'white', strokeWidth: 4, strokeLinejoin: 'round' }, words];
    });
  }

  toDrawing(title: string): Drawing {
    const { hasCells, isYDown, isStretched, hasNoAxes } = this.options;
    const bare = this.box.left <= this.box.right ? this.box : boxAt(0, 0, 1, 1);
    const spans = [bare.right - bare.left, bare.bottom - bare.top];
    const least = Math.max(...spans, Math.abs(bare.left) * 1e-6, Math.abs(bare.top) * 1e-6, 1e-100);
    const [padX, padY] = spans.map((span) =>
      hasCells ? (isYDown ? 0.5 : 1.5) : (least > 1e-100 ? (isStretched && span) || least : 10) * 0.08,
    );
    const world = {
      left: bare.left - padX,
      right: bare.right + padX,
      top: bare.top - padY,
      bottom: bare.bottom + padY,
    };
    const fits = [
      (PLOT.right - PLOT.left) / (world.right - world.left),
      (PLOT.bottom - PLOT.top) / (world.bottom - world.top),
    ];
    const [sx, sy] = isStretched ? fits : fits.map(() => Math.min(...fits));
    const place = ([x, y]: Point): [number, number] => [
      Math.round(((PLOT.left + PLOT.right) / 2 + (x - (world.left + world.right) / 2) * sx) * 100) / 100,
      Math.round(((PLOT.top + PLOT.bottom) / 2 + (y - (world.top + world.bottom) / 2) * (isYDown ? sy : -sy)) * 100) /
        100,
    ];
    const marks = this.marks.flatMap((mark) => mark(place, sx));
    const isCells = (element: Element): boolean => element.id === 'cells';
    const headings: Element[] = [
      { type: 'text', x: 36, y: 40, text: title, fontSize: 24, fontWeight: 'bold', fill: INK.text },
      {
        type: 'text',
        x: 36,
        y: 65,
        text: this.caption,
        fontSize: 17,
        fill: INK.faint,
        maxWidth: WIDTH - 72,
        maxLines: 1,
      },
    ];
    const elements = [
      ...marks.filter(isCells),
      ...(hasNoAxes ? [] : this.axes(world, place, sx)),
      ...marks.filter((mark) => !isCells(mark)),
      ...headings,
      ...this.legend(),
    ];
    return { width: WIDTH, height: HEIGHT, background: 'white', elements };
  }

  private mark(points: readonly Point[], color: string, name: string | undefined, mark: Mark): this {
    if (name && points.length) this.key.set(name, color);
    this.marks.push(mark);
    return this.including(points);
  }

  private axes({ left, top, right, bottom }: Box, place: (point: Point) => [number, number], cell: number): Element[] {
    const { hasCells, isStretched } = this.options;
    const longest = Math.max(right - left, bottom - top);
    const [xs, ys] = [
      [left, right],
      [top, bottom],
    ].map(([low, high]) =>
      ticksIn(low, high, Math.max(hasCells ? 1 : 0, roundStep(isStretched ? high - low : longest, hasCells ? 22 : 13))),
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
    const xSize = tickSize(xs, xs.length > 1 ? (xs[1] - xs[0]) * cell - 4 : WIDTH);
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
        text: 'y',
        fontStyle: 'italic',
        fontSize: 16,
        textAnchor: 'middle',
      },
    ];
  }

  private legend(): Element[] {
    let x = 36;
    return [...this.key].flatMap(([name, color]): Element[] => {
      const start = x;
      x += name.length * 8 + 52;
      return [
        { type: 'rect', x: start, y: HEIGHT - 35, width: 14, height: 14, rx: 3, fill: color },
        { type: 'text', x: start + 21, y: HEIGHT - 22.5, text: name, fontSize: 16, fill: INK.text },
      ];
    });
  }
}
