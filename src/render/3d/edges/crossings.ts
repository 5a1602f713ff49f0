// The curves along which separate shells pass through each other, which are edges of neither.
import { IDENTITY, invert, type Mat4, multiply, transformPoint } from '../../../geometry/3d/mat4.js';
import { type Mesh, primitiveCount } from '../../../geometry/3d/mesh.js';
import { cross, dot, length, lerp, normalize, subtract, type Vec3, vec3At } from '../../../geometry/3d/vec3.js';
import type { Cylinder } from '../surfaces/cylinders.js';
import { SMOOTH } from '../surfaces/facets.js';
import type { Fit } from '../surfaces/placed.js';
import type { Instance } from '../world.js';
import type { Curves } from './curves.js';
import { edgeTableOf } from './edge-table.js';
import type { FeatureEdge } from './features.js';
import { groupsOf } from './groups.js';

/** A mesh with its vertices in view space. */
export interface PlacedMesh {
  mesh: Mesh;
  vertices: Float64Array;
  /** Its index among the bodies that its fits name. */
  index: number;
  curves: Curves | undefined;
  fits: Map<Cylinder, Fit>;
}

interface Triangle {
  body: PlacedMesh;
  face: number;
  corners: Vec3[];
}

interface Crossing {
  from: Vec3;
  to: Vec3;
  /** The body and the triangle on each side. */
  faces: [number, number][];
}

const FEW = 24;
const DEEPEST = 36;
const MOST_WORK = 6e7;
/** Of the size of the whole: a corner this near to a plane counts as above it. */
const TOUCHING = 1e-6;

/** Curved faces that are parallel within this cosine lie against each other, and only their facets cross. */
const FLUSH = 0.95;

const shellsByMesh = new WeakMap<Mesh, Int32Array>();

function shellsOf(mesh: Mesh): Int32Array {
  const shells = shellsByMesh.get(mesh) ?? groupsOf(edgeTableOf(mesh), primitiveCount(mesh), () => true);
  shellsByMesh.set(mesh, shells);
  return shells;
}

const normalOf = ([a, b, c]: Vec3[]): Vec3 => normalize(cross(subtract(b, a), subtract(c, a)));

/** The two points at which a triangle's sides pass through a plane, or none. */
function piercing(corners: Vec3[], origin: Vec3, normal: Vec3, tolerance: number): Vec3[] {
  const heights = corners.map((corner) => dot(subtract(corner, origin), normal));
  return corners.flatMap((corner, i) => {
    const [here, there] = [heights[i], heights[(i + 1) % 3]];
    if (here > -tolerance === there > -tolerance) return [];
    return [lerp(corner, corners[(i + 1) % 3], Math.max(0, Math.min(1, here / (here - there))))];
  });
}

/** Whether a triangle only fits against another's body, or only stands on its plane with an edge that is drawn anyway. */
function onlyTouches({ body, face, corners }: Triangle, other: Triangle, tolerance: number): boolean {
  const surfaces = body.curves?.surfaces;
  if (!surfaces) return false;
  if (body.fits.get(surfaces.cylinderAt(face) as Cylinder)?.bodies.has(other.body.index)) return true;
  const normal = normalOf(other.corners);
  const isOn = corners.map((corner) => Math.abs(dot(subtract(corner, other.corners[0]), normal)) <= tolerance * 4);
  if (isOn.some((is, k) => is && isOn[(k + 1) % 3] && surfaces.facets.cosineAt(face * 3 + k) < SMOOTH)) return true;
  const cosine = dot(normalOf(corners), normal);
  const isFlush = cosine > FLUSH && Boolean(other.body.curves?.surfaces.isCurved(other.face));
  return (cosine < -FLUSH || isFlush) && surfaces.isCurved(face);
}

function crossingOf(one: Triangle, another: Triangle, tolerance: number): Crossing | undefined {
  const [a, b] = [one.corners, another.corners];
  const [up, other] = [normalOf(a), normalOf(b)];
  const along = cross(up, other);
  if (!(length(along) > 0.02)) return undefined;
  const place = (point: Vec3): number => dot(point, along);
  const [first, second] = [piercing(a, b[0], other, tolerance), piercing(b, a[0], up, tolerance)].map((ends) =>
    ends.sort((p, q) => place(p) - place(q)),
  );
  if (!first.length || !second.length) return undefined;
  const [from, to] = [
    place(first[0]) > place(second[0]) ? first[0] : second[0],
    place(first[1]) < place(second[1]) ? first[1] : second[1],
  ];
  if (!(place(to) - place(from) > tolerance * length(along))) return undefined;
  if (onlyTouches(one, another, tolerance) || onlyTouches(another, one, tolerance)) return undefined;
  return { from, to, faces: [one, another].map(({ body, face }) => [body.index, face]) };
}

function findCrossings(bodies: PlacedMesh[]): Crossing[] | undefined {
  if (bodies.length < 2 && !bodies.some(({ mesh }) => shellsOf(mesh).some(Boolean))) return [];
  const count = bodies.reduce((sum, { mesh }) => sum + primitiveCount(mesh), 0);
  const [owners, shells, boxes] = [new Int32Array(count), new Int32Array(count), new Float32Array(count * 6)];
  const starts: number[] = [];
  const triangleAt = (triangle: number): Triangle => {
    const [body, face] = [bodies[owners[triangle]], triangle - starts[owners[triangle]]];
    const corners = [0, 1, 2].map((k) => vec3At(body.vertices, body.mesh.indices?.[face * 3 + k] ?? face * 3 + k));
    return { body, face, corners };
  };
  const whole = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  let next = 0;
  for (const [owner, { mesh, vertices }] of bodies.entries()) {
    starts.push(next);
    for (let face = 0, own = shellsOf(mesh); face < own.length; face++, next++) {
      owners[next] = owner;
      shells[next] = starts[owner] + own[face];
      for (let k = 0; k < 3; k++) {
        const at = (corner: number): number =>
          vertices[(mesh.indices?.[face * 3 + corner] ?? face * 3 + corner) * 3 + k];
        boxes[next * 6 + k] = Math.min(at(0), at(1), at(2));
        boxes[next * 6 + k + 3] = Math.max(at(0), at(1), at(2));
        whole[k] = Math.min(whole[k], boxes[next * 6 + k]);
        whole[k + 3] = Math.max(whole[k + 3], boxes[next * 6 + k + 3]);
      }
    }
  }
  const tolerance = Math.hypot(whole[3] - whole[0], whole[4] - whole[1], whole[5] - whole[2]) * TOUCHING;
  const edges: Crossing[] = [];
  const [planes, hasPlane] = [new Float64Array(count * 4), new Uint8Array(count)];
  let work = 0;

  /** Two boxes are compared only in the cell that holds the least corner of what they share. */
  const meetIn = (cell: number[], a: number, b: number): boolean => {
    for (let k = 0; k < 3; k++) {
      const low = Math.max(boxes[a * 6 + k], boxes[b * 6 + k]);
      if (low > Math.min(boxes[a * 6 + k + 3], boxes[b * 6 + k + 3]) + tolerance || low < cell[k] || low >= cell[k + 3])
        return false;
    }
    return true;
  };
  /** Whether the corners of one triangle are on both sides of another's plane. */
  const straddles = (a: number, b: number): boolean => {
    const { mesh, vertices: v } = bodies[owners[a]];
    let [lowest, highest] = [Infinity, -Infinity];
    for (let corner = (a - starts[owners[a]]) * 3, end = corner + 3; corner < end; corner++) {
      const at = (mesh.indices ? mesh.indices[corner] : corner) * 3;
      const height =
        v[at] * planes[b * 4] + v[at + 1] * planes[b * 4 + 1] + v[at + 2] * planes[b * 4 + 2] - planes[b * 4 + 3];
      lowest = Math.min(lowest, height);
      highest = Math.max(highest, height);
    }
    return lowest <= -tolerance && highest > -tolerance;
  };
  const notePlane = (triangle: number): void => {
    if (hasPlane[triangle]) return;
    const { corners } = triangleAt(triangle);
    const normal = normalOf(corners);
    planes.set([...normal, dot(normal, corners[0])], triangle * 4);
    hasPlane[triangle] = 1;
  };
  const compare = (members: Int32Array, cell: number[]): void => {
    work += members.length ** 2 / 4;
    for (let i = 0; i < members.length && work < MOST_WORK; i++) {
      for (let j = 0; j < i; j++) {
        if (shells[members[i]] === shells[members[j]] || !meetIn(cell, members[i], members[j])) continue;
        notePlane(members[i]);
        notePlane(members[j]);
        work += 2;
        if (!straddles(members[i], members[j]) || !straddles(members[j], members[i])) continue;
        work += 40;
        const edge = crossingOf(triangleAt(members[i]), triangleAt(members[j]), tolerance);
        if (edge) edges.push(edge);
      }
    }
  };
  const search = (members: Int32Array, cell: number[], depth: number, stalls: number): void => {
    if (work > MOST_WORK || members.every((member) => shells[member] === shells[members[0]])) return;
    if (members.length <= FEW || depth === DEEPEST || stalls > 3) {
      compare(members, cell);
      return;
    }
    work += members.length / 2;
    const sides = [0, 1, 2].map((k) => cell[k + 3] - cell[k]);
    const axis = sides.indexOf(Math.max(...sides));
    const middle = cell[axis] + sides[axis] / 2;
    for (const [inside, half] of [
      [members.filter((member) => boxes[member * 6 + axis] < middle), cell.with(axis + 3, middle)],
      [members.filter((member) => boxes[member * 6 + axis + 3] + tolerance >= middle), cell.with(axis, middle)],
    ] as const)
      search(inside, half, depth + 1, inside.length > members.length * 0.8 ? stalls + 1 : 0);
  };
  // The solids of a CAD assembly do not overlap where they fit, and a bolt's long facets would be most of the work.
  const isFitted = (triangle: number): boolean => {
    const { mesh, curves, fits } = bodies[owners[triangle]];
    return (
      Boolean(mesh.faceIds) && fits.has(curves?.surfaces.cylinderAt(triangle - starts[owners[triangle]]) as Cylinder)
    );
  };
  search(
    shells.map((_, i) => i).filter((triangle) => !isFitted(triangle)),
    whole.map((side, k) => (k < 3 ? side : side + tolerance)),
    0,
    0,
  );
  return work > MOST_WORK ? undefined : edges;
}

/** Kept for other views of the same list of instances, in the view space of the first. */
const known = new WeakMap<Instance[], { crossings: Crossing[] | undefined; viewFromWorld: Mat4 }>();

/** `bodies` are those of the instances. Undefined if there are too many triangles near each other to compare. */
export function crossingsOf(
  instances: Instance[],
  bodies: PlacedMesh[],
  viewFromWorld: Mat4,
): FeatureEdge[] | undefined {
  const first = known.get(instances) ?? { crossings: findCrossings(bodies), viewFromWorld };
  known.set(instances, first);
  const turn =
    first.viewFromWorld === viewFromWorld ? IDENTITY : multiply(viewFromWorld, invert(first.viewFromWorld) ?? IDENTITY);
  const curvesOf = new Map(bodies.map(({ index, curves }) => [index, curves]));
  return first.crossings?.map(({ faces, ...ends }) => {
    const [from, to] = [transformPoint(turn, ends.from), transformPoint(turn, ends.to)];
    const circle = faces.map(([body, face]) => curvesOf.get(body)?.circleAcross(face, from, to)).find(Boolean);
    return { from, to, kind: 'crease', circle };
  });
}
