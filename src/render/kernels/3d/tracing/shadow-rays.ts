// The light of a lamp that reaches a point, by a ray that passes through whatever is not opaque.
import { Alpha, Feature } from '../../constants';
import { add, all, allW, dot, first, mix, mul, normalize, scale, sub, withW } from '../../lanes';
import { instanceOf } from '../records';
import { sampleRows } from '../shading/material-sample';
import type { Vectors } from '../shading/vectors';
import { hit, intersect } from './intersect';

export const FAR: f32 = 1e30;
const MOST_LAYERS = 32;
/** The hit in all four lanes, and the rows of its material from the colour to the transmission. */
const corners = memory.data(64, 16);
const shares = memory.data(96, 16);
const rows = memory.data(3 * 64, 16);

/** A start just off the surface, on the side of `side`, by more than the rounding of the point. */
// @inline
export function lifted(point: v128, side: v128): v128 {
  return add(point, mul(side, scale(add(dot(f32x4.abs(point), all(1)), all(0.05)), 4e-5)));
}

/** The share of each channel that gets through the last hit. */
function clearnessOfHit(): v128 {
  const owner = instanceOf(hit.id);
  const material = owner.material;
  if (owner.isHelper) return all(1);
  if (material.alpha === Alpha.Opaque && !material.has(Feature.Transmission)) return all(0);
  for (let corner = 0; corner < 3; corner++)
    store<i32>(corners + (corner << 2), owner.mesh.vertexAt((hit.id - owner.firstId) * 3 + corner));
  for (let at = 16; at < 64; at += 16) v128.store(corners + at, v128.load(corners));
  v128.store(shares, all(hit.share1));
  v128.store(shares, all(hit.share2), 16);
  sampleRows(owner, corners, shares, rows, 3);
  const color = changetype<Vectors>(rows);
  // Glass would bend the light away, so even clear glass dims its shadow.
  return mix(all(1), mul(color.lane(0), scale(changetype<Vectors>(rows + 128).w, 0.85)), color.w);
}

/** `side` is the normal of the point's face, and `place` is the lamp's. */
export function passingLight(point: v128, side: v128, place: v128): v128 {
  const toLight = withW(sub(place, mul(point, allW(place))), all(0));
  // A facet that has just turned from the light is left to its smooth normal, or the terminator would be jagged.
  const lean = first(dot(normalize(toLight), side));
  if (lean <= -0.15) return all(0);
  const direction =
    lean < 0.1 ? add(toLight, mul(side, scale(f32x4.sqrt(dot(toLight, toLight)), f32(0.1) - lean))) : toLight;
  let share = all(1);
  let from = lifted(point, side);
  let left: f32 = first(allW(place)) > 0 ? 1 : FAR;
  for (let layer = 0; layer < MOST_LAYERS && first(dot(share, all(1))) > 0; layer++) {
    intersect(from, direction, left, false);
    if (!hit.id) return share;
    share = mul(share, clearnessOfHit());
    left -= hit.distance;
    from = lifted(add(from, scale(direction, hit.distance)), normalize(direction));
  }
  return all(0);
}
