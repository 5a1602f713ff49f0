// The images of a page. They are asked for while its boxes are made, and opened before layout, which cannot wait.
import type { Style } from '../cascade/style.js';
import type { Element } from '../element.js';
import { gradientFigure } from '../paint/gradient.js';
import type { Image } from '../values/images.js';
import type { Figure } from './box.js';

/** What a page needs of the input that holds it. */
export interface FigureSource {
  /** Undefined, with a warning, if it cannot be had. */
  open(url: string): Promise<Figure | undefined>;
  inlineSvg(element: Element, style: Style): Figure;
}

export class Figures {
  private readonly opened = new Map<string, Figure | undefined>();
  private readonly wanted = new Set<string>();
  private readonly afterwards: (() => void)[] = [];

  constructor(readonly source: FigureSource) {}

  want(image: Image | 'none'): void {
    if (image !== 'none' && image.kind === 'url' && image.url && !this.opened.has(image.url))
      this.wanted.add(image.url);
  }

  wantImagesOf(style: Style): void {
    if (style.isPlain) return;
    for (const image of style.backgroundImage) this.want(image);
    for (const image of style.maskImage)
      if (image === 'none' || image.kind !== 'url' || image.url[0] !== '#') this.want(image);
    this.want(style.borderImageSource);
  }

  whenOpened(work: () => void): void {
    this.afterwards.push(work);
  }

  async open(): Promise<void> {
    for (const url of this.wanted) this.opened.set(url, await this.source.open(url));
    this.wanted.clear();
    for (const work of this.afterwards.splice(0)) work();
  }

  of(image: Image | 'none', style: Style): Figure | undefined {
    if (image === 'none') return undefined;
    if (image.kind !== 'url') return gradientFigure(image, style.color);
    const [figure, { density }] = [this.opened.get(image.url), image];
    if (!figure || density === 1) return figure;
    return {
      ...figure,
      width: figure.width && figure.width / density,
      height: figure.height && figure.height / density,
    };
  }
}
