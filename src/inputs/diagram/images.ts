// Images in nodes and labels. Graphviz sees only a name and a size, and answers with the room that each may fill.
import type { Element } from '../../../schemas/drawing.js';
import { tryBytesOfDataUri } from '../../base/encoding.js';
import { invalid, RequestError } from '../../base/errors.js';
import type { Box } from '../../geometry/2d/box.js';
import { openDataUri } from '../../images/data-uri.js';
import type { DisplayList, Item } from '../../render/2d/display-list.js';
import type { FontBook } from '../../text/font-book.js';
import { svgBytesOf } from '../svg/detect.js';
import type { SvgImage } from './svg-image.js';

export interface ImageUse {
  /** A data URI. */
  src: string;
  /** As DOT's `imagescale` and `imagepos`. */
  scale: string;
  position?: string;
  href?: string;
  /** The field at fault if it cannot be read. */
  pointer: string;
  /** In place of a refusal. */
  onUnreadable?: (cause: string) => void;
}

type Size = [width: number, height: number];

/** Graphviz takes an image to have this many pixels in a point. */
const ASSUMED_PIXELS_PER_POINT = 96 / 72;

/** A drawing holds only bitmaps, so an SVG is a rectangle with a link that starts with this, until it is replaced. */
const FRAME = '\0frame ';

function scaled([width, height]: Size, [roomX, roomY]: Size, scale: string): Size {
  if (/^(true|yes|0*[1-9])/i.test(scale)) {
    const factor = Math.min(roomX / width, roomY / height);
    return [width * factor, height * factor];
  }
  const side = (stretches: RegExp, own: number, room: number): number =>
    stretches.test(scale) ? room : Math.min(own, room);
  return [side(/^(width|both)$/i, width, roomX), side(/^(height|both)$/i, height, roomY)];
}

export class Images {
  private readonly uses = new Map<string, ImageUse>();
  /** In points, by URI. */
  private readonly sizes = new Map<string, Size | undefined>();
  /** By URI. */
  private readonly svgs = new Map<string, SvgImage>();

  /** Gives the name for Graphviz, which must also be told to stretch the image over all its room. */
  add(use: ImageUse): string {
    const name = `image_${this.uses.size}`;
    this.uses.set(name, use);
    return name;
  }

  async measure(pixelsPerPoint: number, fonts: FontBook): Promise<void> {
    // They are counted again when they are drawn.
    const refund = fonts.context.budget.loan(['imagePixels']);
    for (const { src, pointer, onUnreadable } of this.uses.values()) {
      if (this.sizes.has(src)) continue;
      const image = await this.open(src, pointer, fonts).catch((error: unknown) => {
        if (!onUnreadable || !(error instanceof RequestError) || !error.errors) throw error;
        onUnreadable(error.errors[0].message);
      });
      this.sizes.set(src, image ? [image.width / pixelsPerPoint, image.height / pixelsPerPoint] : undefined);
    }
    refund();
  }

  private async open(src: string, pointer: string, fonts: FontBook): Promise<{ width: number; height: number }> {
    const { budget } = fonts.context;
    const bytes = tryBytesOfDataUri(src);
    try {
      const svg = bytes && svgBytesOf(bytes, budget);
      if (svg) this.svgs.set(src, await (await import('./svg-image.js')).openSvgImage(svg, fonts));
    } catch (error) {
      const isDamaged = error instanceof RequestError && [400, 415].includes(error.status);
      throw isDamaged ? invalid(pointer, `The image cannot be read. ${error.message}`) : error;
    }
    return this.svgs.get(src) ?? openDataUri(src, pointer, budget);
  }

  forGraphviz(): { name: string; width: string; height: string }[] {
    return [...this.uses].map(([name, { src }]) => {
      const sides = this.sizes.get(src) ?? [1, 1];
      const [width, height] = sides.map((side) => `${Math.ceil(side * ASSUMED_PIXELS_PER_POINT)}pt`);
      return { name, width, height };
    });
  }

  element(name: string, { left, top, right, bottom }: Box): Element | undefined {
    const use = this.uses.get(name);
    const size = use && this.sizes.get(use.src);
    if (!size) return undefined;
    const { src, scale, position = 'mc', href } = use;
    const [width, height] = scaled(size, [right - left, bottom - top], scale);
    const share = (letters: string, at: number): number =>
      /^[tmb][lcr]$/i.test(position) ? letters.indexOf(position[at].toLowerCase()) / 2 : 0.5;
    const [x, y] = [left + (right - left - width) * share('lcr', 1), top + (bottom - top - height) * share('tmb', 0)];
    if (!this.svgs.has(src)) return { type: 'image', src, x, y, width, height, fit: 'fill', href };
    const frame: Element = { type: 'rect', width, height, href: FRAME + name };
    return { type: 'group', transform: [{ translate: [x, y] }], children: [frame], href };
  }

  async *withSvgs(list: DisplayList, scale: number): DisplayList {
    for await (const batch of list) yield this.svgs.size ? await this.replaceFrames(batch, scale) : batch;
  }

  private async replaceFrames(items: readonly Item[], scale: number): Promise<Item[]> {
    const replaced = [...items];
    for (const [i, item] of items.entries()) {
      if (item.kind !== 'group') continue;
      const use = item.link?.startsWith(FRAME) ? this.uses.get(item.link.slice(FRAME.length)) : undefined;
      const [svg, [frame]] = [use && this.svgs.get(use.src), item.items];
      if (svg && frame?.kind === 'shape') replaced[i] = await svg.itemIn(frame, scale);
      else replaced[i] = { ...item, items: await this.replaceFrames(item.items, scale) };
    }
    return replaced;
  }
}
