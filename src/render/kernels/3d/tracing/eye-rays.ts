// Ray casting as a visibility method.
import { add, scale } from '../../lanes';
import type { Matrix } from '../matrix';
import { rayDirection, rayOrigin } from '../rays';
import { pixelAt, tile } from '../samples';
import { hit, intersect } from './intersect';

const lanes = memory.data(32, 16);

/** Casts the eye's ray through each of the first `count` samples of every pixel; the others repeat the last. */
export function castEyeRays(tileFromStage: usize, count: i32): void {
  v128.store(lanes, tile.offsetX);
  v128.store(lanes, tile.offsetY, 16);
  for (let y = 0; y < tile.height; y++) {
    for (let x = 0; x < tile.width; x++) {
      let depth: f32 = 0;
      for (let lane = 0; lane < 4; lane++) {
        if (lane < count) {
          const sampleX = f32(x) + load<f32>(lanes + (lane << 2));
          const sampleY = f32(y) + load<f32>(lanes + (lane << 2), 16);
          const from = rayOrigin(sampleX, sampleY);
          const direction = rayDirection(sampleX, sampleY);
          intersect(from, direction, 1, true);
          const clip = changetype<Matrix>(tileFromStage).move(add(from, scale(direction, hit.distance)));
          depth = hit.id ? f32x4.extract_lane(clip, 2) / f32x4.extract_lane(clip, 3) : 0;
        }
        store<f32>(pixelAt(x, y) + (lane << 2), depth);
        store<i32>(pixelAt(x, y) + (lane << 2), hit.id, 16);
      }
    }
  }
}
