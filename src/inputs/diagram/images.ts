// Images in nodes and labels. Graphviz sees only a name and a size, and answers with the room that each may fill.

import type { ElementOf } from '../../../schemas/drawing.js';
import { RequestError } from '../../base/errors.js';
import type { Box } from '../../geometry/2d/box.js';
import type { FontBook } from '../../text/font-book.js';
import { askAhead } from '../ask-ahead.js';
import { openImage } from '../drawing/image-store.js';
import { type ImageSource, SourceMap } from '../fallback.js';

export interface ImageUse extends ImageSource {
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
  /** Each size is in points. */
  private readonly opened = new SourceMap<{ src: string; size: Size } | undefined>();

  /** Gives the name for Graphviz, which must also be told to stretch the image over all its room. */
  add(use: ImageUse): string {
    const name = `image_${this.uses.size}`;
    this.uses.set(name, use);
    return name;
  }

  async measure(pixelsPerPoint: number, fonts: FontBook): Promise<void> {
    askAhead([...this.uses.values()], fonts.context);
    // They are counted again when they are drawn.
    const refund = fonts.context.budget.loan(['imagePixels']);
    for (const use of this.uses.values()) {
      const { pointer, onUnreadable } = use;
      if (this.opened.has(use)) continue;
      const found = await openImage(use, pointer, fonts).catch((error: unknown) => {
        if (!onUnreadable || !(error instanceof RequestError) || !error.errors) throw error;
        onUnreadable(error.errors[0].message);
      });
      this.opened.set(
        use,
        found
          ? { src: found.src, size: [found.image.width / pixelsPerPoint, found.image.height / pixelsPerPoint] }
          : undefined,
      );
    }
    refund();
  }

  forGraphviz(): { name: string; width: string; height: string }[] {
    return [...this.uses].map(([name, use]) => {
      const sides = this.opened.get(use)?.size ?? [1, 1];
      const [width, height] = sides.map((side) => `${Math.ceil(side * ASSUMED_PIXELS_PER_POINT)}pt`);
      return { name, width, height };
    });
  }

  element(name: string, { left, top, right, bottom }: Box): ElementOf<'image'> | undefined {
    const use = this.uses.get(name);
    const found = use && this.opened.get(use);
    if (!found) return undefined;
    const { src, size } = found;
    const { scale, position = 'mc', href } = use;
    const [width, height] = scaled(size, [right - left, bottom - top], scale);
    const share = (letters: string, at: number): number =>
      /^[tmb][lcr]$/i.test(position) ? letters.indexOf(position[at].toLowerCase()) / 2 : 0.5;
    const [x, y] = [left + (right - left - width) * share('lcr', 1), top + (bottom - top - height) * share('tmb', 0)];
    return { type: 'image', src, x, y, width, height, fit: 'fill', href };
  }
}
