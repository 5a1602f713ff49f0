// A mesh with no faces of its own shows a fillet only as a strip of flat facets between parallel edges, its rulings.
import { cross, dot, length, normalize, subtract, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { groupsOf } from '../edges/groups.js';
import { arcRunsOf, openingOf } from './arc-runs.js';
import { COPLANAR, type Facets, membersOf, SMOOTH, triangleOf } from './facets.js';

/** A flat with more triangles is a face, and no facet of a curve. */
const MOST_IN_A_FACET = 24;
const PARALLEL = 2e-3;

/** The triangles of each strip whose rulings lie on a circle. Those that `isTaken` are left alone. */
export function roundStripsOf(facets: Facets, isTaken: (triangle: number) => boolean): number[][] {
  const { across, tolerance } = facets;
  const flats = groupsOf(facets.table, facets.count, (f, g) => dot(facets.normalOf(f), facets.normalOf(g)) > COPLANAR);
  const members = membersOf(flats);
  const isWalked = new Uint8Array(across.length);
  const trianglesAt = (corner: number): number[] => members.get(flats[triangleOf(corner)]) as number[];
  const isFacet = (corner: number): boolean =>
    trianglesAt(corner).length > 1 && trianglesAt(corner).length <= MOST_IN_A_FACET && !isTaken(triangleOf(corner));
  const isBorder = (corner: number): boolean => flats[triangleOf(across[corner])] !== flats[triangleOf(corner)];
  const bordersOf = (triangles: number[]): number[] =>
    triangles.flatMap((triangle) => [triangle * 3, triangle * 3 + 1, triangle * 3 + 2]).filter(isBorder);
  const isAlong = (corner: number, axis: Vec3): boolean =>
    length(cross(facets.edgeAt(corner), axis)) <= length(facets.edgeAt(corner)) * PARALLEL + tolerance / 4;

  /** The far ruling of each facet in turn, from the facet that `start` belongs to. */
  function walk(start: number, axis: Vec3): number[] {
    const rulings: number[] = [];
    for (let entry = start; isFacet(entry); ) {
      let [exit, widest] = [-1, tolerance];
      for (const corner of bordersOf(trianglesAt(entry))) {
        const width = length(cross(subtract(facets.pointAt(corner), facets.pointAt(entry)), axis));
        if (width > widest + tolerance && isAlong(corner, axis)) [exit, widest] = [corner, width];
      }
      if (exit < 0) break;
      rulings.push(exit);
      if (isWalked[exit] || !(facets.cosineAt(exit) >= SMOOTH)) break;
      entry = across[exit];
      isWalked[exit] = isWalked[entry] = 1;
    }
    return rulings;
  }

  /** One slice of a torus or a sphere is such a strip too, but is mitred where it meets the next. */
  function isMitred(triangles: number[], axis: Vec3): boolean {
    const ends = bordersOf(triangles).filter((corner) => facets.cosineAt(corner) >= SMOOTH && !isAlong(corner, axis));
    const slanted = ends.filter((corner) => Math.abs(dot(normalize(facets.edgeAt(corner)), axis)) > PARALLEL);
    return slanted.length > ends.length / 4;
  }

  const strips: number[][] = [];
  for (let seed = 0; seed < across.length; seed++) {
    if (isWalked[seed] || !(facets.cosineAt(seed) >= SMOOTH) || !isBorder(seed)) continue;
    if (!isFacet(seed) || !isFacet(across[seed])) continue;
    isWalked[seed] = isWalked[across[seed]] = 1;
    const axis = normalize(facets.edgeAt(seed));
    const ahead = walk(seed, axis);
    const isClosed = ahead.length > 2 && flats[triangleOf(ahead[ahead.length - 1])] === flats[triangleOf(across[seed])];
    const behind = isClosed ? [] : walk(across[seed], axis).reverse();
    const flattened = (corner: number): Vec3 =>
      subtract(facets.pointAt(corner), times(axis, dot(facets.pointAt(corner), axis)));
    // Facet i lies between rulings i and i + 1.
    let [points, sides] = [[...behind, seed, ...ahead].map(flattened), [...behind, ...ahead]];
    if (isClosed) {
      const start = openingOf(points.slice(0, -1));
      points = [...points.slice(start, -1), ...points.slice(0, start + 1)];
      sides = [...sides.slice(start), ...sides.slice(0, start)];
    }
    for (const { first, last } of arcRunsOf(points, tolerance)) {
      const triangles = sides.slice(first, last).flatMap(trianglesAt);
      if (!isMitred(triangles, axis)) strips.push(triangles);
    }
  }
  return strips;
}
