// Like holes that are evenly spaced around a centre.
import type { Point } from '../../../geometry/2d/affine.js';
import type { BoltCircle } from './center-lines.js';

const MOST_HOLES = 120;

const distanceOf = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** In degrees, counter-clockwise from the right, in order. */
export function anglesOf({ center, holes }: BoltCircle): number[] {
  return holes
    .map(([x, y]) => ((Math.atan2(center[1] - y, x - center[0]) * 180) / Math.PI + 360.001) % 360)
    .sort((a, b) => a - b);
}

function isEvenlySpaced(circle: BoltCircle): boolean {
  const angles = anglesOf(circle);
  return angles.every((angle, i) => Math.abs(angle - angles[0] - (i * 360) / angles.length) < 0.05);
}

/** How many digits it takes to write a length. */
const digitsOf = (length: number): number => `${Number(length.toFixed(2))}`.length;

/** `hubs` are the centres of the round things in the view. The first `isRound` says that the part's outline is one. */
export function boltCirclesOf(holes: Point[], hubs: Point[], isRound: boolean, tolerance: number): BoltCircle[] {
  if (holes.length < 3 || holes.length > MOST_HOLES) return [];
  const mean: Point = [0, 1].map((k) => holes.reduce((sum, hole) => sum + hole[k], 0) / holes.length) as [
    number,
    number,
  ];
  const circles: BoltCircle[] = [];
  let left = holes;
  for (const center of [...hubs, mean]) {
    for (const hole of left) {
      if (!left.includes(hole)) continue;
      const ring = left.filter((other) => Math.abs(distanceOf(other, center) - distanceOf(hole, center)) < tolerance);
      const circle = {
        center,
        holes: ring,
        radius: ring.reduce((sum, each) => sum + distanceOf(each, center), 0) / ring.length,
      };
      if (ring.length < 3 || !isEvenlySpaced(circle)) continue;
      // The corners of a square lie on a circle too, but are made by their coordinates unless the circle is what was meant.
      const isMeant =
        isRound || (center !== mean && digitsOf(circle.radius * 2) <= digitsOf(distanceOf(hole, center) * Math.SQRT2));
      if (ring.length === 4 && !isMeant) continue;
      circles.push(circle);
      left = left.filter((each) => !ring.includes(each));
    }
  }
  // A few rings among many holes are a coincidence of a grid.
  return circles.every((circle) => circle.holes.length === 4) && left.length > 4 ? [] : circles;
}
