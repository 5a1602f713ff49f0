// Stands in for vega-canvas. Vega fills a canvas for a heatmap, and draws on one to learn where
// a label or a word of a cloud has room. For that it only asks which pixels are covered, so there are no colours here.
import {
  type Affine,
  apply,
  IDENTITY,
  multiply,
  type Point,
  rotation,
  translation,
} from '../../../geometry/2d/affine.js';
import { boxAt } from '../../../geometry/2d/box.js';
import { Path } from '../../../geometry/2d/path.js';
import { PLAIN_STROKE } from '../../../geometry/2d/stroke.js';
import { scanPolygons } from '../../../render/2d/exact/scanline.js';
import { current } from './current.js';

const TOLERANCE = 0.25;
const TURN = 2 * Math.PI;

/** A canvas that is its own 2D context. */
export class Canvas {
  font = '';
  textAlign = 'left';
  lineWidth = 1;
  fillStyle = '';
  private matrix = IDENTITY;
  private readonly saved: Affine[] = [];
  /** In pixels. */
  private path = new Path();
  private data = new Uint8ClampedArray();

  constructor(
    public width = 1,
    public height = 1,
  ) {}

  get pixels(): Uint8ClampedArray {
    const count = Math.floor(this.width) * Math.floor(this.height);
    if (this.data.length !== count * 4) {
      current.host.budget.check('pixels', count);
      current.host.budget.reserve(count * 4, "a chart's canvas");
      this.data = new Uint8ClampedArray(count * 4);
    }
    return this.data;
  }

  getContext = (): this => this;
  getImageData = (): { data: Uint8ClampedArray } => ({ data: this.pixels });
  /** What was got is the canvas's own memory. */
  putImageData = (): void => {};
  clearRect = (): void => void this.pixels.fill(0);
  createLinearGradient = (): object => ({ addColorStop: () => {} });
  createRadialGradient = this.createLinearGradient;
  measureText = (text: string): { width: number } => ({ width: current.host.textWidth(text, this.font) });

  save = (): void => void this.saved.push(this.matrix);
  restore(): void {
    this.matrix = this.saved.pop() ?? IDENTITY;
  }
  translate(x: number, y: number): void {
    this.matrix = multiply(this.matrix, translation(x, y));
  }
  rotate(angle: number): void {
    this.matrix = multiply(this.matrix, rotation((angle * 360) / TURN));
  }

  private at(x: number, y: number): Point {
    return apply(this.matrix, x, y);
  }

  beginPath(): void {
    this.path = new Path();
  }
  closePath = (): Path => this.path.close();
  moveTo = (x: number, y: number): Path => this.path.moveTo(...this.at(x, y));
  lineTo = (x: number, y: number): Path => this.path[this.path.verbs.length ? 'lineTo' : 'moveTo'](...this.at(x, y));
  rect = (x: number, y: number, width: number, height: number): Path =>
    this.path.append(new Path().rect(x, y, width, height), this.matrix);
  quadraticCurveTo = (x1: number, y1: number, x: number, y: number): Path =>
    this.path.quadraticTo(...this.at(x1, y1), ...this.at(x, y));
  bezierCurveTo = (x1: number, y1: number, x2: number, y2: number, x: number, y: number): Path =>
    this.path.cubicTo(...this.at(x1, y1), ...this.at(x2, y2), ...this.at(x, y));

  arc(x: number, y: number, radius: number, start: number, end: number, isAnticlockwise = false): void {
    const sign = isAnticlockwise ? -1 : 1;
    const turned = (end - start) * sign;
    const sweep = sign * (turned >= TURN ? TURN : ((turned % TURN) + TURN) % TURN);
    const rim = (angle: number): [number, number] => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    const [a, b, c, d] = this.matrix.map((value) => value * radius);
    this.lineTo(...rim(start)).arcTo(this.at(x, y), [a, b], [c, d], start, sweep, ...this.at(...rim(start + sweep)));
  }

  fill = (): void => this.cover(this.path, false);
  stroke = (): void => this.cover(this.path, true);
  fillText = (text: string, x: number, y: number): void => this.cover(this.outlineOf(text, x, y), false);
  strokeText = (text: string, x: number, y: number): void => this.cover(this.outlineOf(text, x, y), true);

  private outlineOf(text: string, x: number, y: number): Path {
    const share = this.textAlign === 'center' ? 0.5 : this.textAlign === 'right' ? 1 : 0;
    const place = multiply(this.matrix, translation(x - share * this.measureText(String(text)).width, y));
    return new Path().append(current.host.textOutline(String(text), this.font), place);
  }

  private cover(path: Path, isStroke: boolean): void {
    const { pixels } = this;
    const width = Math.floor(this.width);
    const box = boxAt(0, 0, width, Math.floor(this.height));
    // A real canvas would touch half a pixel more on each side.
    const pen = isStroke ? ({ ...PLAIN_STROKE, width: this.lineWidth + 1, join: 'round' } as const) : undefined;
    const polygons = current.host.polygonsOf(path, { transform: IDENTITY, visible: box, tolerance: TOLERANCE }, pen);
    scanPolygons(polygons, { isEvenOdd: false, sampleOffset: 0.5, box }, (y, first, last) =>
      pixels.fill(255, (y * width + first) * 4, (y * width + last + 1) * 4),
    );
  }
}

export const canvas = (width?: number, height?: number): Canvas => new Canvas(width, height);
export const image = (): null => null;
