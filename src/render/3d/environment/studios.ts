// The named environments: a room that darkens towards its floor, and panels of light. Directions are the camera's, with
// x to the right, y up, and z towards the eye.
import { cached } from '../../../base/cached.js';
import type { Rgb } from '../../../base/color.js';
import { cross, normalize, type Vec3 } from '../../../geometry/3d/vec3.js';
import { Environment } from './environment.js';
import { type Panorama, panoramaOf, type Radiance } from './panorama.js';

/** A rectangle that faces the middle of the room. Its half sizes are in units of its distance. */
interface Panel {
  towards: Vec3;
  width: number;
  height: number;
  color: Rgb;
  /** Of its half size, the part over which its edge fades. */
  softness?: number;
  /** It is a window, with a cross of bars. */
  hasBars?: boolean;
}

interface Room {
  /** The colour at each height, from -1 to 1. */
  walls: [number, Rgb][];
  /** A later one hides an earlier one. */
  panels: Panel[];
}

const grey = (level: number): Rgb => [level, level, level];
const times = ([r, g, b]: Rgb, factor: number): Rgb => [r * factor, g * factor, b * factor];

/** The default's key, fill and rim. The first is the one that casts shadows. */
export const STUDIO_LAMPS: { towards: Vec3; color: Rgb }[] = [
  { towards: [-0.56, 0.64, 0.53], color: [0.94, 0.91, 0.86] },
  { towards: [0.8, -0.05, 0.6], color: [0.12, 0.13, 0.155] },
  { towards: [0.55, 0.5, -0.67], color: [0.34, 0.35, 0.37] },
];
const [KEY, FILL, RIM] = STUDIO_LAMPS;

const ROOMS = {
  studio: {
    walls: [
      [-1, [0.3, 0.29, 0.28]],
      [-0.6, [0.22, 0.215, 0.21]],
      [-0.24, [0.125, 0.125, 0.13]],
      [-0.17, [0.13, 0.13, 0.135]],
      [-0.14, [0.42, 0.43, 0.45]],
      [0.25, [0.6, 0.62, 0.65]],
      [0.7, [0.42, 0.43, 0.46]],
      [1, [0.3, 0.31, 0.33]],
    ],
    panels: [
      // Soft cards where the faces of a box look in the usual views, so that flat metal is never one tone.
      { towards: [-0.22, 0.8, -0.56], width: 0.5, height: 0.5, color: [1.9, 1.85, 1.75], softness: 1 },
      { towards: [-0.82, -0.42, 0.38], width: 0.52, height: 0.6, color: [1.25, 1.2, 1.12], softness: 1 },
      { towards: [0.93, -0.25, -0.2], width: 0.45, height: 0.4, color: [0.75, 0.73, 0.7], softness: 1 },
      { towards: [-0.22, 0.14, 0.96], width: 0.45, height: 0.36, color: [1.3, 1.28, 1.24], softness: 1 },
      { towards: [-0.93, 0.12, 0.35], width: 0.16, height: 0.5, color: grey(0.125) },
      { towards: [0.3, 0.16, 0.95], width: 0.1, height: 0.4, color: grey(0.13) },
      { towards: [0.95, 0.2, -0.1], width: 0.2, height: 0.5, color: grey(0.125) },
      { towards: KEY.towards, width: 0.4, height: 0.33, color: grey(0.14), softness: 0.3 },
      { towards: KEY.towards, width: 0.3, height: 0.24, color: times(KEY.color, 6.2), softness: 0.12 },
      { towards: [0.8, 0.14, 0.58], width: 0.2, height: 0.36, color: times(FILL.color, 11), hasBars: true },
      { towards: RIM.towards, width: 0.45, height: 0.14, color: times(RIM.color, 8) },
      { towards: [-0.85, 0.15, -0.5], width: 0.07, height: 0.6, color: grey(2.6) },
      { towards: [0, 0.9, 0.44], width: 0.35, height: 0.05, color: grey(2.6) },
      { towards: [0, 0.99, 0.14], width: 0.35, height: 0.05, color: grey(2.6) },
      { towards: [-0.2, -0.62, 0.76], width: 0.5, height: 0.2, color: grey(0.55), softness: 0.9 },
    ],
  },
  neutral: {
    walls: [
      [-1, grey(0.5)],
      [-0.2, grey(0.4)],
      [0, grey(0.62)],
      [1, grey(0.8)],
    ],
    panels: [
      [-1, 0.5, 1] as Vec3,
      [1, 0.35, 0.8] as Vec3,
      [1, 0.5, -1] as Vec3,
      [-1, 0.35, -0.8] as Vec3,
      [0, 1, 0.1] as Vec3,
    ].map((towards): Panel => ({ towards, width: 0.25, height: 0.22, color: grey(4.5), softness: 0.4 })),
  },
  dramatic: {
    walls: [
      [-1, grey(0.05)],
      [0, grey(0.02)],
      [1, grey(0.07)],
    ],
    panels: [
      { towards: [-0.7, 0.55, 0.45], width: 0.3, height: 0.42, color: [8, 7.7, 7.2], softness: 0.25 },
      { towards: [0.85, 0.15, -0.5], width: 0.07, height: 0.9, color: [7, 8, 10] },
      { towards: [0.7, 0, 0.7], width: 0.04, height: 0.7, color: grey(2.5) },
    ],
  },
  daylight: {
    walls: [
      [-1, [0.3, 0.27, 0.22]],
      [-0.2, [0.2, 0.22, 0.15]],
      [-0.17, [0.95, 0.98, 1]],
      [0.2, [0.5, 0.68, 1]],
      [1, [0.22, 0.4, 0.9]],
    ],
    panels: [
      { towards: [0.7, 0.3, 0.6], width: 0.5, height: 0.13, color: grey(1.4), softness: 0.9 },
      { towards: [-0.6, 0.25, -0.7], width: 0.7, height: 0.16, color: grey(1.3), softness: 0.9 },
      { towards: [-0.5, 0.68, 0.53], width: 0.1, height: 0.1, color: [110, 100, 82], softness: 0.7 },
    ],
  },
  sunset: {
    walls: [
      [-1, [0.12, 0.09, 0.08]],
      [-0.2, [0.08, 0.06, 0.06]],
      [-0.17, [1.3, 0.6, 0.25]],
      [0.15, [0.65, 0.42, 0.45]],
      [1, [0.18, 0.24, 0.5]],
    ],
    panels: [{ towards: [-0.8, 0.08, 0.6], width: 0.14, height: 0.14, color: [65, 36, 14], softness: 0.9 }],
  },
  white: {
    walls: [
      [-1, grey(1)],
      [1, grey(1)],
    ],
    panels: [],
  },
} satisfies Record<string, Room>;

export type StudioName = keyof typeof ROOMS;
export const STUDIO_NAMES = Object.keys(ROOMS) as StudioName[];

const BAR = 0.07;
/** The sharpest edge is still a texel or two wide. */
const LEAST_FADE = 0.012;

function ramp(value: number): number {
  const t = Math.min(1, Math.max(0, value));
  return t * t * (3 - 2 * t);
}

function radianceIn({ walls, panels }: Room): Radiance {
  const placed = panels.map(({ towards, width, height, color, softness = 0, hasBars }) => {
    const axis = normalize(towards);
    const right = normalize(cross([0, 1, 0], axis));
    const least = 1 / Math.hypot(1, width, height);
    return {
      axis,
      right,
      up: cross(axis, right),
      width,
      height,
      color,
      hasBars,
      least,
      fade: Math.max(LEAST_FADE, softness * Math.min(width, height)),
    };
  });
  return (x, y, z, weight, to, at) => {
    let band = 1;
    while (band < walls.length - 1 && walls[band][0] < y) band++;
    const below = walls[band - 1][1];
    const above = walls[band][1];
    const t = (y - walls[band - 1][0]) / (walls[band][0] - walls[band - 1][0]);
    let red = below[0] + (above[0] - below[0]) * t;
    let green = below[1] + (above[1] - below[1]) * t;
    let blue = below[2] + (above[2] - below[2]) * t;
    for (const { axis, right, up, width, height, color, hasBars, least, fade } of placed) {
      const depth = x * axis[0] + y * axis[1] + z * axis[2];
      if (depth < least) continue;
      const u = Math.abs(x * right[0] + y * right[1] + z * right[2]) / depth;
      const v = Math.abs(x * up[0] + y * up[1] + z * up[2]) / depth;
      const bars = hasBars ? ramp((Math.min(u, v) - BAR * width) / LEAST_FADE + 0.5) : 1;
      const share = ramp((width - u) / fade) * ramp((height - v) / fade) * bars;
      red += (color[0] - red) * share;
      green += (color[1] - green) * share;
      blue += (color[2] - blue) * share;
    }
    to[at] += red * weight;
    to[at + 1] += green * weight;
    to[at + 2] += blue * weight;
  };
}

const made = new Map<StudioName, Environment>();

export function studioNamed(name: StudioName): Environment {
  return cached(made, name, () => {
    const [radiance, panoramas] = [radianceIn(ROOMS[name]), new Map<number, Panorama>()];
    const widthFor = (wanted: number): number => (wanted > 128 ? 256 : 128);
    return new Environment(
      (wanted) => cached(panoramas, widthFor(wanted), () => panoramaOf(radiance, widthFor(wanted))),
      true,
      radiance,
    );
  });
}
