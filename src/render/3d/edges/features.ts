// Sorts the edges of a placed mesh into Appel's classes, as one camera sees them.

import { determinant, multiply } from '../../../geometry/3d/mat4.js';
import { primitiveCount, vertexCount } from '../../../geometry/3d/mesh.js';
import { dot, length, subtract, type Vec3, vec3At } from '../../../geometry/3d/vec3.js';
import { radians } from '../../../geometry/angle.js';
import type { Shot } from '../projection.js';
import type { Cylinder } from '../surfaces/cylinders.js';
import { Joint } from '../surfaces/joints.js';
import type { Fit } from '../surfaces/placed.js';
import type { Instance } from '../world.js';
import type { Curves, ViewCircle } from './curves.js';
import { edgeTableOf, nextCorner } from './edge-table.js';
import { flatFaceEdges } from './flat-faces.js';

export interface FeatureEdge {
  /** In view space. */
  from: Vec3;
  to: Vec3;
  /** A contour divides a front face from a back one. A back edge lies between two back faces of a solid, which hides it. */
  kind: 'contour' | 'border' | 'crease' | 'back' | 'tangent';
  /** It is a contour of a smooth surface, and no edge of the shape. */
  isOutline?: boolean;
  /** What it is a chord of. */
  circle?: ViewCircle;
  /** From each end to where the true surface has it. */
  shifts?: (Vec3 | undefined)[];
  /** How deep it may lie in the facets of a face that it only touches. */
  sunk?: number;
}

export interface Features {
  edges: FeatureEdge[];
  /** In view space. */
  vertices: Float64Array;
  /** Visits the faces that can hide something, with their corners in view space. */
  forFaces(visit: (a: Vec3, b: Vec3, c: Vec3) => void): void;
}

/** A face this close to edge-on counts as a back face, so that rounding does not scatter contours over it. */
const EDGE_ON = 1e-5;
export const DEFAULT_CREASE_DEGREES = 30;

function verticesInView({ mesh, worldFromMesh }: Instance, shot: Shot): Float64Array {
  const m = multiply(shot.viewFromWorld, worldFromMesh);
  const { positions: p } = mesh;
  const inView = new Float64Array(vertexCount(mesh) * 3);
  for (let i = 0; i < inView.length; i += 3) {
    for (let k = 0; k < 3; k++) inView[i + k] = m[k] * p[i] + m[4 + k] * p[i + 1] + m[8 + k] * p[i + 2] + m[12 + k];
  }
  return inView;
}

/** Without a crease angle, edges between large flat faces are drawn at any angle, and so are a CAD model's edges, but for its seams. */
export function featuresOf(
  instance: Instance,
  shot: Shot,
  creaseDegrees: number | undefined,
  curves: Curves | undefined,
  fits: Map<Cylinder, Fit>,
): Features {
  const { mesh } = instance;
  const v = verticesInView(instance, shot);
  const vertexAt = (corner: number): number => (mesh.indices ? mesh.indices[corner] : corner);
  const pointAt = (corner: number): Vec3 => vec3At(v, vertexAt(corner));
  const count = primitiveCount(mesh);
  if (mesh.kind !== 'triangles') {
    const size = mesh.kind === 'lines' ? 2 : 1;
    return {
      edges: Array.from({ length: count }, (_, i) => ({
        from: pointAt(i * size),
        to: pointAt(i * size + size - 1),
        kind: 'border',
      })),
      vertices: v,
      forFaces() {},
    };
  }

  const table = edgeTableOf(mesh);
  const { corners, isTwisted, orientation } = table;
  const outward = (orientation || 1) * (determinant(instance.worldFromMesh) < 0 ? -1 : 1);
  const normals = new Float32Array(count * 3);
  const [facing, areas] = [new Float32Array(count), new Float32Array(count)];
  const [normal, toEye] = [new Float64Array(3), new Float64Array(3)];
  for (let face = 0; face < count; face++) {
    const [a, b, c] = [vertexAt(face * 3) * 3, vertexAt(face * 3 + 1) * 3, vertexAt(face * 3 + 2) * 3];
    for (let k = 0; k < 3; k++) {
      const [i, j] = [(k + 1) % 3, (k + 2) % 3];
      normal[k] = (v[b + i] - v[a + i]) * (v[c + j] - v[a + j]) - (v[b + j] - v[a + j]) * (v[c + i] - v[a + i]);
      toEye[k] = shot.isPerspective ? -v[a + k] : (shot.shear[k] ?? 1);
    }
    const scale = outward / Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    areas[face] = 0.5 / Math.abs(scale);
    for (let k = 0; k < 3; k++) normals[face * 3 + k] = normal[k] * scale;
    facing[face] =
      ((normal[0] * toEye[0] + normal[1] * toEye[1] + normal[2] * toEye[2]) * scale) /
      Math.sqrt(toEye[0] ** 2 + toEye[1] ** 2 + toEye[2] ** 2);
  }
  // A face of no area counts as part of the one across its longest side, or an edge that runs along it would be lost.
  const longestSideOf = (face: number): number =>
    [0, 1, 2].map((k) => face * 3 + k).reduce((best, corner) => (lengthAt(corner) > lengthAt(best) ? corner : best));
  const lengthAt = (corner: number): number => length(subtract(pointAt(nextCorner(corner)), pointAt(corner)));
  for (let at = 0, end = facing.includes(Number.NaN) ? corners.length : 0; at < end; at++) {
    const [face, other] = [Math.floor(corners[at] / 3), Math.floor(corners[at ^ 1] / 3)];
    if (face < 0 || other < 0 || !Number.isNaN(facing[face]) || corners[at] !== longestSideOf(face)) continue;
    normals.copyWithin(face * 3, other * 3, other * 3 + 3);
    facing[face] = facing[other];
  }
  // A solid hides its own back faces, unless the near plane has cut it open.
  const isSolid = orientation !== 0 && v.every((value, i) => i % 3 < 2 || -value >= shot.near);
  const sharp = Math.min(1 - 1e-7, Math.cos(radians(creaseDegrees ?? DEFAULT_CREASE_DEGREES)) - 1e-6);
  const surfaces = curves?.surfaces;
  const cosineOf = (f: number, g: number): number =>
    normals[f * 3] * normals[g * 3] + normals[f * 3 + 1] * normals[g * 3 + 1] + normals[f * 3 + 2] * normals[g * 3 + 2];
  const isConvex = (corner: number, g: number): boolean =>
    dot(subtract(pointAt(nextCorner(nextCorner(corner))), pointAt(corner)), vec3At(normals, g)) < 0;
  const isBetweenFlatFaces =
    creaseDegrees === undefined && !surfaces?.joints
      ? flatFaceEdges(table, { cosineOf, isConvex, areas, sharp })
      : undefined;
  const edges: FeatureEdge[] = [];
  const onCurves = new Map<FeatureEdge, number>();
  for (let edge = 0; edge < corners.length / 2; edge++) {
    const [corner, other] = [corners[edge * 2], corners[edge * 2 + 1]];
    const [f, g, turn] = [Math.floor(corner / 3), Math.floor(other / 3), isTwisted[edge] ? -1 : 1];
    let kind: FeatureEdge['kind'] | undefined = 'border';
    let isOutline = false;
    if (other >= 0) {
      // A face that still has no normal has NaN for both, and so makes neither a contour nor a crease.
      const isContour = (facing[f] - EDGE_ON) * (facing[g] * turn - EDGE_ON) < 0;
      const isSharp = turn * cosineOf(f, g) < sharp;
      const joint = surfaces?.joints?.[corner];
      const isSlightEdge = (): boolean =>
        surfaces && (surfaces.cylinderAt(f) || surfaces.cylinderAt(g))
          ? surfaces.areCrossing(f, g)
          : Boolean(isBetweenFlatFaces?.(f, g));
      const isCrease =
        joint === undefined
          ? isSharp || (creaseDegrees === undefined && isSlightEdge())
          : joint === Joint.Sharp && (isSharp || creaseDegrees === undefined);
      const isBack = isSolid && facing[f] < -EDGE_ON && facing[g] < -EDGE_ON;
      if (isContour) kind = 'contour';
      else if (isCrease) kind = isBack ? 'back' : 'crease';
      else kind = joint === Joint.Tangent && creaseDegrees === undefined ? 'tangent' : undefined;
      isOutline = isContour && !isCrease;
    }
    if (!kind) continue;
    const feature: FeatureEdge = { from: pointAt(corner), to: pointAt(nextCorner(corner)), kind, isOutline };
    edges.push(feature);
    if (!curves) continue;
    feature.circle = curves.circleAt(corner);
    for (const side of fits.size ? [f, g] : [])
      feature.sunk ??= fits.get(curves.surfaces.cylinderAt(side) as Cylinder)?.depth;
    if (isOutline) curves.noteContour(corner);
    if (isOutline || feature.circle) onCurves.set(feature, corner);
  }
  for (const [feature, corner] of onCurves)
    feature.shifts = [curves?.shiftAt(corner), curves?.shiftAt(nextCorner(corner))];
  return {
    edges,
    vertices: v,
    forFaces(visit) {
      for (let face = 0; face < count; face++) {
        if ((isSolid ? facing[face] : Math.abs(facing[face])) > EDGE_ON)
          visit(pointAt(face * 3), pointAt(face * 3 + 1), pointAt(face * 3 + 2));
      }
    },
  };
}
