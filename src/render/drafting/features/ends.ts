// What a cylindrical face runs into at each end: a flat, a cone or a fillet, and which way that turns.
import { cross, dot, length, lerp, normalize, subtract } from '../../../geometry/3d/vec3.js';
import { nextCorner } from '../../3d/edges/edge-table.js';
import { triangleOf } from '../../3d/surfaces/facets.js';
import { levelOf, radialOf } from '../../3d/surfaces/round-fit.js';
import type { Barrel } from './barrels.js';

export interface End {
  /** The next face looks back along the barrel: the bottom of a hole, or the shoulder of a shaft. */
  isBlocked: boolean;
  /** No face joins it, as in a file of loose surfaces. */
  isLoose: boolean;
  /** The diameter of a crossing bore that it opens into. */
  opensInto?: number;
  /** A cone or a fillet: how far it goes on along the axis, and the radius that it comes to. */
  blend?: { shape: 'cone' | 'fillet' | 'other'; length: number; radius: number };
}

/** Of a normal along the axis: above this a face is flat, and a spread below that is one cone. */
const [SQUARE, ONE_SLOPE] = [0.9998, 0.03];
/** Of a normal around the axis: the facets of a turned face lean by up to half a step. */
const MOST_SKEW = 0.27;

function blendOf(barrel: Barrel, sign: number, seeds: number[], isBlocked: boolean): End['blend'] {
  const { body, axis, radius } = barrel;
  const level = sign > 0 ? barrel.high : barrel.low;
  const slopeOf = (triangle: number): number => dot(body.normalOf(triangle), axis) * sign * (isBlocked ? -1 : 1);
  const isTurned = (triangle: number): boolean => {
    const [a, b, c] = body.cornersOf(triangle);
    const [normal, middle] = [body.normalOf(triangle), lerp(lerp(a, b, 0.5), c, 1 / 3)];
    const outward = normalize(radialOf(barrel, middle));
    const [across, around] = [dot(normal, outward) * (barrel.isConcave ? -1 : 1), dot(normal, cross(axis, outward))];
    const isBeyond = (levelOf(barrel, middle) - level) * sign > 0;
    return (
      isBeyond &&
      slopeOf(triangle) > 0 &&
      slopeOf(triangle) < SQUARE &&
      Math.abs(around) < across * MOST_SKEW &&
      !body.surfaces.cylinderAt(triangle)
    );
  };
  const starts = seeds.filter(isTurned);
  if (starts.length <= seeds.length * 0.75) return undefined;
  const { facets } = body.surfaces;
  const triangles = facets.flood(
    starts,
    (corner, into) =>
      isTurned(into) &&
      !(body.surfaces.isEdge(corner) && Math.abs(slopeOf(into) - slopeOf(triangleOf(corner))) > ONE_SLOPE),
  );
  const points = triangles.flatMap((triangle) => body.cornersOf(triangle));
  const reach = points.reduce((most, point) => Math.max(most, (levelOf(barrel, point) - level) * sign), 0);
  const radii = points.map((point) => length(radialOf(barrel, point)));
  const far = radii.reduce((best, each) => (Math.abs(each - radius) > Math.abs(best - radius) ? each : best));
  const slopes = triangles.map(slopeOf).sort((a, b) => a - b);
  const spread = slopes[Math.floor(slopes.length * 0.9)] - slopes[Math.floor(slopes.length * 0.1)];
  const isQuarterCircle = Math.abs(Math.abs(far - radius) - reach) < reach * 0.01 && slopes[0] < 0.3;
  return { shape: spread < ONE_SLOPE ? 'cone' : isQuarterCircle ? 'fillet' : 'other', length: reach, radius: far };
}

/** The end towards which the axis points if `sign` is 1, and the other if it is -1. */
export function endOf(barrel: Barrel, sign: 1 | -1): End {
  const { body, axis, radius } = barrel;
  const { facets, cylinderAt } = body.surfaces;
  const [own, level] = [new Set(barrel.triangles), sign > 0 ? barrel.high : barrel.low];
  const stretch = radius / (cylinderAt(barrel.triangles[0])?.radius ?? radius);
  const seeds: number[] = [];
  let [blocked, joined, intoBore, bore] = [0, 0, 0, 0];
  for (const corner of barrel.triangles.flatMap((triangle) => [triangle * 3, triangle * 3 + 1, triangle * 3 + 2])) {
    const next = triangleOf(facets.across[corner]);
    if (next < 0 || own.has(next)) continue;
    const [from, to] = [body.pointAt(corner), body.pointAt(nextCorner(corner))];
    const [around, short] = [
      length(cross(subtract(to, from), axis)),
      (level - levelOf(barrel, lerp(from, to, 0.5))) * sign,
    ];
    if (short > (barrel.high - barrel.low) / 2) continue;
    joined += around;
    const crossing = cylinderAt(next);
    if (crossing?.isConcave && short <= radius * 1.01) {
      intoBore += around;
      bore = crossing.radius * 2 * stretch;
    }
    if (short > Math.max(radius * 1e-3, facets.tolerance * stretch * 3)) continue;
    seeds.push(next);
    if (dot(body.normalOf(next), axis) * sign < -1e-3) blocked += around;
  }
  const rim = 2 * Math.PI * radius * barrel.turn;
  const isBlocked = blocked > rim * 0.3;
  return {
    isBlocked,
    isLoose: joined < rim * 0.1,
    opensInto: !isBlocked && intoBore > rim * 0.8 ? bore : undefined,
    blend: seeds.length > 3 ? blendOf(barrel, sign, seeds, isBlocked) : undefined,
  };
}
