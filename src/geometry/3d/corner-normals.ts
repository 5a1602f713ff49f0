import { radians } from '../angle.js';
import { gather, groupByKey } from './corners.js';
import { measureFaces } from './face-measures.js';
import { Fans } from './fans.js';
import { weldPositions } from './weld.js';

/** Keeps rounding from splitting faces that meet at exactly the crease angle, some one way and some the other. */
const COSINE_SLACK = 1e-5;

export interface CornerNormals {
  normals: Float32Array;
  /** The entry of `normals` for each corner. */
  indices: Uint32Array;
}

/**
 * Unit normals, each on the side from which its faces run counter-clockwise. Each is used at one place only, where
 * its entry of `sources` is a vertex. `groups` holds a smoothing group a triangle; groups are never smoothed together.
 */
export function smoothCorners(
  positions: Float32Array,
  vertices: Uint32Array,
  creaseDegrees: number,
  groups?: Uint32Array,
): CornerNormals & { sources: Uint32Array } {
  const { ids: places, count } = weldPositions(positions);
  // Holds each corner's place until they are sorted, and then its normal.
  const indices = gather(places, 1, vertices);
  const { starts, order } = groupByKey(indices, count);
  const faces = measureFaces(positions, vertices);
  const leastCosine = Math.cos(radians(Math.min(180, creaseDegrees))) - COSINE_SLACK;
  const fans = new Fans({ vertices, places, order, starts, faces, groups }, leastCosine, indices);
  for (let place = 0; place < count; place++) {
    fans.join(starts[place], starts[place + 1] - starts[place]);
    fans.emit(starts[place], starts[place + 1] - starts[place]);
  }
  const { normals, sources, normalCount } = fans;
  return { normals: normals.subarray(0, normalCount * 3), sources: sources.subarray(0, normalCount), indices };
}
