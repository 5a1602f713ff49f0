import type { Paint as PaintField } from '../../../schemas/drawing-style.js';
import { cached } from '../../base/cached.js';
import { BLACK, type Rgba } from '../../base/color.js';
import { invalid } from '../../base/errors.js';
import { type Affine, IDENTITY, invert, multiply, rotation, scaling, translation } from '../../geometry/2d/affine.js';
import { type Box, boxAt } from '../../geometry/2d/box.js';
import { fromAffine } from '../../geometry/2d/homography.js';
import { Path } from '../../geometry/2d/path.js';
import { filledShape, type GradientStop, type Item, type Paint, type Tile } from '../../render/2d/display-list.js';
import { mixedPremultiplied } from '../../render/2d/gradients.js';
import { tileSize } from '../../render/2d/tiles.js';
import { Blend, Edge } from '../../render/kernels/constants.js';
import { cssGradient, isCssGradient } from './css-values.js';
import { isSmooth } from './images.js';
import { colorOf, type State, type Walk } from './state.js';
import { transformed } from './transform.js';

type Field<Name> = Extract<PaintField, { type: Name }>;
type Gradient = Field<'linearGradient' | 'radialGradient' | 'conicGradient'>;

const SPREADS = { pad: Edge.Clamp, repeat: Edge.Repeat, reflect: Edge.Mirror };
/** A focus on the circle itself would leave half of the plane with no colour. */
const FARTHEST_FOCUS = 0.999;

const solid = (color: Rgba): Paint => ({ kind: 'color', color });
/** Stops mix as in SVG, except that fading to this does not pass through grey. */
const isKeywordTransparent = (color: Rgba): boolean => color.every((channel) => channel === 0);
const resolvedStops = new WeakMap<object, GradientStop[]>();

function stopsOf({ stops }: Gradient, pointer: string, walk: Walk): GradientStop[] {
  let reached = 0;
  const resolved =
    resolvedStops.get(stops) ??
    mixedPremultiplied(
      stops.map(({ offset, color, opacity = 1 }, i): GradientStop => {
        const [r, g, b, a] = colorOf(color, `${pointer}/stops/${i}/color`, walk);
        reached = Math.max(reached, offset);
        return { offset: reached, color: [r, g, b, a * opacity] };
      }),
      (...ends) => ends.some(isKeywordTransparent),
    );
  resolvedStops.set(stops, resolved);
  return resolved;
}

function gradient(field: Gradient, pointer: string, space: Affine, walk: Walk): Paint {
  const stops = stopsOf(field, pointer, walk);
  const spread = SPREADS[field.spread ?? field.spreadMethod ?? 'pad'];
  const frame: Affine =
    field.type === 'linearGradient'
      ? [field.x2 - field.x1, field.y2 - field.y1, field.y1 - field.y2, field.x2 - field.x1, field.x1, field.y1]
      : multiply(
          translation(field.cx, field.cy),
          field.type === 'conicGradient' ? rotation((field.angle ?? 0) - 90) : scaling(field.r),
        );
  const inverse = invert(multiply(space, frame));
  if (!inverse) return solid(stops[stops.length - 1].color);
  const paintFromDevice = fromAffine(inverse);
  if (field.type === 'linearGradient') return { kind: 'linear', stops, spread, paintFromDevice };
  if (field.type === 'conicGradient') return { kind: 'conic', stops, spread, start: 0, end: 1, paintFromDevice };
  const [x, y] = [((field.fx ?? field.cx) - field.cx) / field.r, ((field.fy ?? field.cy) - field.cy) / field.r];
  const pull = Math.min(1, FARTHEST_FOCUS / Math.hypot(x, y));
  return { kind: 'radial', stops, spread, focus: [x * pull, y * pull], focalRadius: 0, paintFromDevice };
}

const tiles = new WeakMap<object, Map<string, Tile>>();

/** A tile is drawn at the size at which it will be seen, and once for all the shapes that see it at that size. */
function tiled(
  owner: object,
  width: number,
  height: number,
  space: Affine,
  smooth: boolean,
  { style }: State,
  draw: (tileFromUser: Affine) => Item[] | undefined,
): Paint | undefined {
  const [across, down] = tileSize(width, height, space);
  const tileFromUser = scaling(across / width, down / height);
  const userFromDevice = invert(space);
  if (!userFromDevice) return undefined;
  const [sizes, key] = [tiles.get(owner) ?? new Map<string, Tile>(), `${across} ${down} ${style.antialias}`];
  const items = sizes.get(key)?.items ?? draw(tileFromUser);
  if (!items) return undefined;
  const tile = cached(sizes, key, () => ({ width: across, height: down, items }));
  tiles.set(owner, sizes);
  return { kind: 'tile', tile, isSmooth: smooth, paintFromDevice: fromAffine(multiply(tileFromUser, userFromDevice)) };
}

function pattern(field: Field<'pattern'>, pointer: string, space: Affine, state: State, walk: Walk): Paint | undefined {
  const { src, fallback, children, x = 0, y = 0, width, height } = field;
  if (fallback !== undefined && src === undefined) throw invalid(`${pointer}/fallback`, 'Needs a src to stand in for.');
  if ((src === undefined) === !children) throw invalid(pointer, 'A pattern needs either src or children.');
  const origin = multiply(space, translation(x, y));
  const smooth = isSmooth(field.sampling, state);
  if (src !== undefined) {
    const image = walk.images.get({ src, fallback }, `${pointer}/src`);
    if (!image) return undefined;
    const sx = width ? width / image.width : (height ?? image.height) / image.height;
    const sy = height ? height / image.height : sx;
    const deviceFromImage = multiply(origin, scaling(sx, state.isFlipped ? -sy : sy));
    if ('items' in image)
      return tiled(field, image.width, image.height, deviceFromImage, smooth, state, (tileFromImage) =>
        image.items(tileFromImage, walk.scale),
      );
    const inverse = invert(deviceFromImage);
    const source = boxAt(0, 0, image.width, image.height);
    return (
      inverse && {
        kind: 'image',
        image,
        source,
        edge: Edge.Repeat,
        isSmooth: smooth,
        paintFromDevice: fromAffine(inverse),
      }
    );
  }
  if (!width || !height)
    throw invalid(`${pointer}/${width ? 'height' : 'width'}`, 'Is required in a pattern of elements.');
  return tiled(field, width, height, origin, smooth, state, (deviceFromUser) => {
    const inner = { ...state, style: { antialias: state.style.antialias }, deviceFromUser, writeMode: Blend.Normal };
    const items = (children ?? []).flatMap((child, i) => walk.itemsOf(child, `${pointer}/children/${i}`, inner));
    // A tile that lacks an image must not be kept: the walk will be made again.
    return walk.images.isWaiting ? undefined : items;
  });
}

function hatch(field: Field<'hatch'>, pointer: string, state: State, walk: Walk): Paint | undefined {
  const { spacing = 8, angle = -45, color, background } = field;
  const width = Math.min(field.width ?? 1, spacing);
  const antialias = state.style.antialias !== false;
  // A turned tile is resampled, which would blur thin lines unless it is drawn finer than it is shown.
  const fineness = antialias && angle % 90 ? 3 : 1;
  const space = multiply(state.deviceFromUser, rotation(angle));
  const lines = new Path().rect(0, 0, spacing, width);
  if (field.cross) lines.rect(0, 0, width, spacing);
  const paint = tiled(field, spacing, spacing, multiply(space, scaling(fineness)), antialias, state, (tileFromUser) => {
    const layer = (path: Path, fill: Rgba): Item => ({ ...filledShape(path, tileFromUser, solid(fill)), antialias });
    const ground = background
      ? [layer(new Path().rect(0, 0, spacing, spacing), colorOf(background, `${pointer}/background`, walk))]
      : [];
    return [...ground, layer(lines, color ? colorOf(color, `${pointer}/color`, walk) : BLACK)];
  });
  if (paint?.kind !== 'tile') return undefined;
  return { ...paint, paintFromDevice: paint.paintFromDevice.map((entry, i) => (i < 6 ? entry * fineness : entry)) };
}

/** Undefined for none. `boundsOf` gives the box, in user space, of what is painted. */
export function paintFrom(
  field: PaintField,
  pointer: string,
  boundsOf: () => Box,
  state: State,
  walk: Walk,
): Paint | undefined {
  if (field === 'none') return undefined;
  if (typeof field === 'string')
    return isCssGradient(field) ? cssGradient(field, boundsOf(), pointer, state) : solid(colorOf(field, pointer, walk));
  if (field.type === 'hatch') return hatch(field, pointer, state, walk);
  const box = field.type !== 'pattern' && field.gradientUnits === 'objectBoundingBox' && boundsOf();
  const units: Affine =
    box && box.left <= box.right
      ? [box.right - box.left || 1, 0, 0, box.bottom - box.top || 1, box.left, box.top]
      : IDENTITY;
  const space = multiply(state.deviceFromUser, transformed(units, field.transform, `${pointer}/transform`));
  return field.type === 'pattern' ? pattern(field, pointer, space, state, walk) : gradient(field, pointer, space, walk);
}
