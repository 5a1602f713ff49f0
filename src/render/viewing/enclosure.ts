// A room or a sky dome around a model hides it from a camera that frames everything. This finds one, and opens it.
import { type Bounds, centerOf, cornersOf, joinBounds, radiusOf, sizeOf } from '../../geometry/3d/bounds.js';
import { IDENTITY, invert, transformDirection, transformPoint } from '../../geometry/3d/mat4.js';
import { type Mesh, primitiveCount } from '../../geometry/3d/mesh.js';
import { cross, dot, lerp, subtract, type Vec3, vec3At } from '../../geometry/3d/vec3.js';
import type { InstanceSet } from '../3d/instance-set.js';
import type { Instance } from '../3d/world.js';

export interface Enclosure {
  /** A `dome` is far larger than what it holds, and a `room` has walls of no thickness. A `case` may be the subject. */
  kind: 'dome' | 'room' | 'case';
  /** The parts that are not the subject: all of a dome and its ground, or the walls of a room. */
  shell: Instance[];
  /** The same, facing inwards, so that only the far side is drawn. */
  opened: Instance[];
}

export const ENCLOSURE_WARNINGS: Record<Enclosure['kind'], string> = {
  dome: 'A sky dome or a large room surrounds the model, which is framed from inside it. Give a camera to see the whole.',
  room: 'A room hides the rest of the model, so its near walls are left out. Give a camera to keep them.',
  case: 'A case, a dome or a room with solid walls hides the rest of the model. Give a section, or a camera inside it.',
};

/** A part of the shell spans this share of the whole along two axes. */
const SPAN = 0.8;
/** How many times larger than its contents a dome is at least, and when that alone shows it to be one. */
const [DOME_RATIO, SURE_RATIO] = [4, 10];
const MOST_TRIANGLES = { dome: 200_000, room: 20_000 };
/** Up, and four ways around, none of them along an edge of anything upright. */
const WAYS_OUT: Vec3[] = [
  [0.53, 0.42, 0.74],
  [-0.75, 0.41, 0.52],
  [-0.51, 0.43, -0.74],
  [0.73, 0.44, -0.54],
  [0.07, 0.99, 0.11],
];
/** Of the lines of sight, so many may find a window. */
const MOST_OPEN = 4;

const trianglesIn = (parts: Instance[]): number => parts.reduce((sum, { mesh }) => sum + primitiveCount(mesh), 0);
const cornerOf = ({ positions, indices }: Mesh, corner: number): Vec3 => vec3At(positions, indices?.[corner] ?? corner);

/** For each face that a ray crosses, whether it is drawn for an eye at the ray's far end. */
function crossings({ mesh, material, worldFromMesh }: Instance, from: Vec3, way: Vec3): boolean[] {
  const meshFromWorld = invert(worldFromMesh);
  if (!meshFromWorld || material.alphaMode === 'blend' || material.transmission) return [];
  const [start, heading] = [transformPoint(meshFromWorld, from), transformDirection(meshFromWorld, way)];
  const found: boolean[] = [];
  for (let corner = 0; corner < primitiveCount(mesh) * 3; corner += 3) {
    const a = subtract(cornerOf(mesh, corner), start);
    const b = subtract(cornerOf(mesh, corner + 1), start);
    const c = subtract(cornerOf(mesh, corner + 2), start);
    const side = dot(cross(a, b), heading);
    const across = cross(b, c);
    if (side * dot(across, heading) > 0 && side * dot(cross(c, a), heading) > 0 && side * dot(across, a) > 0)
      found.push(side > 0 || material.doubleSided);
  }
  return found;
}

/** For each triangle, whether its front is turned away from a point of the world. */
function facesAwayFrom({ mesh, worldFromMesh }: Instance, point: Vec3): boolean[] {
  const inside = transformPoint(invert(worldFromMesh) ?? IDENTITY, point);
  return Array.from({ length: primitiveCount(mesh) }, (_, triangle) => {
    const [a, b, c] = [0, 1, 2].map((k) => subtract(cornerOf(mesh, triangle * 3 + k), inside));
    return dot(cross(a, b), c) > 0;
  });
}

/** A large shell may as well be a statue with something forgotten inside it. */
function kindOfLarge(
  walls: Instance[],
  middle: Vec3,
  ratio: number,
  isPlainerThanContents: boolean,
): Enclosure['kind'] | undefined {
  if (isPlainerThanContents) return 'dome';
  const glows = walls.every(({ material }) => material.shading === 'unlit' || material.emissive.some(Boolean));
  const faces = walls.flatMap((wall) => facesAwayFrom(wall, middle));
  const outward = faces.filter(Boolean).length / faces.length;
  if (outward > 0.1 && outward < 0.9) return undefined;
  return outward <= 0.1 || glows || ratio >= SURE_RATIO ? 'dome' : 'case';
}

function facingInwards(instance: Instance, middle: Vec3): Instance {
  const { mesh, material, worldFromMesh } = instance;
  const indices = Uint32Array.from(
    { length: primitiveCount(mesh) * 3 },
    (_, corner) => mesh.indices?.[corner] ?? corner,
  );
  for (const [triangle, isAway] of facesAwayFrom(instance, middle).entries())
    if (isAway) indices.subarray(triangle * 3, triangle * 3 + 3).reverse();
  return { mesh: { ...mesh, indices }, material: { ...material, doubleSided: false }, worldFromMesh };
}

export function enclosureOf({ instances, boxes, bounds }: InstanceSet): Enclosure | undefined {
  const whole = sizeOf(bounds);
  const spans = (box: Bounds): boolean => sizeOf(box).filter((side, k) => side >= whole[k] * SPAN).length >= 2;
  const isOuter = instances.map(({ mesh }, i) => mesh.kind === 'triangles' && spans(boxes[i]));
  const outer = instances.filter((_, i) => isOuter[i]);
  if (!outer.length || outer.length === instances.length) return undefined;
  const contents = boxes.filter((_, i) => !isOuter[i]).reduce(joinBounds);
  const around = boxes.filter((_, i) => isOuter[i]).reduce(joinBounds);
  // What stands out of the shell, or is only drawn on it, can be seen.
  const standsOut = sizeOf(around).some((side, k) => side < whole[k] * 0.9999);
  if (standsOut || instances.every(({ mesh }, i) => isOuter[i] || mesh.kind !== 'triangles')) return undefined;
  const ratio = radiusOf(bounds) / radiusOf(contents);
  const isDome = ratio >= DOME_RATIO;
  // The outside of a product has as much detail as its inside, and walls have far less.
  const most = isDome ? MOST_TRIANGLES.dome : Math.min(MOST_TRIANGLES.room, trianglesIn(instances) / 3);
  if (trianglesIn(outer) > most) return undefined;
  const middle = centerOf(contents);
  const walls = new Set<Instance>();
  let [open, hidden, layered] = [0, 0, 0];
  for (const corner of cornersOf(contents)) {
    for (const way of WAYS_OUT) {
      const crossed = outer.map((part) => crossings(part, lerp(corner, middle, 0.1), way));
      const faces = crossed.flat();
      if (!faces.length && ++open > MOST_OPEN) return undefined;
      for (const [i, own] of crossed.entries()) if (own.length) walls.add(outer[i]);
      hidden += Number(faces.includes(true));
      layered += Number(faces.length > 1);
    }
  }
  const half = WAYS_OUT.length * 4;
  if (!isDome && hidden < half) return undefined;
  const isPlainer = trianglesIn(outer) <= trianglesIn(instances) / 2;
  const kind =
    layered > half
      ? isPlainer
        ? 'case'
        : undefined
      : isDome
        ? kindOfLarge([...walls], middle, ratio, isPlainer)
        : 'room';
  if (!kind) return undefined;
  const shell = kind === 'dome' ? outer : kind === 'room' ? [...walls] : [];
  return { kind, shell, opened: shell.map((part) => (walls.has(part) ? facingInwards(part, middle) : part)) };
}
