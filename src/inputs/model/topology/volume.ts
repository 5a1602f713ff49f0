import { add, cross, dot, length, subtract, times, type Vec3, vec3At } from '../../../geometry/3d/vec3.js';
import type { Shells } from './shells.js';
import type { Surface } from './surface.js';

interface ClosedShell {
  triangles: Uint32Array;
  volume: number;
  /** 1 if the file winds every triangle outwards, -1 if inwards, 0 if it mixes them. */
  facing: number;
  min: number[];
  max: number[];
}

/** The search for enclosing shells is quadratic, so it gets a linear allowance. Past that, winding decides alone. */
const STEPS_PER_TRIANGLE = 2;
const SPARE_STEPS = 2e6;

/**
 * The volume inside closed shells, however they are wound. A shell inside another is a cavity, unless the two are
 * cleanly wound the same way: that is how files give parts that overlap.
 */
export function enclosedVolume(surface: Surface, { triangles, starts, windings }: Shells): number {
  const shells = starts
    .slice(1)
    .map((end, index) => measureShell(surface, triangles.subarray(starts[index], end), windings))
    .sort((a, b) => b.volume - a.volume);
  const woundAlike = shells.every(({ facing }) => facing !== 0 && facing === shells[0].facing);
  let steps = woundAlike ? 0 : triangles.length * STEPS_PER_TRIANGLE + SPARE_STEPS;
  const signs: number[] = [];

  const signOf = (shell: ClosedShell, index: number): number => {
    for (let larger = index - 1; larger >= 0; larger--) {
      if (steps-- <= 0) return shell.facing * shells[0].facing || 1;
      const outer = shells[larger];
      if (!boxHolds(outer, shell)) continue;
      steps -= outer.triangles.length;
      if (!surrounds(surface, outer, windings, centreOf(surface, shell.triangles[0]))) continue;
      return shell.facing * outer.facing === 1 ? signs[larger] : -signs[larger];
    }
    return 1;
  };
  for (const [index, shell] of shells.entries()) signs.push(signOf(shell, index));
  return Math.abs(shells.reduce((total, shell, index) => total + signs[index] * shell.volume, 0));
}

function measureShell({ positions: p, corners }: Surface, triangles: Uint32Array, windings: Int8Array): ClosedShell {
  // Tetrahedra from a point on the shell stay small wherever the shell lies.
  const [x, y, z] = vec3At(p, corners[triangles[0] * 3]);
  const min = [x, y, z];
  const max = [x, y, z];
  let [sixfold, mixed] = [0, false];
  for (let at = 0; at < triangles.length; at++) {
    const triangle = triangles[at];
    const a = corners[triangle * 3] * 3;
    const b = corners[triangle * 3 + 1] * 3;
    const c = corners[triangle * 3 + 2] * 3;
    sixfold +=
      windings[triangle] *
      ((p[a] - x) * ((p[b + 1] - y) * (p[c + 2] - z) - (p[b + 2] - z) * (p[c + 1] - y)) +
        (p[a + 1] - y) * ((p[b + 2] - z) * (p[c] - x) - (p[b] - x) * (p[c + 2] - z)) +
        (p[a + 2] - z) * ((p[b] - x) * (p[c + 1] - y) - (p[b + 1] - y) * (p[c] - x)));
    if (windings[triangle] < 0) mixed = true;
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], p[a + axis], p[b + axis], p[c + axis]);
      max[axis] = Math.max(max[axis], p[a + axis], p[b + axis], p[c + axis]);
    }
  }
  return { triangles, volume: Math.abs(sixfold) / 6, facing: mixed ? 0 : Math.sign(sixfold), min, max };
}

function boxHolds(outer: ClosedShell, inner: ClosedShell): boolean {
  return inner.min.every((low, axis) => low >= outer.min[axis] && inner.max[axis] <= outer.max[axis]);
}

function cornerOf({ positions, corners }: Surface, triangle: number, corner: number): Vec3 {
  return vec3At(positions, corners[triangle * 3 + corner]);
}

function centreOf(surface: Surface, triangle: number): Vec3 {
  return times([0, 1, 2].map((corner) => cornerOf(surface, triangle, corner)).reduce(add), 1 / 3);
}

/** By solid angle (Van Oosterom and Strackee), which has none of a ray's trouble with edges. */
function surrounds(surface: Surface, shell: ClosedShell, windings: Int8Array, point: Vec3): boolean {
  let halfAngle = 0;
  for (const triangle of shell.triangles) {
    const a = subtract(cornerOf(surface, triangle, 0), point);
    const b = subtract(cornerOf(surface, triangle, 1), point);
    const c = subtract(cornerOf(surface, triangle, 2), point);
    const spread =
      length(a) * length(b) * length(c) + dot(a, b) * length(c) + dot(b, c) * length(a) + dot(c, a) * length(b);
    halfAngle += windings[triangle] * Math.atan2(dot(a, cross(b, c)), spread);
  }
  return Math.abs(halfAngle) > Math.PI;
}
