// How the faces of a CAD model meet: at an angle, at a tangent, or at a seam, where one surface only goes on.
import { cached } from '../../../base/cached.js';
import { cross, dot, length, lerp, normalize, subtract, type Vec3 } from '../../../geometry/3d/vec3.js';
import { nextCorner } from '../edges/edge-table.js';
import type { Cylinder } from './cylinders.js';
import { type Facets, triangleOf } from './facets.js';
import { radialOf } from './round-fit.js';

export enum Joint {
  /** Within a face, or a seam. */
  None,
  Tangent,
  Sharp,
}

/** In radians: faces that differ by less are tangent. */
const ALIKE = 0.015;
/** A facet leans from the true surface at its edge by half of its step to the next one, and steps are uneven. */
const LEAN_A_STEP = 0.8;
const NEVER_TANGENT = Math.cos(0.7);

/** The joint at each corner's edge. */
export function jointsOf(
  facets: Facets,
  faceIds: Uint32Array,
  isCurved: (triangle: number) => boolean,
  cylinderAt: (triangle: number) => Cylinder | undefined,
): Uint8Array {
  /** The normal of a triangle's face at one of its edges, and how far that may be off. */
  function normalAt(corner: number): { normal: Vec3; doubt: number } {
    const triangle = triangleOf(corner);
    const [normal, cylinder] = [facets.normalOf(triangle), cylinderAt(triangle)];
    if (!isCurved(triangle)) return { normal, doubt: 0 };
    const middle = lerp(facets.pointAt(corner), facets.pointAt(nextCorner(corner)), 0.5);
    if (cylinder) return { normal: normalize(radialOf(cylinder, middle)), doubt: 0 };
    const inward = normalize(cross(normal, facets.edgeAt(corner)));
    let budget = 6;
    const near = facets.flood([triangle], (_, into) => faceIds[into] === faceIds[triangle] && budget-- > 0);
    const turns = near.map((other) => Math.abs(dot(subtract(facets.normalOf(other), normal), inward)) || 0);
    return { normal, doubt: Math.max(...turns) * LEAN_A_STEP };
  }

  // Two faces meet in the same way all along, which evens out the facets.
  const pairs = new Map<string, { corners: number[]; excess: number }>();
  const joints = new Uint8Array(facets.across.length);
  for (const [corner, other] of facets.across.entries()) {
    const [f, g] = [triangleOf(corner), triangleOf(other)];
    if (other < corner || faceIds[f] === faceIds[g] || (cylinderAt(f) && cylinderAt(f) === cylinderAt(g))) continue;
    if (facets.cosineAt(corner) < NEVER_TANGENT) {
      joints[corner] = joints[other] = Joint.Sharp;
      continue;
    }
    const key = `${Math.min(faceIds[f], faceIds[g])} ${Math.max(faceIds[f], faceIds[g])}`;
    const pair = cached(pairs, key, () => ({ corners: [], excess: 0 }));
    const [here, there] = [normalAt(corner), normalAt(other)];
    const bend = length(cross(here.normal, there.normal));
    pair.corners.push(corner);
    pair.excess += (bend - here.doubt - there.doubt - ALIKE) * length(facets.edgeAt(corner)) || 0;
  }
  for (const { corners, excess } of pairs.values()) {
    const [f, g] = [triangleOf(corners[0]), triangleOf(facets.across[corners[0]])];
    // Between two other curved faces, a tangent edge cannot be told from a seam, and is left out with those.
    const isNewSurface = isCurved(f) !== isCurved(g) || cylinderAt(f) || cylinderAt(g);
    const joint = excess > 0 ? Joint.Sharp : isNewSurface ? Joint.Tangent : Joint.None;
    for (const corner of corners) joints[corner] = joints[facets.across[corner]] = joint;
  }
  return joints;
}
