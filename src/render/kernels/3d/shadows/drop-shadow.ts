// The picture of the ground's shadow, from the depths of the subject as it is seen from below.
import { blurPlane } from '../../2d/blur';
import { all, mul, roundToInt, saturate, scale, sub, unpack } from '../../lanes';
import { allocate, mark, release } from '../../memory';

/** Dims `light`, a float for each texel, under whatever is near the ground. Nearness falls by `fade` from depth 1 to 0. */
export function shadeGround(light: usize, depths: usize, side: i32, fade: f32, sigma: f32, darkness: f32): void {
  const before = mark();
  const plane = allocate(side * side);
  for (let i = 0; i < side * side; i += 4) {
    const depth = v128.load(depths + (i << 2));
    const nearness = v128.and(saturate(sub(all(1), scale(sub(all(1), depth), fade))), f32x4.gt(depth, all(0)));
    const words = roundToInt(f32x4.floor(scale(nearness, 255)));
    const halves = i16x8.narrow_i32x4_s(words, words);
    v128.store32_lane(plane + i, i8x16.narrow_i16x8_u(halves, halves), 0);
  }
  blurPlane(plane, side, side, sigma);
  for (let i = 0; i < side * side; i += 4) {
    const left = sub(all(1), scale(unpack(load<u32>(plane + i)), darkness / 255));
    v128.store(light + (i << 2), mul(v128.load(light + (i << 2)), left));
  }
  release(before);
}

/** Turns the light, in place, into black pixels that let that much through. */
export function groundPixels(light: usize, count: i32): void {
  for (let at = light; at < light + (count << 2); at += 16)
    v128.store(at, i32x4.shl(roundToInt(scale(sub(all(1), v128.load(at)), 255)), 24));
}
