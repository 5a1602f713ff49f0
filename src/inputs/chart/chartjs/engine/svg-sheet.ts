// The SVG that a recording canvas writes: its elements in order, and the clips, gradients and shadows that they share.
import { cached } from '../../../../base/cached.js';
import { type Affine, apply } from '../../../../geometry/2d/affine.js';
import { countElement, escaped } from '../../sandbox/config-engine.js';
import { host } from '../../sandbox/globals.js';

export class LinearGradient {
  readonly stops: [number, string][] = [];
  /** By this Chart.js knows not to copy it. */
  readonly [Symbol.toStringTag] = 'CanvasGradient';

  constructor(readonly line: number[]) {}

  addColorStop(offset: number, color: string): void {
    this.stops.push([offset, color]);
  }
}

export type Style = string | LinearGradient;

export interface Element {
  markup: string;
  /** The attribute of each group that it lies in, from the outermost. */
  groups: readonly string[];
}

export class SvgSheet {
  readonly elements: Element[] = [];
  private readonly ids = new Map<string, string>();
  private readonly colors = new Set<string>();

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {}

  add(markup: string, groups: readonly string[]): Element {
    const element = { markup, groups };
    countElement(this.elements.push(element));
    return element;
  }

  private define(tag: string, rest: string): string {
    return `url(#${cached(this.ids, `${tag} ${rest}</${tag}>`, () => `d${this.ids.size}`)})`;
  }

  private color(text: string): string {
    this.colors.add(text);
    return escaped(text);
  }

  clip(path: string, rule: string): string {
    return `clip-path="${this.define('clipPath', `><path d="${path}" clip-rule="${rule}"/>`)}"`;
  }

  shadow(color: string, blur: number, dx: number, dy: number): string {
    const region = `filterUnits="userSpaceOnUse" x="0" y="0" width="${this.width}" height="${this.height}"`;
    const shadow = `<feDropShadow dx="${+dx}" dy="${+dy}" stdDeviation="${blur / 2}" flood-color="${this.color(color)}"/>`;
    return `filter="${this.define('filter', `${region} color-interpolation-filters="sRGB">${shadow}`)}"`;
  }

  paint(style: Style, matrix: Affine): string {
    if (typeof style === 'string') return this.color(style);
    const [x1, y1] = apply(matrix, style.line[0], style.line[1]);
    const [x2, y2] = apply(matrix, style.line[2], style.line[3]);
    const stops = style.stops.map(([at, color]) => `<stop offset="${at}" stop-color="${this.color(color)}"/>`);
    const line = `x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}"`;
    return this.define('linearGradient', `gradientUnits="userSpaceOnUse" ${line}>${stops.join('')}`);
  }

  toString(): string {
    for (const color of this.colors) host.checkColor(color);
    const parts = [...this.ids].map(([markup, id]) => `<${markup.replace(' ', ` id="${id}" `)}`);
    let open: readonly string[] = [];
    for (const { markup, groups } of [...this.elements, { markup: '', groups: [] }]) {
      let shared = 0;
      // Each element casts a shadow of its own.
      while (shared < open.length && open[shared] === groups[shared] && open[shared].startsWith('clip')) shared++;
      parts.push('</g>'.repeat(open.length - shared), ...groups.slice(shared).map((group) => `<g ${group}>`), markup);
      open = groups;
    }
    const size = `width="${this.width}" height="${this.height}"`;
    return `<svg xmlns="http://www.w3.org/2000/svg" ${size} xml:space="preserve">${parts.join('')}</svg>`;
  }
}
