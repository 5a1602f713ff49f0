// A plot with axes, a title and a key, which becomes an ordinary drawing.
import type { Drawing, Element } from '../../../../schemas/drawing.js';
import type { Inherited } from '../../../../schemas/drawing-style.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { type Box, boxAround, boxAt, inflate, NOWHERE, union } from '../../../geometry/2d/box.js';
import { axesOf, type FigureOptions, type Place } from './axes.js';
import { type Label, placeLabels } from './labels.js';
import { gridPlaces, treePlaces } from './panels.js';
import { INK } from './style.js';

const [WIDTH, HEIGHT] = [960, 640];
const PLOT = { left: 72, top: 100, right: WIDTH - 36, bottom: HEIGHT - 76 };
const CENTRED = { type: 'text', textAnchor: 'middle', dominantBaseline: 'central' } as const;

type Mark = (place: Place, cell: number) => Element[];

export class Figure {
  private box = NOWHERE;
  private readonly marks: Mark[] = [];
  private readonly labels: Label[] = [];
  private readonly outlines: (readonly Point[])[] = [];
  private readonly panels: Figure[] = [];
  private parents: number[] | undefined;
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
    for (const line of polylines) this.outlines.push(line);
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
    for (const polygon of polygons) this.outlines.push([...polygon, ...polygon.slice(0, 1)]);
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
    for (const point of points) this.outlines.push([point, point]);
    return this.mark(points, color, name, (place) =>
      points.map(place).map(([x, y]) => ({ type: 'point', x, y, size, fill: color })),
    );
  }

  /** Beside the point, clear of lines; or centred, if there is room, in a cell or in a square of the given side. */
  label(point: Point, text: string, color = INK.text, within: boolean | number = false): this {
    if (!within) this.labels.push({ at: point, text, color });
    return this.mark([point], color, undefined, (place, cell) => {
      const [[x, y], fontSize] = [
        place(point),
        Math.min(
          within === true || within === Infinity ? 20 : 28,
          cell * Number(within) * Math.min(0.45, 1.5 / text.length),
        ),
      ];
      return within && fontSize > 6.2 ? [{ ...CENTRED, x, y, text, fill: color, fontSize }] : [];
    });
  }

  /** Shows other figures side by side, each under its own caption, in place of a plot. */
  showing(...panels: Figure[]): this {
    this.panels.push(...panels);
    for (const { key } of panels) for (const entry of key) this.key.set(...entry);
    return this;
  }

  /** Likewise, as the nodes of a tree. Each comes before its children, and gives the index of its parent. */
  showingTree(nodes: { panel: Figure; parent: number }[]): this {
    this.parents = nodes.map(({ parent }) => parent);
    return this.showing(...nodes.map(({ panel }) => panel));
  }

  toDrawing(title: string): Drawing {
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
    const elements = [...(this.panels.length ? this.inPanels() : this.plot(PLOT)), ...headings, ...this.legend()];
    return { width: WIDTH, height: HEIGHT, background: 'white', elements };
  }

  private inPanels(): Element[] {
    const places = this.parents
      ? treePlaces(this.parents, WIDTH, HEIGHT)
      : gridPlaces(this.panels.length, WIDTH, HEIGHT);
    return this.panels.flatMap((panel, i): Element[] => {
      const {
        caption: [x, y],
        plot,
        link,
      } = places[i];
      const links: Element[] = link
        ? [{ type: 'polyline', points: link.map(([u, v]) => [u, v]), stroke: INK.input, strokeWidth: 1.5 }]
        : [];
      return [...links, ...panel.plot(plot), { ...CENTRED, x, y, text: panel.caption, fontSize: 16, fill: INK.text }];
    });
  }

  private plot(area: Box): Element[] {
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
      (area.right - area.left) / (world.right - world.left),
      (area.bottom - area.top) / (world.bottom - world.top),
    ];
    const [sx, sy] = isStretched ? fits : fits.map(() => Math.min(...fits));
    const place = ([x, y]: Point): [number, number] => [
      Math.round(((area.left + area.right) / 2 + (x - (world.left + world.right) / 2) * sx) * 100) / 100,
      Math.round(((area.top + area.bottom) / 2 + (y - (world.top + world.bottom) / 2) * (isYDown ? sy : -sy)) * 100) /
        100,
    ];
    const marks = this.marks.flatMap((mark) => mark(place, sx));
    const isCells = (element: Element): boolean => element.id === 'cells';
    const lines = (this.labels.length ? this.outlines : []).flatMap((line) =>
      line.slice(1).map((end, i): [Point, Point] => [place(line[i]), place(end)]),
    );
    const frame = hasNoAxes
      ? inflate(area, 20)
      : boxAround([place([world.left, world.top]), place([world.right, world.bottom])]);
    return [
      ...marks.filter(isCells),
      ...(hasNoAxes ? [] : axesOf(world, place, sx, this.options, (area.right - area.left) / (PLOT.right - PLOT.left))),
      ...marks.filter((mark) => !isCells(mark)),
      ...placeLabels(
        this.labels.map((label) => ({ ...label, at: place(label.at) })),
        lines,
        frame,
      ),
    ];
  }

  private mark(points: readonly Point[], color: string, name: string | undefined, mark: Mark): this {
    if (name && points.length) this.key.set(name, color);
    this.marks.push(mark);
    return this.including(points);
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
