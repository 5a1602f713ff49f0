import { IDENTITY, type Mat4, translation } from './mat4.js';
import { type Vec3, vec3At } from './vec3.js';

/** A model counts as far off once it lies this many times its own size from the origin. */
const FAR = 16;

export interface Placed {
  positions: Float32Array;
  worldFromMesh: Mat4;
}

/**
 * Narrows positions to single precision, about a vertex of their own if the model is far off.
 * Only the vertices in `used` (all, without it) decide that. Single-precision input is changed in place.
 */
export function recentre(source: Float64Array | Float32Array, used?: Uint32Array): Placed {
  const origin = farOrigin(source, used);
  if (!origin) {
    return { positions: source instanceof Float32Array ? source : new Float32Array(source), worldFromMesh: IDENTITY };
  }
  const positions = source instanceof Float32Array ? source : new Float32Array(source.length);
  subtractOrigin(source, origin, positions);
  return { positions, worldFromMesh: translation(origin) };
}

export function subtractOrigin(source: Float64Array | Float32Array, [x, y, z]: Vec3, target: Float32Array): void {
  for (let i = 0; i < source.length; i += 3) {
    target[i] = source[i] - x;
    target[i + 1] = source[i + 1] - y;
    target[i + 2] = source[i + 2] - z;
  }
}

/** Gives up at the first vertex that shows the model to be large for its distance, so most files pay little. */
export function farOrigin(source: Float64Array | Float32Array, used?: Uint32Array): Vec3 | undefined {
  let origin: Vec3 | undefined;
  let reach = 0;
  const count = used ? used.length : source.length / 3;
  for (let i = 0; i < count; i++) {
    const vertex = used ? used[i] : i;
    if (!origin) {
      const candidate = vec3At(source, vertex);
      reach = Math.max(...candidate.map(Math.abs)) / FAR;
      if (Number.isFinite(Math.fround(reach * FAR))) origin = candidate;
      continue;
    }
    const distance = Math.max(
      Math.abs(source[vertex * 3] - origin[0]),
      Math.abs(source[vertex * 3 + 1] - origin[1]),
      Math.abs(source[vertex * 3 + 2] - origin[2]),
    );
    if (distance > reach && Number.isFinite(Math.fround(distance))) return undefined;
  }
  return origin;
}
