// Guesses which of its six axis directions a model stands along, from signs that made things and creatures share.
import type { Up } from '../../../../schemas/objects.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { type Bounds, centerOf, sizeOf } from '../../../geometry/3d/bounds.js';
import { add, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import type { Instance } from '../../../render/3d/world.js';
import { boundsOf } from '../../../render/3d/world.js';
import { type SurfaceSample, sampleSurface } from './surface-samples.js';

/** Each runs from 0 to 1, or from -1 where it can also speak against. */
interface Signs {
  /** How much of the surface lies flat on the ground. */
  flatBase: number;
  /** How far it can be tipped before it falls. */
  stability: number;
  /** How widely what touches the ground is spread, as feet and wheels are. */
  stance: number;
  /** Things mirror left to right, and seldom top to bottom. */
  symmetry: number;
  /** Modellers stand their work on the plane through the origin. */
  onOrigin: number;
}

const WEIGHTS: Signs = { flatBase: 1.2, stability: 0.6, stance: 0.8, symmetry: 2, onOrigin: 1 };
/** Nearly every program has y or z up. */
const PRIORS: Record<Up, number> = { y: 0, z: 0, x: -1.3, '-y': -1.3, '-z': -1.3, '-x': -1.8 };
/** What the axis that is usual for the format has over the other. */
const USUAL_LEAD = 0.3;

const SAMPLES = 12_000;
const CELLS = 20;
/** As shares of the height: what lies flat on the ground, and what touches it. */
const [FLAT, TOUCHING] = [0.005, 0.03];
const BEARINGS = Array.from(
  { length: 16 },
  (_, i): Point => [Math.cos((i * Math.PI) / 8), Math.sin((i * Math.PI) / 8)],
);

/** How much of the surface falls on itself when it is mirrored along an axis. */
function symmetryOf(samples: SurfaceSample[], bounds: Bounds, axis: number): number {
  const [middle, size] = [centerOf(bounds), sizeOf(bounds)];
  const cellOf = (position: Vec3, mirrored: number): number =>
    position.reduce((cell, value, k) => {
      const share = ((value - middle[k]) / (size[k] || 1)) * (k === mirrored ? -1 : 1) + 0.5;
      return cell * CELLS + Math.max(0, Math.min(CELLS - 1, Math.floor(share * CELLS)));
    }, 0);
  const taken = new Uint8Array(CELLS ** 3);
  for (const { position } of samples) taken[cellOf(position, -1)] = 1;
  return samples.filter(({ position }) => taken[cellOf(position, axis)]).length / samples.length;
}

/** For each bearing, how far the points reach from `centre`, seen along an axis. */
function reachOf(points: Vec3[], centre: Vec3, axis: number): number[] {
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  return BEARINGS.map(([cos, sin]) =>
    points.reduce((most, p) => Math.max(most, (p[u] - centre[u]) * cos + (p[v] - centre[v]) * sin), -Infinity),
  );
}

const leastWidthOf = (reach: number[]): number =>
  Math.max(0, Math.min(...reach.map((own, i) => own + reach[(i + reach.length / 2) % reach.length])));

function signsOf(instances: Instance[]): Record<Up, Signs> {
  const bounds = boundsOf(instances);
  const { samples, corners } = sampleSurface(instances, SAMPLES);
  const centre = times(
    samples.reduce<Vec3>((sum, { position }) => add(sum, position), [0, 0, 0]),
    1 / samples.length,
  );
  const symmetries = [0, 1, 2].map((axis) => symmetryOf(samples, bounds, axis) ** 2);
  const signsAlong = (up: Up): Signs => {
    const axis = 'xyz'.indexOf(up.slice(-1));
    const ground = (up[0] === '-' ? bounds.max : bounds.min)[axis];
    const height = sizeOf(bounds)[axis];
    const heightOf = (point: Vec3): number => Math.abs(point[axis] - ground);
    const flat = samples.filter(
      ({ position, normal }) => heightOf(position) <= height * FLAT && Math.abs(normal[axis]) > 0.99,
    );
    const support = reachOf(
      corners.filter((corner) => heightOf(corner) <= height * TOUCHING),
      centre,
      axis,
    );
    const outline = reachOf(
      samples.map(({ position }) => position),
      centre,
      axis,
    );
    const tipping = Math.atan2(Math.min(...support), heightOf(centre));
    const flatBase = Math.min(1, Math.sqrt((flat.length / samples.length) * 8));
    const symmetry = (symmetries[(axis + 1) % 3] + symmetries[(axis + 2) % 3]) / 2 - symmetries[axis];
    return {
      flatBase,
      stability: Math.max(-0.5, Math.tanh(tipping * 5)),
      stance: Math.min(1, leastWidthOf(support) / leastWidthOf(outline) || 0),
      // A plate does lie with its mirror plane level.
      symmetry: symmetry < 0 ? symmetry * (1 - flatBase) : symmetry,
      onOrigin: Number(Math.abs(ground) <= height * 0.02),
    };
  };
  return Object.fromEntries(Object.keys(PRIORS).map((up) => [up, signsAlong(up as Up)])) as Record<Up, Signs>;
}

/** `usual` is the axis that the format's files mostly have up. */
export function likelyUp(instances: Instance[], usual: Up): Up {
  const scores = Object.entries(signsOf(instances)).map(([up, signs]) => {
    const evidence = Object.entries(WEIGHTS).reduce(
      (sum, [name, weight]) => sum + weight * signs[name as keyof Signs],
      0,
    );
    return { up: up as Up, score: evidence + PRIORS[up as Up] + (up === usual ? USUAL_LEAD : 0) };
  });
  return scores.reduce((best, own) => (own.score > best.score ? own : best), { up: usual, score: -Infinity }).up;
}
