// Colour glyphs as display-list items.
import { BLACK, type Rgba, WHITE } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { causeOf, RequestError } from '../../base/errors.js';
import { type Affine, IDENTITY, invert, multiply, type Point, scaling, translation } from '../../geometry/2d/affine.js';
import { boxAt } from '../../geometry/2d/box.js';
import { fromAffine } from '../../geometry/2d/homography.js';
import { Path } from '../../geometry/2d/path.js';
import { openImage } from '../../images/decode.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import type { ColorLayer, CompositeMode, GlyphColor, GlyphPaint } from '../../text/color-glyph.js';
import type { GlyphRun } from '../../text/glyph-run.js';
import { Blend, Edge } from '../kernels/constants.js';
import { filledShape, type Ink, type Item, type Paint, plainGroup } from './display-list.js';
import { mixedPremultiplied } from './gradients.js';

const EDGES = { pad: Edge.Clamp, repeat: Edge.Repeat, reflect: Edge.Mirror };
const BLENDS: Partial<Record<CompositeMode, Blend>> = {
  PLUS: Blend.Screen,
  SCREEN: Blend.Screen,
  OVERLAY: Blend.Overlay,
  DARKEN: Blend.Darken,
  LIGHTEN: Blend.Lighten,
  COLOR_DODGE: Blend.ColorDodge,
  COLOR_BURN: Blend.ColorBurn,
  HARD_LIGHT: Blend.HardLight,
  SOFT_LIGHT: Blend.SoftLight,
  DIFFERENCE: Blend.Difference,
  EXCLUSION: Blend.Exclusion,
  MULTIPLY: Blend.Multiply,
  HSL_HUE: Blend.Hue,
  HSL_SATURATION: Blend.Saturation,
  HSL_COLOR: Blend.Color,
  HSL_LUMINOSITY: Blend.Luminosity,
};
/** In ems: what a fill with no clip covers. */
const WHOLE = new Path().rect(-1, -2, 5, 3);

const tinted = ({ color, isForeground }: GlyphColor, [r, g, b]: Rgba): Rgba =>
  isForeground ? [r, g, b, color[3]] : color;

function paintOf(paint: GlyphPaint, deviceFromLayer: Affine, foreground: Rgba): Paint | undefined {
  if (paint.kind === 'color') return { kind: 'color', color: tinted(paint, foreground) };
  const given = paint.line.stops;
  if (!given.length) return undefined;
  // Stops may lie anywhere along the line, so the ends of the gradient are moved to the first and the last.
  const [low, span] = [given[0].offset, given[given.length - 1].offset - given[0].offset || 1e-6];
  const ramp = given.map((stop) => ({ offset: (stop.offset - low) / span, color: tinted(stop, foreground) }));
  const along = (from: number, to: number): number[] => [low, low + span].map((t) => from + (to - from) * t);
  const gradient = (frame: Affine, isReversed = false) => {
    const inverse = invert(multiply(deviceFromLayer, frame));
    const stops = isReversed ? ramp.map(({ offset, color }) => ({ offset: 1 - offset, color })).reverse() : ramp;
    return (
      inverse && {
        stops: mixedPremultiplied(stops),
        spread: EDGES[paint.line.extend],
        paintFromDevice: fromAffine(inverse),
      }
    );
  };
  if (paint.kind === 'sweep') {
    const [[start, end], common] = [along(paint.start, paint.end), gradient(translation(...paint.center))];
    return common && { kind: 'conic', start, end, ...common };
  }
  const [xs, ys] = [0, 1].map((k) => along(paint.from[k], paint.to[k]));
  if (paint.kind === 'linear') {
    const common = gradient([
      xs[1] - xs[0],
      ys[1] - ys[0],
      paint.across[0] - paint.from[0],
      paint.across[1] - paint.from[1],
      xs[0],
      ys[0],
    ]);
    return common && { kind: 'linear', ...common };
  }
  const radii = along(paint.fromRadius, paint.toRadius);
  const [inner, outer] = radii[1] > 0 ? [0, 1] : [1, 0];
  const common = gradient([radii[outer], 0, 0, radii[outer], xs[outer], ys[outer]], outer === 0);
  const focus: Point = [(xs[inner] - xs[outer]) / radii[outer], (ys[inner] - ys[outer]) / radii[outer]];
  return common && { kind: 'radial', focus, focalRadius: radii[inner] / radii[outer], ...common };
}

function composite(mode: CompositeMode, source: Item[], backdrop: Item[], deviceFromEm: Affine): Item[] {
  const sheet = (color: Rgba): Item => filledShape(WHOLE, deviceFromEm, { kind: 'color', color });
  const inside = (items: Item[], of: Item[]): Item => ({
    ...plainGroup(items),
    mask: { items: of, isLuminance: false },
  });
  const outside = (items: Item[], of: Item[]): Item => ({
    ...plainGroup(items),
    mask: { items: [sheet(WHITE), inside([sheet(BLACK)], of)], isLuminance: true },
  });
  const blend = BLENDS[mode];
  if (blend) return [{ ...plainGroup([...backdrop, { ...plainGroup(source), blend }]), isIsolated: true }];
  const results: Partial<Record<CompositeMode, Item[]>> = {
    CLEAR: [],
    SRC: source,
    DEST: backdrop,
    DEST_OVER: [...source, ...backdrop],
    SRC_IN: [inside(source, backdrop)],
    DEST_IN: [inside(backdrop, source)],
    SRC_OUT: [outside(source, backdrop)],
    DEST_OUT: [outside(backdrop, source)],
    SRC_ATOP: [...backdrop, inside(source, backdrop)],
    DEST_ATOP: [...source, inside(backdrop, source)],
    XOR: [outside(backdrop, source), outside(source, backdrop)],
  };
  return results[mode] ?? [...backdrop, ...source];
}

type Png = Extract<ColorLayer, { kind: 'png' }>;
const images = new WeakMap<Context, Map<Png, EncodedImage>>();

function pngItem(layer: Png, deviceFromEm: Affine, context: Context): Item[] {
  const { bytes, width, height, box } = layer;
  const unreadable = (error: unknown): never => {
    throw error instanceof RequestError
      ? error
      : new RequestError(400, 'invalid_request', `A glyph of a colour font cannot be decoded: ${causeOf(error)}.`);
  };
  const known = images.get(context) ?? new Map<Png, EncodedImage>();
  const image = known.get(layer) ?? {
    width,
    height,
    decode: (sampling) =>
      openImage(bytes, context.budget)
        .then((file) => file.decode(sampling))
        .catch(unreadable),
  };
  images.set(context, known.set(layer, image));
  const deviceFromImage = multiply(
    deviceFromEm,
    translation(box.left, box.top),
    scaling((box.right - box.left) / width),
  );
  const inverse = invert(deviceFromImage);
  if (!inverse) return [];
  const source = boxAt(0, 0, width, height);
  const paint: Paint = {
    kind: 'image',
    image,
    source,
    edge: Edge.Clamp,
    isSmooth: true,
    paintFromDevice: fromAffine(inverse),
  };
  return [filledShape(new Path().rect(0, 0, width, height), deviceFromImage, paint)];
}

function itemsOf(layers: ColorLayer[], deviceFromEm: Affine, foreground: Rgba, context: Context): Item[] {
  const inner = (list: ColorLayer[]): Item[] => itemsOf(list, deviceFromEm, foreground, context);
  const filled = (
    path: Path,
    emFromPath: Affine,
    { paint, emFromLayer }: Extract<ColorLayer, { kind: 'fill' }>,
  ): Item[] => {
    const resolved = paintOf(paint, multiply(deviceFromEm, emFromLayer), foreground);
    return resolved ? [filledShape(path, multiply(deviceFromEm, emFromPath), resolved)] : [];
  };
  let items: Item[] = [];
  for (const layer of layers) {
    if (layer.kind === 'png') items.push(...pngItem(layer, deviceFromEm, context));
    else if (layer.kind === 'fill') items.push(...filled(WHOLE, IDENTITY, layer));
    else if (layer.kind === 'group') items = composite(layer.mode, inner(layer.layers), items, deviceFromEm);
    else if (layer.layers.length === 1 && layer.layers[0].kind === 'fill')
      items.push(...filled(layer.path, layer.emFromLayer, layer.layers[0]));
    else {
      const outline = filledShape(layer.path, multiply(deviceFromEm, layer.emFromLayer), {
        kind: 'color',
        color: BLACK,
      });
      items.push(plainGroup(inner(layer.layers), [outline]));
    }
  }
  return items;
}

/** The pictures among a run's glyphs, which its lettering leaves out. */
export function colorGlyphItems(
  { all }: GlyphRun,
  deviceFromEm: Affine,
  { paint, opacity }: Ink,
  context: Context,
): Item[] {
  const items: Item[] = [];
  const [foreground, alpha] = paint.kind === 'color' ? [paint.color, paint.color[3]] : [BLACK, 1];
  for (const {
    outline: { layers },
    x,
    y,
  } of all) {
    if (!layers) continue;
    const own = itemsOf(layers, multiply(deviceFromEm, translation(x, y)), foreground, context);
    items.push({ ...plainGroup(own), opacity: opacity * alpha });
  }
  return items;
}
