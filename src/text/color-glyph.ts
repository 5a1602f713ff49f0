// A colour glyph as plain data, in ems with y down, from HarfBuzz's walk of a COLR table.
import * as hb from 'harfbuzzjs';
import type { Rgba } from '../base/color.js';
import { type Affine, multiply, type Point } from '../geometry/2d/affine.js';
import type { Box } from '../geometry/2d/box.js';
import { Path } from '../geometry/2d/path.js';

/** With `isForeground`, only its alpha counts, and the rest is the colour of the text. */
export interface GlyphColor {
  color: Rgba;
  isForeground: boolean;
}

export interface ColorLine {
  stops: (GlyphColor & { offset: number })[];
  extend: 'pad' | 'repeat' | 'reflect';
}

/** In the space of the layer that holds it. Angles are in turns. */
export type GlyphPaint =
  | ({ kind: 'color' } & GlyphColor)
  | { kind: 'linear'; line: ColorLine; from: Point; to: Point; across: Point }
  | { kind: 'radial'; line: ColorLine; from: Point; fromRadius: number; to: Point; toRadius: number }
  | { kind: 'sweep'; line: ColorLine; center: Point; start: number; end: number };

export type CompositeMode = keyof typeof hb.PaintCompositeMode;

export type ColorLayer =
  | { kind: 'fill'; paint: GlyphPaint; emFromLayer: Affine }
  | { kind: 'clip'; path: Path; emFromLayer: Affine; layers: ColorLayer[] }
  /** Its layers are combined with all those before it in the same list. */
  | { kind: 'group'; mode: CompositeMode; layers: ColorLayer[] }
  | { kind: 'png'; bytes: Uint8Array; width: number; height: number; box: Box };

/** Real glyphs have hundreds. A font can loop to make many more. */
const MOST_LAYERS = 20_000;
const MODES = Object.keys(hb.PaintCompositeMode) as CompositeMode[];

/** The walk in hand. The callbacks are made once, since each takes a place in the library's table of functions. */
let walk: { transforms: Affine[]; lists: ColorLayer[][]; count: number; pathOf(id: number): Path };
let callbacks: hb.PaintFuncs | undefined;

const current = (): Affine => walk.transforms[walk.transforms.length - 1];

function add(layer: ColorLayer): void {
  if (walk.count++ < MOST_LAYERS) walk.lists[walk.lists.length - 1].push(layer);
}

function clipTo(path: Path): void {
  const layers: ColorLayer[] = [];
  add({ kind: 'clip', path, emFromLayer: current(), layers });
  walk.lists.push(layers);
}

const fill = (paint: GlyphPaint): void => add({ kind: 'fill', paint, emFromLayer: current() });
const rgba = ({ red, green, blue, alpha }: hb.Color): Rgba => [red / 255, green / 255, blue / 255, alpha / 255];

const lineOf = ({ colorStops, extend }: hb.ColorLine): ColorLine => ({
  stops: colorStops.map((stop) => ({ ...stop, color: rgba(stop.color) })).sort((a, b) => a.offset - b.offset),
  extend: (['pad', 'repeat', 'reflect'] as const)[extend] ?? 'pad',
});

function makeCallbacks(): hb.PaintFuncs {
  const funcs = new hb.PaintFuncs();
  funcs.setPushTransformFunc((a, b, c, d, e, f) => walk.transforms.push(multiply(current(), [a, b, c, d, e, f])));
  funcs.setPopTransformFunc(() => walk.transforms.pop());
  funcs.setPushClipGlyphFunc((id) => clipTo(walk.pathOf(id)));
  funcs.setPushClipRectangleFunc((left, top, right, bottom) =>
    clipTo(new Path().rect(left, top, right - left, bottom - top)),
  );
  funcs.setPopClipFunc(() => walk.lists.pop());
  funcs.setPushGroupFunc(() => walk.lists.push([]));
  funcs.setPopGroupFunc((mode) => add({ kind: 'group', mode: MODES[mode], layers: walk.lists.pop() ?? [] }));
  funcs.setColorFunc((isForeground, color) => fill({ kind: 'color', isForeground, color: rgba(color) }));
  funcs.setLinearGradientFunc((line, x0, y0, x1, y1, x2, y2) =>
    fill({ kind: 'linear', line: lineOf(line), from: [x0, y0], to: [x1, y1], across: [x2, y2] }),
  );
  funcs.setRadialGradientFunc((line, x0, y0, fromRadius, x1, y1, toRadius) =>
    fill({ kind: 'radial', line: lineOf(line), from: [x0, y0], fromRadius, to: [x1, y1], toRadius }),
  );
  funcs.setSweepGradientFunc((line, x, y, start, end) =>
    fill({ kind: 'sweep', line: lineOf(line), center: [x, y], start: start / (2 * Math.PI), end: end / (2 * Math.PI) }),
  );
  return funcs;
}

/** `pathOf` gives a glyph's outline in the font's own units, which `emFromFont` maps to ems. */
export function colorLayersOf(
  font: hb.Font,
  id: number,
  emFromFont: Affine,
  pathOf: (id: number) => Path,
): ColorLayer[] {
  const layers: ColorLayer[] = [];
  walk = { transforms: [emFromFont], lists: [layers], count: 0, pathOf };
  callbacks ??= makeCallbacks();
  font.paintGlyph(id, callbacks);
  return layers;
}
