// The 2D context that Chart.js draws on. It paints nothing, and records SVG.
import {
  type Affine,
  apply,
  IDENTITY,
  multiply,
  rotation,
  scaling,
  translation,
} from '../../../../geometry/2d/affine.js';
import { canvasTextWidth, escaped } from '../../sandbox/config-engine.js';
import { host } from '../../sandbox/globals.js';
import { INK_HEIGHT, type LabelBox, strideOf } from '../../sandbox/label-spacing.js';
import { PathRecorder } from './path-recorder.js';
import { type Element, LinearGradient, type Style, SvgSheet } from './svg-sheet.js';

const INITIAL = {
  fillStyle: '#000' as Style,
  strokeStyle: '#000' as Style,
  globalAlpha: 1,
  lineWidth: 1,
  lineCap: 'butt',
  lineJoin: 'miter',
  miterLimit: 10,
  lineDashOffset: 0,
  font: '10px sans-serif',
  textAlign: 'start',
  textBaseline: 'alphabetic',
  shadowColor: 'transparent',
  shadowBlur: 0,
  shadowOffsetX: 0,
  shadowOffsetY: 0,
};
type State = typeof INITIAL & { matrix: Affine; dashes: number[]; clips: readonly string[] };

const FONT = /^(.*?)([\d.]+)px(?:\/\S+)? (.+)$/s;
/** How far the alphabetic baseline lies below each of the others, in ems of a usual font. */
const BASELINES: Record<string, number> = { top: 0.776, hanging: 0.72, middle: 0.276, bottom: -0.224 };
const ALIGNMENTS: Record<string, number> = { center: 0.5, right: 1, end: 1 };

/** A canvas keeps what it had when it is given what it cannot use. */
function usable(name: keyof typeof INITIAL, value: unknown): unknown {
  if (value instanceof LinearGradient) return name.endsWith('Style') ? value : undefined;
  if (value === null || value === undefined) return undefined;
  if (typeof INITIAL[name] === 'number')
    return Number.isFinite(+value) && (name !== 'lineWidth' || +value > 0) ? +value : undefined;
  const text = Array.isArray(value) && value.length === 1 ? value[0] : value;
  if (typeof text !== 'string' || name !== 'font') return typeof text === 'string' && text ? text : undefined;
  const font = text.replace(/([\d.]+)(em|pt)\b/, (_, size, unit) => `${size * (unit === 'em' ? 16 : 4 / 3)}px`);
  return FONT.test(font) ? font : undefined;
}

export class RecordingContext extends PathRecorder {
  readonly canvas: { width: number; height: number; style: Record<string, unknown>; getContext(): RecordingContext };
  sheet: SvgSheet;
  state: State = { ...INITIAL, matrix: IDENTITY, dashes: [], clips: [] };
  private readonly saved: State[] = [];
  /** While an axis draws its labels: each of them, with the elements of its lines. */
  private labels: { box: LabelBox; elements: Element[] }[] | undefined;

  constructor(width: number, height: number) {
    super();
    const style = {
      height: `${height}px`,
      getPropertyValue: () => '',
      getPropertyPriority: () => '',
      setProperty() {},
    };
    this.canvas = { width, height, style, getContext: () => this };
    this.sheet = new SvgSheet(width, height);
  }

  protected override get matrix(): Affine {
    return this.state.matrix;
  }

  save(): void {
    this.saved.push({ ...this.state });
  }

  restore(): void {
    this.state = this.saved.pop() ?? this.state;
  }

  private concatenate(matrix: Affine): void {
    if (matrix.every(Number.isFinite)) this.state.matrix = multiply(this.matrix, matrix);
  }

  translate = (x: number, y: number): void => this.concatenate(translation(+x, +y));
  rotate = (angle: number): void => this.concatenate(rotation((angle * 180) / Math.PI));
  scale = (x: number, y: number): void => this.concatenate(scaling(x, y));
  resetTransform = (): void => this.setTransform(...IDENTITY);
  createLinearGradient = (...line: number[]): LinearGradient => new LinearGradient(line);
  measureText = (text: unknown): { width: number } => ({ width: canvasTextWidth(text, this.state.font) });

  setTransform(...matrix: Affine): void {
    this.state.matrix = matrix;
  }

  setLineDash(dashes: unknown): void {
    if (Array.isArray(dashes) && dashes.every((length) => length >= 0)) this.state.dashes = dashes.map(Number);
  }

  /** Chart.js only ever clears the whole, to begin again. */
  clearRect(): void {
    this.sheet = new SvgSheet(this.canvas.width, this.canvas.height);
  }

  beginPath(): void {
    this.data = '';
  }

  clip(rule?: string): void {
    this.state.clips = [...this.state.clips, this.sheet.clip(this.data, rule === 'evenodd' ? rule : 'nonzero')];
  }

  private record(markup: string): Element {
    const { clips, shadowColor, shadowBlur: blur, shadowOffsetX: dx, shadowOffsetY: dy } = this.state;
    const hasShadow = shadowColor !== 'transparent' && (blur > 0 || dx || dy);
    return this.sheet.add(markup, hasShadow ? [...clips, this.sheet.shadow(shadowColor, blur, dx, dy)] : clips);
  }

  /** `matrix` leads from the canvas's present space to that of the element. */
  private ink(kind: 'fill' | 'stroke', matrix: Affine): string {
    const { globalAlpha, lineWidth, lineCap, lineJoin, miterLimit, dashes, lineDashOffset } = this.state;
    const opacity = globalAlpha < 1 ? ` ${kind}-opacity="${globalAlpha}"` : '';
    const paint = `${kind}="${this.sheet.paint(this.state[`${kind}Style`], matrix)}"${opacity}`;
    if (kind === 'fill') return paint;
    const zoom = Math.hypot(matrix[0], matrix[1]);
    const lengths = dashes.map((length) => length * zoom).join(' ');
    const dashing = lengths && ` stroke-dasharray="${lengths}" stroke-dashoffset="${lineDashOffset * zoom}"`;
    const corners = `stroke-linecap="${escaped(lineCap)}" stroke-linejoin="${escaped(lineJoin)}" stroke-miterlimit="${miterLimit}"`;
    return `fill="none" ${paint} stroke-width="${lineWidth * zoom}" ${corners}${dashing}`;
  }

  fill(rule?: string): void {
    const evenOdd = rule === 'evenodd' ? ' fill-rule="evenodd"' : '';
    if (this.data) this.record(`<path d="${this.data}" ${this.ink('fill', this.matrix)}${evenOdd}/>`);
  }

  stroke(path?: PathRecorder): void {
    if (path)
      this.record(`<path d="${path.data}" transform="matrix(${this.matrix})" ${this.ink('stroke', IDENTITY)}/>`);
    else if (this.data) this.record(`<path d="${this.data}" ${this.ink('stroke', this.matrix)}/>`);
  }

  private paintRect(kind: 'fill' | 'stroke', box: Parameters<PathRecorder['rect']>): void {
    const { data } = this;
    this.beginPath();
    this.rect(...box);
    this[kind]();
    this.data = data;
  }

  fillRect = (...box: Parameters<PathRecorder['rect']>): void => this.paintRect('fill', box);
  strokeRect = (...box: Parameters<PathRecorder['rect']>): void => this.paintRect('stroke', box);
  fillText = (text: unknown, x: number, y: number, most?: number): void => this.write('fill', text, x, y, most);
  strokeText = (text: unknown, x: number, y: number, most?: number): void => this.write('stroke', text, x, y, most);

  private write(kind: 'fill' | 'stroke', text: unknown, x: number, y: number, most = Infinity): void {
    if (!String(text).trim() || !Number.isFinite(x + y) || !(most > 0)) return;
    const { font, textAlign, textBaseline } = this.state;
    const [, face, size, family] = FONT.exec(font) as string[];
    const { width } = this.measureText(text);
    const squeeze = Math.min(1, most / width);
    const left = x - (ALIGNMENTS[textAlign] ?? 0) * width * squeeze;
    const baseline = y + (BASELINES[textBaseline] ?? 0) * +size;
    const weight = /\b(\d+|bolder|bold|lighter)\b/.exec(face)?.[0] ?? 'normal';
    const slant = /italic|oblique/.test(face) ? ' font-style="italic"' : '';
    const lettering = `font-family="${escaped(family)}" font-size="${size}" font-weight="${weight}"${slant}`;
    const place = `transform="matrix(${multiply(this.matrix, scaling(squeeze, 1))})" x="${left / squeeze}" y="${baseline}"`;
    const element = this.record(`<text ${place} ${lettering} ${this.ink(kind, IDENTITY)}>${escaped(text)}</text>`);
    if (this.labels) this.noteLabel(element, { left, top: baseline, width, height: +size * INK_HEIGHT });
  }

  /** Chart.js moves the origin to each label, and then writes its lines. */
  private noteLabel(element: Element, line: Omit<LabelBox, 'x' | 'y' | 'angle'>): void {
    const [x, y] = apply(this.matrix, 0, 0);
    const last = this.labels?.at(-1);
    if (last?.box.x !== x || last.box.y !== y) {
      const angle = Math.atan2(this.matrix[1], this.matrix[0]);
      this.labels?.push({ box: { x, y, angle, ...line }, elements: [element] });
      return;
    }
    last.elements.push(element);
    last.box.height = line.top + line.height - last.box.top;
    if (line.width > last.box.width) Object.assign(last.box, { left: line.left, width: line.width });
  }

  /** Of the labels that `draw` writes, keeps as many as stand apart. */
  spaceLabels(draw: () => void, areNames: boolean): void {
    const labels: NonNullable<typeof this.labels> = [];
    this.labels = labels;
    draw();
    this.labels = undefined;
    const stride = strideOf(labels.map(({ box }) => box));
    for (const [i, { elements }] of labels.entries())
      if (i % stride) for (const element of elements) element.markup = '';
    if (stride > 1 && areNames)
      host.warn(
        'labels_left_out',
        'An axis has no room for all of its names. Make the chart larger, or raise maxRotation.',
      );
  }
}

for (const name of Object.keys(INITIAL) as (keyof typeof INITIAL)[])
  Object.defineProperty(RecordingContext.prototype, name, {
    get(this: RecordingContext) {
      return this.state[name];
    },
    set(this: RecordingContext, value: unknown) {
      Reflect.set(this.state, name, usable(name, value) ?? this.state[name]);
    },
  });
