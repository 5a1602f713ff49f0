// The shapes that USD gives by a few numbers. Each is a profile turned about its axis.
import { cosSin } from '../../../../geometry/angle.js';
import type { Surface } from '../../scene-graph/surface.js';
import type { Prim } from '../prim.js';

type Profile = [radius: number, height: number][];

export const SHAPES = ['Cube', 'Sphere', 'Cylinder', 'Cone', 'Capsule', 'Plane'];
const SEGMENTS = 48;

/** A quarter of a circle from the angle `from`, measured up from the equator. */
function quarter(radius: number, from: number, lift: number): Profile {
  return Array.from({ length: SEGMENTS / 4 + 1 }, (_, step) => {
    const [cos, sin] = cosSin(from + (step * 360) / SEGMENTS);
    return [radius * cos, radius * sin + lift];
  });
}

function profileOf(prim: Prim): Profile {
  const isCapsule = prim.type === 'Capsule';
  const radius = prim.number('radius') ?? (isCapsule ? 0.5 : 1);
  const half = (prim.number('height') ?? (isCapsule ? 1 : 2)) / 2;
  if (prim.type === 'Sphere') return [...quarter(radius, -90, 0), ...quarter(radius, 0, 0).slice(1)];
  if (isCapsule) return [...quarter(radius, -90, -half), ...quarter(radius, 0, half)];
  if (prim.type === 'Cone')
    return [
      [0, -half],
      [radius, -half],
      [0, half],
    ];
  return [
    [0, -half],
    [radius, -half],
    [radius, half],
    [0, half],
  ];
}

export function shapeSurface(prim: Prim): Surface {
  const axis = Math.max(0, 'XYZ'.indexOf(prim.text('axis') ?? 'Z'));
  const [isCube, isPlane] = [prim.type === 'Cube', prim.type === 'Plane'];
  const half = (prim.number('size') ?? 2) / 2;
  const [width, length] = ['width', 'length'].map((name) => (isPlane ? (prim.number(name) ?? 2) / 2 : 1));
  const [across, along] = axis === 2 ? [width, length] : [length, width];
  const square = [
    [across, along],
    [-across, along],
    [-across, -along],
    [across, -along],
  ];
  const ring =
    isCube || isPlane ? square : Array.from({ length: SEGMENTS }, (_, step) => cosSin((step * 360) / SEGMENTS));
  const profile: Profile = isPlane
    ? [[1, 0]]
    : isCube
      ? [
          [half, -half],
          [half, half],
        ]
      : profileOf(prim).slice(1, -1);
  const poles = isCube || isPlane ? [] : [profileOf(prim)[0], ...profileOf(prim).slice(-1)];

  const points = [
    ...profile.flatMap(([radius, height]) => ring.map(([u, v]) => [height, u * radius, v * radius])),
    ...poles.map(([, height]) => [height, 0, 0]),
  ];
  const at = (row: number, step: number): number => row * ring.length + (step % ring.length);
  const [top, firstPole] = [profile.length - 1, profile.length * ring.length];
  const faces = profile
    .slice(1)
    .flatMap((_, row) => ring.map((_, i) => [at(row, i), at(row, i + 1), at(row + 1, i + 1), at(row + 1, i)]));
  if (poles.length > 0)
    faces.push(
      ...ring.flatMap((_, i) => [
        [firstPole, at(0, i + 1), at(0, i)],
        [firstPole + 1, at(top, i), at(top, i + 1)],
      ]),
    );
  else
    faces.push(
      ring.map((_, i) => at(top, i)),
      ...(isCube ? [[3, 2, 1, 0]] : []),
    );
  return {
    positions: Float64Array.from(points.flatMap((point) => [0, 1, 2].map((k) => point[(k - axis + 3) % 3]))),
    corners: faces.flat(),
    faceSizes: faces.map((face) => face.length),
  };
}
