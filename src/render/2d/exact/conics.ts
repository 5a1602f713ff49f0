// The midpoint circle and ellipse. Each gives one quadrant, from (0, ry) to (rx, 0), which `mirrorQuadrant` completes.
import type { Point } from '../../../geometry/2d/affine.js';

/** Sees each pixel with the decision value that picks the next. */
export type ConicStep = (x: number, y: number, decision: number, region: number) => void;

export function midpointCircle(radius: number, onStep?: ConicStep): Point[] {
  const octant: Point[] = [];
  let decision = 1 - radius;
  let east = 3;
  let southEast = 5 - 2 * radius;
  for (let x = 0, y = radius; x <= y; x++) {
    octant.push([x, y]);
    onStep?.(x, y, decision, 1);
    if (decision < 0) {
      decision += east;
      southEast += 2;
    } else {
      decision += southEast;
      southEast += 4;
      y--;
    }
    east += 2;
  }
  return quadrantOf(octant);
}

export function quadrantOf(octant: Point[]): Point[] {
  const mirrored = octant.filter(([x, y]) => x !== y).map(([x, y]): Point => [y, x]);
  return octant.concat(mirrored.reverse());
}

export function midpointEllipse(rx: number, ry: number, onStep?: ConicStep): Point[] {
  const [a2, b2] = [rx * rx, ry * ry];
  const implicit = (x: number, y: number): number => b2 * x * x + a2 * y * y - a2 * b2;
  const quadrant: Point[] = [];
  let [x, y] = [0, ry];
  const plot = (decision: number, region: number): void => {
    quadrant.push([x, y]);
    onStep?.(x, y, decision, region);
  };
  // Region 1: the slope is shallower than -1, so x always steps. At the tip of a thin ellipse even one step is too far.
  for (let decision = implicit(1, ry - 0.5); b2 * x < a2 * y && implicit(x + 0.5, y - 1) <= 0; ) {
    plot(decision, 1);
    x++;
    if (decision >= 0) decision -= 2 * a2 * --y;
    decision += b2 * (2 * x + 1);
  }
  // Region 2: y always steps.
  for (let decision = implicit(x + 0.5, y - 1); y > 0; ) {
    plot(decision, 2);
    y--;
    if (decision <= 0 && x < rx) decision += 2 * b2 * ++x;
    decision += a2 * (1 - 2 * y);
  }
  // A flat ellipse meets its axis early, and runs along it to the tip.
  for (; x <= rx; x++) plot(implicit(x + 0.5, -1), 2);
  return quadrant;
}

/** Plots the whole outline in order, from +x towards +y, with no pixel twice. */
export function mirrorQuadrant(quadrant: readonly Point[], plot: (x: number, y: number) => void): void {
  const backwards = quadrant.toReversed();
  for (const [x, y] of backwards) plot(x, y);
  for (const [x, y] of quadrant) if (x) plot(-x, y);
  for (const [x, y] of backwards) if (y) plot(0 - x, -y);
  for (const [x, y] of quadrant) if (x && y) plot(x, -y);
}
