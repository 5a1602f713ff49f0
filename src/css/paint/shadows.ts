// The shadows of boxes and of text. Each is an item of its own, so what casts it stays as it is in a document.
import { BLACK, type Rgba } from '../../base/color.js';
import { overFixedLimit } from '../../base/limits.js';
import { maxStretch, type Point } from '../../geometry/2d/affine.js';
import { inflate, isEmpty, shift, union } from '../../geometry/2d/box.js';
import { type Item, plainGroup } from '../../render/2d/display-list.js';
import type { Shadow } from '../values/effects.js';
import { fittedRadii } from '../values/shapes.js';
import { allSides, inset, type Outline, pathOf, ringOf, type Space, square } from './space.js';

const WIDEST_BLUR = 2000;

/** Only the blur of these items, in a colour. */
export function blurred(items: Item[], blur: number, color: Rgba, space: Space): Item {
  const pixels = blur * maxStretch(space.deviceFromPage);
  if (pixels > WIDEST_BLUR) throw overFixedLimit('pixels of blur', pixels, WIDEST_BLUR);
  return { ...plainGroup(items), shadow: { dx: 0, dy: 0, sigma: pixels / 2, color, isAlone: true } };
}

/** A small radius grows by less than the spread, so that a sharp corner stays sharp. */
function spreadOut(outline: Outline, spread: number): Outline {
  if (spread <= 0) return inset(outline, allSides(-spread));
  const box = inflate(outline, spread);
  const grown = (radius: number): number => radius + spread * (radius < spread ? 1 + (radius / spread - 1) ** 3 : 1);
  return {
    ...box,
    radii:
      outline.radii &&
      fittedRadii(
        outline.radii.map(([x, y]): Point => [grown(x), grown(y)]),
        box.right - box.left,
        box.bottom - box.top,
      ),
  };
}

/** Those outside a border box, or those inside a padding box. With `isCovered`, an opaque background hides what lies under the box. */
export function boxShadowItems(
  shadows: readonly Shadow[],
  isInset: boolean,
  box: Outline,
  currentColor: Rgba,
  isCovered: boolean,
  space: Space,
): Item[] {
  let reach = box;
  const items = shadows.toReversed().flatMap(({ dx, dy, blur, spread, color: given, isInset: own }): Item[] => {
    const color = given === 'currentcolor' ? currentColor : given;
    if (own !== isInset || !color[3] || !(dx || dy || blur || spread)) return [];
    const sized = spreadOut(box, isInset ? -spread : spread);
    const cast = { ...shift(sized, dx, dy), radii: sized.radii };
    if (!isInset && isEmpty(cast)) return [];
    const around = square(inflate(union(box, cast), blur * 2 + 1));
    reach = square(union(reach, around));
    const shape = space.shape(isInset ? ringOf(around, cast) : pathOf(cast), blur ? BLACK : color, isInset);
    return [blur ? blurred([shape], blur, color, space) : shape];
  });
  if (isInset) return space.clipped(items, pathOf(box));
  return isCovered ? items : space.clipped(items, ringOf(reach, box), true);
}
