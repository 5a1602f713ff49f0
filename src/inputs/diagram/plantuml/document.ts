// As much of a browser's document as PlantUML uses: SVG elements to build, and a canvas for measures and sprites.
import type { Budget } from '../../../base/limits.js';
import type { Measurer } from './measurer.js';
import { pngDataUri } from './png.js';

// biome-ignore lint/suspicious/noControlCharactersInRegex: XML has no way to write these.
const NOT_XML = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g;
const escaped = (text: string): string =>
  text.replace(NOT_XML, '').replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

export class SvgNode {
  readonly attributes: Record<string, string> = {};
  readonly children: SvgNode[] = [];
  readonly style = {};
  textContent = '';

  /** `markup` is written as it is, in place of the element. */
  constructor(
    readonly tagName: string,
    readonly ownerDocument: SvgHost,
    private readonly markup?: string,
  ) {}

  setAttribute(name: string, value: string): void {
    this.attributes[name] = String(value);
  }

  /** It is only used to repeat `href` as `xlink:href`. */
  setAttributeNS(): void {}

  appendChild(child: SvgNode): void {
    this.children.push(child);
  }

  getBBox(): object {
    const { 'font-family': family, 'font-size': size } = this.attributes;
    return { x: 0, y: 0, width: 0, height: this.ownerDocument.measurer.heightOf(this.textContent, family, +size) };
  }

  *descendants(): Generator<SvgNode> {
    for (const child of this.children) yield* [child, ...child.descendants()];
  }

  toString(): string {
    const attributes = Object.entries(this.attributes).map(([name, value]) => ` ${name}="${escaped(value)}"`);
    const content = escaped(this.textContent) + this.children.join('');
    return this.markup ?? `<${this.tagName}${attributes.join('')}>${content}</${this.tagName}>`;
  }
}

class Canvas {
  width = 0;
  height = 0;
  font = '';
  private pixels = new Uint8ClampedArray(0);

  constructor(private readonly host: SvgHost) {}

  getContext(): this {
    return this;
  }

  measureText(text: string): object {
    return this.host.guarded(() => this.host.measurer.metricsOf(text, this.font));
  }

  createImageData(width: number, height: number): object {
    this.host.guarded(() => {
      this.host.budget.check('imagePixels', width * height);
      this.host.budget.reserve(width * height * 12, 'a sprite');
    });
    return { data: new Uint8ClampedArray(width * height * 4) };
  }

  putImageData({ data }: { data: Uint8ClampedArray<ArrayBuffer> }): void {
    this.pixels = data;
  }

  toDataURL(): string {
    return pngDataUri(this.pixels, this.width, this.height);
  }
}

/** One request's `document`. */
export class SvgHost {
  readonly body = { appendChild(): void {}, removeChild(): void {} };
  /** The first refusal of our own. PlantUML catches whatever is thrown at it, and would draw it. */
  refusal: unknown;
  private elements = 0;

  constructor(
    readonly measurer: Measurer,
    readonly budget: Budget,
  ) {}

  guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      this.refusal ??= error;
      throw error;
    }
  }

  createElementNS(_namespace: string, name: string): SvgNode {
    // These two are also made for each measure, and text has a limit of its own.
    if (name !== 'svg' && name !== 'text') this.guarded(() => this.budget.check('elements', ++this.elements));
    return new SvgNode(name, this);
  }

  createElement(): Canvas {
    return new Canvas(this);
  }

  /** It would hold the whole source. */
  createProcessingInstruction(): SvgNode {
    return new SvgNode('', this, '');
  }

  /** An SVG image within the diagram. */
  parse(markup: string): { documentElement: SvgNode } {
    return { documentElement: new SvgNode('svg', this, markup.slice(Math.max(0, markup.indexOf('<svg')))) };
  }

  importNode(node: SvgNode): SvgNode {
    return node;
  }

  getElementById(): null {
    return null;
  }
}
