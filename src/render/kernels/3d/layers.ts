// How a translucent surface, or glass, is laid over what a sample holds. Colours are linear and premultiplied.
import { add, all, allW, allX, allY, allZ, first, mul, saturate, sub, withW } from '../lanes';
import type { Pane } from './shading/glass';
import { decode } from './srgb';
import { writePixel } from './write';

const pixel = memory.data(16, 16);

// @inline
export function over(color: v128, under: v128): v128 {
  return add(color, mul(under, sub(all(1), allW(color))));
}

/** An opaque background is a surface like any other to what lies over it, which then blends with it in linear light. */
export function onBackground(color: v128, opaquePixel: u32): v128 {
  const alpha = first(allW(color));
  if (!opaquePixel || alpha > 0.999) return color;
  if (alpha <= 0.001) return decode(opaquePixel);
  store<u32>(pixel, opaquePixel);
  writePixel(pixel, color);
  return decode(load<u32>(pixel));
}

/**
 * `color` as it must be for the page to show through it by `filter`. Alpha can only dim the page evenly, so the rest of
 * the filter's colour is added as a veil, and a highlight makes itself opaque.
 */
export function lettingThrough(color: v128, filter: v128): v128 {
  const clear = f32x4.pmin(f32x4.pmin(allX(filter), allY(filter)), allZ(filter));
  const veiled = saturate(add(color, sub(filter, clear)));
  return withW(
    veiled,
    f32x4.pmax(f32x4.pmax(allX(veiled), allY(veiled)), f32x4.pmax(allZ(veiled), sub(all(1), clear))),
  );
}

/** `surface` is the glass's own light. With `seesBackdrop` it shows the backdrop, and else only tints what is under it. */
export function throughGlass(surface: v128, pane: Pane, under: v128, seesBackdrop: bool): v128 {
  const held = onBackground(under, pane.backgroundPixel);
  const behind = seesBackdrop ? pane.behind : under;
  const bare = sub(all(1), allW(behind));
  const seen = onBackground(seesBackdrop ? add(behind, mul(pane.surroundings, bare)) : behind, pane.backgroundPixel);
  // Where its alpha is under 1 it is partly not there at all.
  const missed = sub(all(1), allW(surface));
  const color = add(add(surface, mul(seen, pane.filter)), mul(held, missed));
  return lettingThrough(color, add(mul(pane.filter, sub(all(1), allW(seen))), mul(missed, sub(all(1), allW(held)))));
}
