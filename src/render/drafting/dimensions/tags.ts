// The names beside the holes of a table, and the axes that it measures along.
import type { Point } from '../../../geometry/2d/affine.js';
import { type Box, boxAround, inflate, overlaps } from '../../../geometry/2d/box.js';
import { cosSin } from '../../../geometry/angle.js';
import { type Sketch, step } from '../sketch.js';
import type { ViewPlan } from './plan.js';

const SIZE = 2.6;
const AXIS_LENGTH = 12;

export function drawTags(sketch: Sketch, { tags, origin }: ViewPlan, scale: number, outline: Box): void {
  const holes = tags.map(({ center, radius }) =>
    inflate(boxAround([step([0, 0], center, scale)]), radius * scale * 0.8),
  );
  for (const { text, center, radius } of tags) {
    const places = [-45, -135, 45, 135].map((angle): Point => {
      const [x, y] = step(step([0, 0], center, scale), cosSin(angle), radius * scale + 0.3);
      const [dx, dy] = cosSin(angle).map(Math.sign);
      return [x + dx * (sketch.measure(text, SIZE) / 2 + 0.2), y + dy * SIZE * 0.5];
    });
    const isFree = (place: Point): boolean => {
      const box = sketch.boxOf(text, place, { size: SIZE });
      return sketch.isClear(box) && !holes.some((hole) => overlaps(hole, box));
    };
    // Where holes crowd, one with no room for its name is still found by its coordinates.
    const place = places.find(isFree);
    if (place) sketch.write(text, place, { size: SIZE });
  }
  if (!origin) return;
  const [x, y] = step([0, 0], origin, scale);
  sketch.circle('dimension', [x, y], 1.2);
  // The arrows lie along the axes, but beyond the part.
  for (const [name, start, way] of [
    ['X', [outline.right + 3, y], [1, 0]],
    ['Y', [x, outline.top - 3], [0, -1]],
  ] as const) {
    const tip = step(start, way, AXIS_LENGTH - 3);
    sketch.line('dimension', start, tip);
    sketch.arrow('dimension', tip, [-way[0], -way[1]]);
    const places = [step(tip, way, 2.5), ...[3, -3].map((side) => step(tip, [way[1], way[0]], side))];
    sketch.write(name, places.find((place) => sketch.isClear(sketch.boxOf(name, place))) ?? places[0]);
  }
}
