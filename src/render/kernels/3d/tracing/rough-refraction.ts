// How rough glass scatters a traced ray.
import { add, cross, dot, first, normalize, scale } from '../../lanes';

const GOLDEN_ANGLE: f32 = 2.399963;

/** One of `count` directions on a spiral around `direction`. The spiral is turned by `point`, so that no bands show. */
export function scatteredAround(direction: v128, spread: f32, index: i32, count: i32, point: v128): v128 {
  let hash = u32(
    i32x4.extract_lane(point, 0) ^ (i32x4.extract_lane(point, 1) * 31) ^ (i32x4.extract_lane(point, 2) * 961),
  );
  hash = (hash ^ (hash >> 15)) * 0x2c1b3c6d;
  hash = (hash ^ (hash >> 12)) * 0x297a2d39;
  const turn = f32(index) * GOLDEN_ANGLE + f32(hash >> 16) * f32((2 * Math.PI) / 65536);
  const share = (f32(index) + f32(hash & 0xffff) / 65536) / f32(count);
  const radius = spread * Mathf.sqrt(share / (f32(1.25) - share));
  const along = normalize(direction);
  const across = normalize(
    cross(along, Mathf.abs(first(dot(along, f32x4(0, 1, 0, 0)))) < 0.9 ? f32x4(0, 1, 0, 0) : f32x4(1, 0, 0, 0)),
  );
  return add(
    along,
    add(scale(across, radius * Mathf.cos(turn)), scale(cross(along, across), radius * Mathf.sin(turn))),
  );
}
