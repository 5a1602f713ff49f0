// What lies behind the world: one colour, or the pixels of a gradient and a floor.
import { add, all, allW, allX, allY, div, first, mix, mul, pack, scale, sub, truncate, unpack, withW } from '../lanes';
import type { Surface } from '../surface';
import type { Matrix } from './matrix';
import { decode } from './srgb';

// @shared
@unmanaged
class Background {
  /** Linear and premultiplied. */
  color: v128;
  /** Its pixel, if it is opaque; else 0. */
  pixel: u32;
  /** A Surface that takes the colour's place for glass and rays, or 0. */
  image: usize;
  screenFromStage: Matrix;
  /** Whether it lies all around, and is not a sheet in the studio. */
  isSky: i32;
}
export const background = changetype<Background>(memory.data(offsetof<Background>(), 16));

export function setBackground(address: usize): void {
  memory.copy(changetype<usize>(background), address, offsetof<Background>());
}

/** The image's premultiplied channels, up to 255, behind a point in stage space. Its edges go on for ever. */
function imageBehind(point: v128): v128 {
  const image = changetype<Surface>(background.image);
  const projected = background.screenFromStage.move(point);
  const corner = f32x4(f32(image.left), f32(image.top), 0, 0);
  const last = f32x4(f32(image.width - 1), f32(image.height - 1), 0, 0);
  const onScreen = div(projected, f32x4.pmax(all(1e-6), allW(projected)));
  const place = f32x4.pmin(last, f32x4.pmax(all(0), sub(onScreen, add(corner, all(0.5)))));
  const past = sub(place, f32x4.floor(place));
  const upper = image.at(image.left + truncate(first(place)), image.top + truncate(first(allY(place))));
  const lower = first(allY(past)) > 0 ? upper + (image.width << 2) : upper;
  return mix(
    mix(unpack(load<u32>(upper)), unpack(load<u32>(upper, 4)), allX(past)),
    mix(unpack(load<u32>(lower)), unpack(load<u32>(lower, 4)), allX(past)),
    allY(past),
  );
}

/** The pixel behind a point, if it is opaque; else 0. */
export function backgroundPixelAt(point: v128): u32 {
  if (!background.image) return background.pixel;
  const pixel = pack(imageBehind(point));
  return pixel >>> 24 === 255 ? pixel : 0;
}

/** The colour behind a point, linear and premultiplied. */
export function backgroundAt(point: v128): v128 {
  if (!background.image) return background.color;
  const channels = imageBehind(point);
  const straight = div(scale(channels, 255), f32x4.pmax(all(1), allW(channels)));
  return mul(withW(decode(pack(straight)), all(1)), scale(allW(channels), 1.0 / 255));
}
