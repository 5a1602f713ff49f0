// The cylindrical faces of a mesh: holes, shafts and straight fillets.
import { DisjointSets } from '../../../base/disjoint-sets.js';
import { cross, dot, length, normalize, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { nextCorner } from '../edges/edge-table.js';
import { groupsOf } from '../edges/groups.js';
import type { Circle } from './arc-runs.js';
import { COPLANAR, type Facets, membersOf, SMOOTH, triangleOf, WIDEST_STEP } from './facets.js';
import { rimsOf } from './rims.js';
import { angleBetween, areCoaxial, fitRound, levelOf, radialOf, sagittaOf, toleranceAt } from './round-fit.js';
import { roundStripsOf } from './strips.js';

export interface Cylinder extends Circle {
  /** Its ends, along the axis from its centre. */
  low: number;
  high: number;
  /** The material lies outside it. */
  isConcave: boolean;
  triangles: number[];
}

/** Larger meshes are scans and sculptures, in which the search would take seconds and find nothing. */
const MOST_SEARCHED_FOR_STRIPS = 100_000;
/** The sine of the angle by which a facet may lean along the axis. */
const MOST_LEAN = 0.2;

/** The direction that the normals are most nearly square to, by inverse iteration on their scatter. */
function axisOf(facets: Facets, triangles: number[]): Vec3 {
  const rows = [0, 1, 2].map((): [number, number, number] => [0, 0, 0]);
  const { normals, areas } = facets;
  for (const triangle of triangles) {
    for (let i = 0; i < 9 && areas[triangle] > 0; i++)
      rows[triangleOf(i)][i % 3] +=
        normals[triangle * 3 + triangleOf(i)] * normals[triangle * 3 + (i % 3)] * areas[triangle];
  }
  const adjugate = [0, 1, 2].map((i) => cross(rows[(i + 1) % 3], rows[(i + 2) % 3]));
  let axis = normalize(adjugate.reduce((best, row) => (length(row) > length(best) ? row : best)));
  for (let i = 0; i < 3; i++)
    axis = normalize([dot(adjugate[0], axis), dot(adjugate[1], axis), dot(adjugate[2], axis)]);
  return axis;
}

function cylinderOf(facets: Facets, triangles: number[], leastFacets: number): Cylinder | undefined {
  if (triangles.length < leastFacets * 2) return undefined;
  const axis = axisOf(facets, triangles);
  const isSliver = (triangle: number): boolean => !(facets.areas[triangle] > facets.tolerance ** 2 * 1e3);
  if (triangles.some((each) => Math.abs(dot(facets.normalOf(each), axis)) > MOST_LEAN && !isSliver(each)))
    return undefined;
  const corners = triangles.flatMap((triangle) => [triangle * 3, triangle * 3 + 1, triangle * 3 + 2]);
  const pointsAt = (list: number[]): Vec3[] =>
    [...new Map(list.map((corner) => [facets.placeAt(corner), corner])).values()].map((each) => facets.pointAt(each));
  const points = pointsAt(corners);
  // Where other faces cut through its facets, only the edges between those lie on the true surface.
  const onRulings = pointsAt(
    corners
      .filter((corner) => facets.cosineAt(corner) < COPLANAR && facets.cosineAt(corner) >= SMOOTH)
      .flatMap((corner) => [corner, nextCorner(corner)]),
  );
  const round =
    fitRound(points, axis, facets.tolerance, points.length >= 10) ??
    fitRound(points, axis, facets.tolerance) ??
    (onRulings.length >= 16 ? fitRound(onRulings, axis, facets.tolerance) : undefined);
  if (!round) return undefined;
  let [step, outward, sweep] = [0, 0, 0];
  const first = radialOf(round, points[0]);
  for (const corner of corners) {
    const radial = radialOf(round, facets.pointAt(corner));
    step = Math.max(step, angleBetween(radial, radialOf(round, facets.pointAt(nextCorner(corner)))));
    sweep = Math.max(sweep, angleBetween(radial, first));
    outward += dot(radial, facets.normalOf(triangleOf(corner))) * facets.areas[triangleOf(corner)] || 0;
  }
  const stray = sagittaOf(round.radius, step) + toleranceAt(round.radius, facets.tolerance);
  const isOff = (point: Vec3): boolean => Math.abs(length(radialOf(round, point)) - round.radius) > stray;
  // A CAD kernel's triangles may span two of its steps.
  const widest = facets.mesh.faceIds ? WIDEST_STEP * 2 : WIDEST_STEP;
  if (step > widest || sweep < step * leastFacets * 0.45 || points.some(isOff)) return undefined;
  const levels = points.map((point) => levelOf(round, point));
  const [low, high] = [Math.min, Math.max].map((pick) => levels.reduce((a, b) => pick(a, b)));
  return { ...round, step: Math.min(step, WIDEST_STEP * 0.98), low, high, isConcave: outward < 0, triangles };
}

/** For each circular edge, the triangles that run from it along its axis. This finds a bore that blends into another. */
function* wallsOfRims(facets: Facets, isTaken: (triangle: number) => boolean): Generator<number[]> {
  const sidesOf = (corner: number): number[] =>
    [corner, facets.across[corner]].filter((side) => side >= 0).map(triangleOf);
  const edges = facets.table.corners.filter(
    (corner, at) => at % 2 === 0 && facets.cosineAt(corner) < SMOOTH && !sidesOf(corner).some(isTaken),
  );
  for (const { circle, chords } of rimsOf(facets, [...edges])) {
    const tolerance = toleranceAt(circle.radius, facets.tolerance);
    const isOnWall = (triangle: number): boolean => {
      const lean = Math.abs(dot(facets.normalOf(triangle), circle.axis));
      if (isTaken(triangle) || lean > MOST_LEAN) return false;
      const depths = [0, 1, 2].map((k) => circle.radius - length(radialOf(circle, facets.pointAt(triangle * 3 + k))));
      // Only a facet that is parallel to the axis can have been cut short of the true surface.
      return depths.every(
        (depth) =>
          depth >= -tolerance && depth <= tolerance + (lean > 5e-3 ? 0 : sagittaOf(circle.radius, circle.step)),
      );
    };
    const seeds = chords.flatMap(sidesOf).filter(isOnWall);
    if (seeds.length >= chords.length * 0.7)
      yield facets.flood(seeds, (corner, into) => !(facets.cosineAt(corner) < SMOOTH) && isOnWall(into));
  }
}

/** CAD files split a cylinder into halves, which are one face to the eye. */
function joinedAcrossSeams(facets: Facets, found: Cylinder[], owners: Int32Array): Cylinder[] {
  const sets = new DisjointSets(found.length);
  for (const [corner, other] of facets.across.entries()) {
    const [i, j] = [owners[triangleOf(corner)], other < 0 ? -1 : owners[triangleOf(other)]];
    if (i < 0 || j <= i || sets.firstOf(i) === sets.firstOf(j)) continue;
    const tolerance = 5 * toleranceAt(found[i].radius, facets.tolerance);
    if (Math.abs(found[i].radius - found[j].radius) <= tolerance && areCoaxial(found[i], found[j], tolerance))
      sets.join(i, j);
  }
  return [...membersOf(found.map((_, i) => sets.firstOf(i))).values()].map((group) => {
    const parts = group.map((i) => found[i]).sort((a, b) => b.triangles.length - a.triangles.length);
    const [main] = parts;
    const levels = parts.flatMap(({ center, axis, low, high }) =>
      [low, high].map((level) => levelOf(main, center) + dot(times(axis, level), main.axis)),
    );
    const [low, high] = [Math.min, Math.max].map((pick) => levels.reduce((a, b) => pick(a, b)));
    const step = parts.reduce((most, part) => Math.max(most, part.step), 0);
    return { ...main, low, high, step, triangles: parts.flatMap(({ triangles }) => triangles) };
  });
}

/** `owners` has the index of each triangle's cylinder, or -1. `faces` are the curved ones of a CAD model. */
export function cylindersOf(
  facets: Facets,
  faces: number[][] | undefined,
): { cylinders: Cylinder[]; owners: Int32Array } {
  const owners = new Int32Array(facets.count).fill(-1);
  const found: Cylinder[] = [];
  const tryEach = (regions: Iterable<number[]>): void => {
    for (const triangles of regions) {
      const cylinder = triangles.every((each) => owners[each] < 0) && cylinderOf(facets, triangles, faces ? 2 : 3);
      if (!cylinder) continue;
      for (const triangle of triangles) owners[triangle] = found.length;
      found.push(cylinder);
    }
  };
  if (faces) tryEach(faces);
  else {
    const isSmooth = (f: number, g: number): boolean => dot(facets.normalOf(f), facets.normalOf(g)) >= SMOOTH;
    const regions = [...membersOf(groupsOf(facets.table, facets.count, isSmooth)).values()];
    // A short smooth run is left to the strips, which can tell a bevelled face from an arc.
    tryEach(regions.filter((region) => region.length >= 16 && region.length <= MOST_SEARCHED_FOR_STRIPS));
    for (const search of facets.count <= MOST_SEARCHED_FOR_STRIPS ? [wallsOfRims, roundStripsOf] : [])
      tryEach(search(facets, (triangle) => owners[triangle] >= 0));
  }
  const cylinders = joinedAcrossSeams(facets, found, owners);
  for (const [i, { triangles }] of cylinders.entries()) for (const triangle of triangles) owners[triangle] = i;
  return { cylinders, owners };
}
