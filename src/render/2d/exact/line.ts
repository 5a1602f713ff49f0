import type { Point } from '../../../geometry/2d/affine.js';
import { type Box, EVERYWHERE } from '../../../geometry/2d/box.js';

/** `step` counts from the line's start; `decision` is the value that picks the pixel after this one. */
export type LinePlot = (x: number, y: number, step: number, decision: number) => void;

/**
 * Bresenham's line between whole pixels, both ends drawn. It always runs towards the larger major coordinate, so either
 * direction gives the same pixels, and it starts where it enters `box` with the error it would have had by then.
 */
export function bresenham(from: Point, to: Point, plot: LinePlot, box: Box = EVERYWHERE): void {
  const major = Math.abs(to[0] - from[0]) >= Math.abs(to[1] - from[1]) ? 0 : 1;
  const isReversed = to[major] < from[major];
  const [start, end] = isReversed ? [to, from] : [from, to];
  const run = end[major] - start[major];
  const rise = Math.abs(end[1 - major] - start[1 - major]);
  const sideways = Math.sign(end[1 - major] - start[1 - major]);
  const first = Math.max(0, (major ? box.top : box.left) - start[major]);
  const last = Math.min(run, (major ? box.bottom : box.right) - 1 - start[major]);
  if (first > last) return;

  let minor = start[1 - major];
  let decision = 2 * rise - run;
  if (first > 0) {
    // The products pass 2^53 on lines from far away.
    const [twiceRise, twiceRun] = [2n * BigInt(rise), 2n * BigInt(run)];
    const climbed = (twiceRise * BigInt(first) + BigInt(run) - 1n) / twiceRun;
    minor += sideways * Number(climbed);
    decision += Number(twiceRise * BigInt(first) - twiceRun * climbed);
  }
  for (let i = first; i <= last; i++) {
    const along = start[major] + i;
    plot(major ? minor : along, major ? along : minor, isReversed ? run - i : i, decision);
    if (decision > 0) {
      minor += sideways;
      decision -= 2 * run;
    }
    decision += 2 * rise;
  }
}
