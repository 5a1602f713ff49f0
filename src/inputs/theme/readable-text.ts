// A theme's text may land on any fill, and a source's own colour on the theme's background. So a picture is painted
// without its text, and each label that would not read against those pixels is made lighter or darker.
import { mixColors, parseColor, type Rgba } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { apply, scaling } from '../../geometry/2d/affine.js';
import { boxAt } from '../../geometry/2d/box.js';
import type { Ink, Item, Shape } from '../../render/2d/display-list.js';
import { movedItems } from '../../render/2d/moved-items.js';
import { paintDisplayList } from '../../render/2d/painter.js';
import { Framebuffer } from '../../render/framebuffer.js';
import { withWorkspace } from '../../render/kernels/host/workspace.js';
import type { Picture } from '../../render/picture.js';
import { contrastOf, DARK_TEXT, LIGHT_TEXT, over } from './contrast.js';
import type { Palette } from './palette.js';

/** WCAG's ratios for large and for ordinary text. */
const [LEAST_CONTRAST, WANTED_CONTRAST] = [3, 4.5];
const MOST_PIXELS = 1e6;
const MOST_SAMPLES = 16;
const STEPS = 10;

type Text = NonNullable<Shape['text']>;
type Sampler = (x: number, y: number) => Rgba | undefined;

/** Text with a stroke has its own halo. */
const textOf = (item: Item): Text | undefined =>
  item.kind === 'lettering' ? item : item.kind === 'shape' && !item.stroke ? item.text : undefined;

const withoutText = (items: readonly Item[]): Item[] =>
  items
    .filter((item) => !textOf(item))
    .map((item) => (item.kind === 'group' ? { ...item, items: withoutText(item.items), bounds: undefined } : item));

/** The samples lie on the letters' outlines, where a halo would be. */
function colorsBehind({ run: { glyphs }, deviceFromEm }: Text, colorAt: Sampler): Rgba[] {
  const step = Math.ceil(glyphs.length / MOST_SAMPLES);
  const colors = glyphs.flatMap(({ outline: { path, hull }, x, y }, i) =>
    i % step
      ? []
      : [
          colorAt(...apply(deviceFromEm, x + path.values[0], y + path.values[1])),
          colorAt(...apply(deviceFromEm, x + (hull.left + hull.right) / 2, y + hull.top)),
        ],
  );
  return colors.filter((color) => color !== undefined);
}

function readable(ink: Ink, behind: Rgba[]): Ink {
  if (ink.paint.kind !== 'color' || !behind.length || !(ink.opacity * ink.paint.color[3])) return ink;
  const [r, g, b, alpha] = ink.paint.color;
  const own: Rgba = [r, g, b, alpha * ink.opacity];
  // A line that crosses a label does not count.
  const scoreOf = (color: Rgba): number =>
    behind.map((surface) => contrastOf(over(color, surface), surface)).sort((p, q) => p - q)[
      Math.floor(behind.length / 3)
    ];
  const isPlain = Math.max(r, g, b) - Math.min(r, g, b) < 0.15;
  const [score, best] = [scoreOf(own), scoreOf(DARK_TEXT) > scoreOf(LIGHT_TEXT) ? DARK_TEXT : LIGHT_TEXT];
  if (score >= LEAST_CONTRAST || score >= scoreOf(best)) return ink;
  // A hue means something, so as much of it is kept as can be.
  const mixes = Array.from({ length: isPlain ? 0 : STEPS }, (_, i) => mixColors([r, g, b, 1], best, i / STEPS));
  return {
    opacity: 1,
    paint: { kind: 'color', color: mixes.find((color) => scoreOf(color) >= WANTED_CONTRAST) ?? best },
  };
}

function recolored(items: readonly Item[], colorAt: Sampler): Item[] {
  return items.map((item) => {
    if (item.kind === 'group') return { ...item, items: recolored(item.items, colorAt) };
    const text = textOf(item);
    const fill = text && item.fill && readable(item.fill, colorsBehind(text, colorAt));
    return fill && fill !== item.fill ? { ...item, fill } : item;
  });
}

export function withReadableText(picture: Picture, palette: Palette | undefined, context: Context): Picture {
  if (!palette) return picture;
  const scale = Math.min(1, Math.sqrt(MOST_PIXELS / (picture.width * picture.height)));
  const [width, height] = [picture.width, picture.height].map((side) => Math.ceil(side * scale));
  const ground = over(picture.background, parseColor(palette.background, ''));
  return {
    ...picture,
    async *displayList(frame) {
      const items: Item[] = [];
      for await (const batch of picture.displayList(frame)) for (const item of batch) items.push(item);
      async function* surfaces(): AsyncIterable<Item[]> {
        yield scale < 1 ? movedItems(withoutText(items), scaling(scale)) : withoutText(items);
      }
      yield await withWorkspace(context.budget, async (workspace) => {
        const buffer = new Framebuffer(workspace, boxAt(0, 0, width, height), ground);
        await paintDisplayList(surfaces(), buffer, context);
        const words = buffer.words();
        return recolored(items, (x, y) => {
          const [column, row] = [Math.floor(x * scale), Math.floor(y * scale)];
          if (!(column >= 0 && column < width && row >= 0 && row < height)) return undefined;
          const word = words[row * width + column];
          return [(word & 255) / 255, ((word >> 8) & 255) / 255, ((word >> 16) & 255) / 255, 1];
        });
      });
    },
  };
}
