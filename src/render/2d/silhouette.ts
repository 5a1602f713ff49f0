// Tells when all that a group covers is one opaque rounded box, as a card with words on it does. Its shadow has a closed form.
import { apply, maxStretch, type Point } from '../../geometry/2d/affine.js';
import { inflate } from '../../geometry/2d/box.js';
import { contoursOf } from '../../geometry/2d/polygons.js';
import { holds, type RoundedBox, roundedBoxOf } from '../../geometry/2d/rounded-box.js';
import { Blend } from '../kernels/constants.js';
import { boundsOf, type Group, type Ink, type Item, type Shape } from './display-list.js';

/** A longer path is judged by its bounds. */
const MOST_VERBS = 24;

function isOpaque(ink: Ink | undefined): boolean {
  if (!ink || ink.opacity < 1) return false;
  const { paint } = ink;
  if (paint.kind === 'color') return paint.color[3] === 1;
  return (paint.kind === 'linear' || paint.kind === 'conic') && paint.stops.every(({ color }) => color[3] === 1);
}

function outerBoxOf({ path, deviceFromPath: m, stroke, strokeStyle }: Shape): RoundedBox | undefined {
  const box = roundedBoxOf(path, m);
  if (!box || !stroke) return box;
  const { width, join, miterLimit, dashes, trimStart, trimEnd } = strokeStyle;
  const keepsCorners = join === 'miter' && miterLimit >= Math.SQRT2;
  const isSimple = isOpaque(stroke) && !dashes && !trimStart && !trimEnd && m[0] === m[3];
  if (!isSimple || box.radii.some(([rx, ry]) => rx !== ry || !(rx || keepsCorners))) return undefined;
  const reach = (width * m[0]) / 2;
  return { ...inflate(box, reach), radii: box.radii.map(([r]): Point => (r ? [r + reach, r + reach] : [0, 0])) };
}

/** Whether it adds nothing to the silhouette, and takes nothing from it. */
function liesOn(box: RoundedBox, item: Item): boolean {
  if (item.kind === 'seedFill' || item.blend >= Blend.Copy) return false;
  if (item.kind === 'group' && !item.shadow && !item.filter) {
    const isWithin = (items: Item[]): boolean => items.every((inner) => liesOn(box, inner));
    return item.clip && !item.items.some(mayErase) ? isWithin(item.clip) : isWithin(item.items);
  }
  if (item.kind === 'shape' && !item.stroke && item.path.verbs.length <= MOST_VERBS) {
    const outlines = contoursOf(item.path, 0.05 / maxStretch(item.deviceFromPath));
    return outlines.flat().every(([x, y]) => holds(box, apply(item.deviceFromPath, x, y)));
  }
  const { left, top, right, bottom } = boundsOf(item);
  return !mayErase(item) && [left, right].every((x) => holds(box, [x, top]) && holds(box, [x, bottom]));
}

const mayErase = (item: Item): boolean =>
  item.blend >= Blend.Copy || (item.kind === 'group' && item.items.some(mayErase));

export function silhouetteOf({ items: [ground, ...others], filter, clip, mask }: Group): RoundedBox | undefined {
  if (filter || clip || mask || ground?.kind !== 'shape') return undefined;
  const box = ground.blend === Blend.Normal && ground.antialias && isOpaque(ground.fill) && outerBoxOf(ground);
  return box && others.every((item) => liesOn(box, item)) ? box : undefined;
}
