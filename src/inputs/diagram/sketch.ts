// Graphviz's draw operations to drawing elements, still in points.
import type { Element } from '../../../schemas/drawing.js';
import type { Inherited, Paint } from '../../../schemas/drawing-style.js';
import { type Box, boxAt, NOWHERE, union } from '../../geometry/2d/box.js';
import type { Plan } from './plan.js';
import type { MeasuredSpan } from './stand-ins.js';
import type { Ink, Operation, XY } from './xdot-operations.js';

type Pen = Inherited & { href?: string };

const DASHES = new Map([
  ['solid', undefined],
  ['dashed', [6, 4]],
  ['dotted', [1.5, 3.5]],
]);
const ANCHORS = ['start', 'middle', 'end'] as const;
/** In ems: from the baseline to the top and to the bottom of a line. */
const [ABOVE, BELOW] = [0.93, 0.27];
const BACKING_PADDING = 2;

export function paintOf(ink: Ink): Paint {
  if (typeof ink === 'string') return /^(#.{6}00)?$/.test(ink) ? 'none' : ink;
  const { from, to, radii, stops } = ink;
  if (!radii) return { type: 'linearGradient', x1: from[0], y1: from[1], x2: to[0], y2: to[1], stops };
  const [inner, r] = radii;
  if (!(r > 0)) return stops[0].color;
  // Graphviz's first colour fills an inner circle, where ours starts from a point.
  const spread = stops.map(({ offset, color }) => ({ offset: (inner + offset * (r - inner)) / r, color }));
  return { type: 'radialGradient', cx: to[0], cy: to[1], r, fx: from[0], fy: from[1], stops: spread };
}

export class Sketch {
  readonly elements: Element[] = [];
  /** Labels on patches, which go over every line. */
  readonly overlay: Element[] = [];
  /** Of all that is drawn. Graphviz's own box leaves out thick pens and some labels. */
  bounds: Box = NOWHERE;

  constructor(private readonly plan: Plan) {}

  cover(x: number, y: number, reachX = 0, reachY = reachX): void {
    this.bounds = union(this.bounds, { left: x - reachX, top: y - reachY, right: x + reachX, bottom: y + reachY });
  }

  /** Each list starts with a fresh pen. */
  draw(operations: Operation[] = [], href?: string): void {
    let [stroke, fill]: Paint[] = ['black', 'black'];
    let [face, fontSize, strokeWidth] = ['', 14, 1];
    let dashes: number[] | undefined;
    const pen = (op: string): Pen => ({
      href,
      fill: 'EPB'.includes(op) ? fill : 'none',
      stroke,
      strokeWidth,
      strokeDasharray: dashes?.map((length) => length * Math.max(1, strokeWidth / 1.5)),
    });
    for (const operation of operations) {
      switch (operation.op) {
        case 'c':
          stroke = paintOf(operation.ink);
          break;
        case 'C':
          fill = paintOf(operation.ink);
          break;
        case 'F':
          [face, fontSize] = [operation.face, operation.size];
          break;
        case 'S': {
          const width = /^setlinewidth\(([\d.]+)\)/.exec(operation.style);
          if (width) strokeWidth = Number(width[1]) || 0;
          else if (DASHES.has(operation.style)) dashes = DASHES.get(operation.style);
          break;
        }
        case 'T': {
          const { text, width, at, align } = operation;
          // Only the text of a `_background` has no stand-in.
          const span = this.plan.standIns.take(face, text) ?? { text, width, font: { fontFamily: 'serif', fontSize } };
          if (span.text) this.write({ ...span, href: span.href ?? href }, at, align, stroke);
          break;
        }
        case 'I': {
          const [x, y, width, height] = [...operation.corner, ...operation.size];
          const image = this.plan.images.element(operation.name, boxAt(x, y - height, width, height));
          if (image) this.elements.push({ ...image, href: image.href ?? href });
          break;
        }
        case 'e':
        case 'E': {
          const [cx, cy, rx, ry] = [...operation.center, ...operation.radii];
          this.cover(cx, cy, rx + strokeWidth / 2, ry + strokeWidth / 2);
          this.elements.push({ type: 'ellipse', cx, cy, rx, ry, ...pen(operation.op) });
          break;
        }
        case 'p':
        case 'P':
        case 'L':
        case 'b':
        case 'B':
          this.outline(operation.op, operation.points, pen(operation.op));
      }
    }
  }

  private outline(op: string, points: XY[], pen: Pen): void {
    const isCurve = op === 'b' || op === 'B';
    for (let i = 0; i < points.length; i += isCurve ? 3 : 1) this.cover(...points[i], (pen.strokeWidth ?? 0) / 2);
    if (!isCurve) this.elements.push({ type: op === 'L' ? 'polyline' : 'polygon', points, ...pen });
    else if (points.length >= 4) {
      const curves = points.slice(1, points.length - ((points.length - 1) % 3));
      this.elements.push({ type: 'path', d: `M${points[0]}C${curves.join(' ')}`, strokeLinejoin: 'round', ...pen });
    }
  }

  private write(span: MeasuredSpan, [anchorX, baseline]: XY, align: number, fill: Paint): void {
    const { text, font, width, backing, href, padding = 0, drop = (ABOVE - 0.9) * font.fontSize } = span;
    const [textAnchor, share] = [ANCHORS[align + 1], (align + 1) / 2];
    const [x, y] = [anchorX - padding * align, baseline + drop];
    const [left, top, height] = [x - width * share, y - ABOVE * font.fontSize, (ABOVE + BELOW) * font.fontSize];
    this.cover(left, top);
    this.cover(left + width, top + height);
    if (backing) {
      const patch = { x: left - BACKING_PADDING, y: top + 1, width: width + 2 * BACKING_PADDING, height: height - 2 };
      this.overlay.push({ type: 'rect', ...patch, rx: BACKING_PADDING, fill: backing });
    }
    (backing ? this.overlay : this.elements).push({ type: 'text', x, y, text, textAnchor, fill, href, ...font });
  }
}
