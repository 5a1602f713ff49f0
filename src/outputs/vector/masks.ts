// Changes the colours of a mask's items, so that every reader takes the same strength from them.
import type { Rgba } from '../../base/color.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import type { Ink, Item, Paint, Tile } from '../../render/2d/display-list.js';
import type { Framebuffer } from '../../render/framebuffer.js';
import { Blend } from '../../render/kernels/constants.js';

/** An image is judged by this many pixels each way, whose channels may be this far apart. */
const [SIDE_JUDGED, GREY_TOLERANCE] = [64, 6];

/** SVG's weights. PDF's are those of older television. */
const luminanceOf = (r: number, g: number, b: number): number => r * 0.2125 + g * 0.7154 + b * 0.0721;

/** `other` changes a paint that is no colour or gradient. Undefined if it cannot, or if anything mixes the colours. */
function recolored(
  items: Item[],
  change: (color: Rgba) => Rgba,
  other: (paint: Paint) => Paint | undefined,
): Item[] | undefined {
  let isPossible = true;
  const inkOf = ({ paint, opacity }: Ink): Ink => {
    if (paint.kind === 'color') return { paint: { ...paint, color: change(paint.color) }, opacity };
    const changed =
      'stops' in paint
        ? { ...paint, stops: paint.stops.map(({ offset, color }) => ({ offset, color: change(color) })) }
        : other(paint);
    isPossible &&= Boolean(changed);
    return { paint: changed ?? paint, opacity };
  };
  const each = (item: Item): Item => {
    isPossible &&= item.blend === Blend.Normal && !(item.kind === 'group' && (item.shadow || item.filter));
    if (item.kind === 'group') return { ...item, items: item.items.map(each) };
    if (item.kind !== 'shape') return { ...item, fill: inkOf(item.fill) };
    return { ...item, fill: item.fill && inkOf(item.fill), stroke: item.stroke && inkOf(item.stroke) };
  };
  const result = items.map(each);
  return isPossible ? result : undefined;
}

/** The same items in white, whose brightness is then their alpha, if their paints allow it. More readers know such masks. */
export const whitened = (items: Item[]): Item[] | undefined =>
  recolored(
    items,
    (color) => [1, 1, 1, color[3]],
    () => undefined,
  );

async function isGrey(image: EncodedImage): Promise<boolean> {
  const region = { left: 0, top: 0, right: image.width, bottom: image.height };
  const { pixels } = await image.decode({ region, width: SIDE_JUDGED, height: SIDE_JUDGED, isSmooth: false });
  return pixels.every(
    (level, i) => i % 4 === 3 || !pixels[i | 3] || Math.abs(level - pixels[i & ~3]) <= GREY_TOLERANCE,
  );
}

/** Greys have the same luminance by any weights. */
export class Greys {
  private readonly tiles = new Map<Tile, Tile | undefined>();
  private readonly images = new Map<EncodedImage, boolean>();

  /** The same items in grey, if their paints allow it. */
  async of(items: Item[]): Promise<Item[] | undefined> {
    const unjudged = new Set<EncodedImage>();
    const result = this.greyed(items, unjudged);
    for (const image of unjudged) this.images.set(image, await isGrey(image));
    if ([...unjudged].every((image) => this.images.get(image))) return result;
    this.tiles.clear();
    return undefined;
  }

  private greyed(items: Item[], unjudged: Set<EncodedImage>): Item[] | undefined {
    const grey = ([r, g, b, a]: Rgba): Rgba => {
      const level = luminanceOf(r, g, b);
      return [level, level, level, a];
    };
    return recolored(items, grey, (paint) => {
      if (paint.kind === 'image' && !this.images.has(paint.image)) unjudged.add(paint.image);
      if (paint.kind === 'image') return this.images.get(paint.image) === false ? undefined : paint;
      if (paint.kind !== 'tile') return undefined;
      if (!this.tiles.has(paint.tile)) {
        const inner = this.greyed(paint.tile.items, unjudged);
        this.tiles.set(paint.tile, inner && { ...paint.tile, items: inner });
      }
      const tile = this.tiles.get(paint.tile);
      return tile && { ...paint, tile };
    });
  }
}

/** Turns each pixel into the opaque grey of its strength as a mask. */
export function turnGrey(buffer: Framebuffer): void {
  const words = buffer.words();
  for (let i = 0; i < words.length; i++) {
    const level = Math.round(luminanceOf(words[i] & 255, (words[i] >> 8) & 255, (words[i] >> 16) & 255));
    words[i] = 0xff000000 | (level * 0x010101);
  }
}
