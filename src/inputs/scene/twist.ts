// A twist is not linear, so it bends the mesh itself, which is first divided finely enough to follow it.
import { type Budget, overFixedLimit } from '../../base/limits.js';
import { multiply, rotation, transformDirection, translation } from '../../geometry/3d/mat4.js';
import { forEachPrimitive, meshFrom, Soup, type Vertex } from '../../geometry/3d/soup.js';
import { cross, dot, length, normalize, subtract, times, type Vec3, vec3At } from '../../geometry/3d/vec3.js';
import { radians } from '../../geometry/angle.js';
import type { Instance } from '../../render/3d/world.js';

/** How far an edge may stray from the true curve, as a share of its distance from the axis. */
const TOLERANCE = 0.003;
const MOST_HALVINGS = 100;

export function twisted(instance: Instance, degreesPerUnit: number, axis: Vec3, about: Vec3, budget: Budget): Instance {
  const rate = radians(degreesPerUnit);
  const placeOf = (vertex: Vertex): Vec3 => vec3At(vertex, 0);
  const matrix = multiply(translation(times(about, -1)), instance.worldFromMesh);
  let reach = 0;
  forEachPrimitive(instance.mesh, matrix, (corners) => {
    for (const corner of corners) reach = Math.max(reach, length(cross(axis, placeOf(corner))));
  });
  // It depends only on the edge, so that the two triangles beside one divide it alike.
  const stray = (a: Vertex, b: Vertex): number => {
    const step = subtract(placeOf(b), placeOf(a));
    const turn = Math.abs(rate * dot(step, axis));
    return (turn * turn) / 8 + (turn * length(cross(axis, step))) / (4 * reach);
  };
  const bent = (vertex: Vertex, flat: Vec3): Vertex => {
    const [point, own] = [placeOf(vertex), vec3At(vertex, 1)];
    const turn = rotation(axis, degreesPerUnit * dot(point, axis));
    const normal = length(own) ? own : flat;
    // The inverse transpose of the twist's Jacobian.
    const leaning = subtract(normal, times(axis, rate * dot(normal, cross(axis, point))));
    return [...transformDirection(turn, point), ...normalize(transformDirection(turn, leaning)), ...vertex.slice(6)];
  };
  const soup = new Soup();
  const divide = (corners: Vertex[], flat: Vec3, halvings = 0): void => {
    // Rounding can leave an edge no shorter for being halved.
    if (halvings > MOST_HALVINGS)
      throw overFixedLimit('halvings of a twisted triangle', halvings, MOST_HALVINGS, 'Twist it less.');
    const strays = corners.map((corner, i) => stray(corner, corners[(i + 1) % corners.length]));
    const worst = strays.indexOf(Math.max(...strays));
    if (!(strays[worst] > TOLERANCE)) {
      budget.spendMesh(1);
      soup.add(...corners.map((corner) => bent(corner, flat)));
      return;
    }
    const next = (worst + 1) % corners.length;
    const middle = corners[worst].map((value, k) => (value + corners[next][k]) / 2);
    for (const replaced of [worst, next]) divide(corners.with(replaced, middle), flat, halvings + 1);
  };
  forEachPrimitive(instance.mesh, matrix, (corners) => {
    const [a, b = a, c = a] = corners.map(placeOf);
    budget.check(
      'triangles',
      Math.max(stray(corners[0], corners.at(-1) as Vertex), stray(corners[0], corners[1] ?? corners[0])) / TOLERANCE ||
        0,
    );
    divide(corners, normalize(cross(subtract(b, a), subtract(c, a))));
  });
  const like =
    instance.mesh.kind === 'triangles' ? { ...instance.mesh, normals: instance.mesh.positions } : instance.mesh;
  return { ...instance, mesh: meshFrom(soup.interleaved, like), worldFromMesh: translation(about) };
}
