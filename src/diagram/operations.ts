// Graphviz's draw operations to drawing elements, still in points, with y turned to grow downwards.
import type { Element } from '../../schemas/drawing.js';
import type { Inherited, Paint } from '../../schemas/drawing-style.js';
import type { Ink, Operation, XY } from './layout.js';
import type { MeasuredSpan, StandIns } from './stand-ins.js';

const DASHES = new Map([
  ['solid', undefined],
  ['dashed', [6, 4]],
  ['dotted', [1.5, 3.5]],
]);
const ANCHORS = { l: ['start', 0], c: ['middle', 0.5], r: ['end', 1] } as const;
/** In ems: from the baseline to the top and to the bottom of a line. */
const [ABOVE, BELOW] = [0.93, 0.27];
const BACKING_PADDING = 2;

const flipped = ([x, y]: XY): XY => [x, -y];

export function paintOf(ink: Ink): Paint {
  if (ink.grad === 'none') return /^(#.{6}00)?$/.test(ink.color) ? 'none' : ink.color;
  const stops = ink.stops.map(({ frac, color }) => ({ offset: frac, color }));
  if (ink.grad === 'linear')
    return { type: 'linearGradient', x1: ink.p0[0], y1: -ink.p0[1], x2: ink.p1[0], y2: -ink.p1[1], stops };
  const [cx, cy, r] = ink.p1;
  if (!(r > 0)) return stops[0].color;
  // Graphviz's first colour fills an inner circle, where ours starts from a point.
  const inner = ink.p0[2] / r;
  const spread = stops.map(({ offset, color }) => ({ offset: inner + offset * (1 - inner), color }));
  return { type: 'radialGradient', cx, cy: -cy, r, fx: ink.p0[0], fy: -ink.p0[1], stops: spread };
}

export class Sketch {
  readonly elements: Element[] = [];
  /** Of all that is drawn. Graphviz's own box leaves out thick pens and some labels. */
  readonly bounds = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };

  constructor(private readonly standIns: StandIns) {}

  cover(x: number, y: number, reachX = 0, reachY = reachX): void {
    const { bounds } = this;
    bounds.left = Math.min(bounds.left, x - reachX);
    bounds.right = Math.max(bounds.right, x + reachX);
    bounds.top = Math.min(bounds.top, y - reachY);
    bounds.bottom = Math.max(bounds.bottom, y + reachY);
  }

  /** Each list starts with a fresh pen. */
  draw(operations: Operation[] = []): void {
    let [stroke, fill]: Paint[] = ['black', 'black'];
    let [face, fontSize, strokeWidth] = ['', 14, 1];
    let dashes: number[] | undefined;
    const pen = (op: string): Inherited => ({
      fill: 'EPB'.includes(op) ? fill : 'none',
      stroke,
      strokeWidth,
      strokeDasharray: dashes?.map((length) => length * Math.max(1, strokeWidth / 1.5)),
    });
    for (const operation of operations) {
      switch (operation.op) {
        case 'c':
          stroke = paintOf(operation);
          break;
        case 'C':
          fill = paintOf(operation);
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
          const { text, width, pt, align } = operation;
          // Only the text of a `_background` has no stand-in.
          const span = this.standIns.take(face, text) ?? { text, width, font: { fontFamily: 'serif', fontSize } };
          this.write(span, flipped(pt), align, stroke);
          break;
        }
        case 'e':
        case 'E': {
          const [cx, y, rx, ry] = operation.rect;
          this.cover(cx, -y, rx + strokeWidth / 2, ry + strokeWidth / 2);
          this.elements.push({ type: 'ellipse', cx, cy: -y, rx, ry, ...pen(operation.op) });
          break;
        }
        case 'p':
        case 'P':
        case 'L':
        case 'b':
        case 'B':
          this.outline(operation.op, operation.points.map(flipped), pen(operation.op));
      }
    }
  }

  private outline(op: string, points: XY[], pen: Inherited): void {
    const isCurve = op === 'b' || op === 'B';
    for (let i = 0; i < points.length; i += isCurve ? 3 : 1) this.cover(...points[i], (pen.strokeWidth ?? 0) / 2);
    if (!isCurve) this.elements.push({ type: op === 'L' ? 'polyline' : 'polygon', points, ...pen });
    else if (points.length >= 4) {
      const curves = points.slice(1, points.length - ((points.length - 1) % 3));
      this.elements.push({ type: 'path', d: `M${points[0]}C${curves.join(' ')}`, strokeLinejoin: 'round', ...pen });
    }
  }

  private write(span: MeasuredSpan, [anchorX, baseline]: XY, align: keyof typeof ANCHORS, fill: Paint): void {
    const { text, font, width, backing, padding = 0, drop = (ABOVE - 0.9) * font.fontSize } = span;
    const [textAnchor, share] = ANCHORS[align];
    const [x, y] = [anchorX + padding * (1 - 2 * share), baseline + drop];
    const [left, top, height] = [x - width * share, y - ABOVE * font.fontSize, (ABOVE + BELOW) * font.fontSize];
    this.cover(left, top);
    this.cover(left + width, top + height);
    if (backing) {
      const patch = { x: left - BACKING_PADDING, y: top + 1, width: width + 2 * BACKING_PADDING, height: height - 2 };
      this.elements.push({ type: 'rect', ...patch, rx: BACKING_PADDING, fill: backing });
    }
    this.elements.push({ type: 'text', x, y, text, textAnchor, fill, ...font });
  }
}
