// An upright box whose corners are quarters of ellipses: a rectangle, a pill or an ellipse.
import type { Affine, Point } from './affine.js';
import { type Box, boxAround, transformBox } from './box.js';
import { type Path, VALUES_OF, Verb } from './path.js';

export interface RoundedBox extends Box {
  /** In x and y, clockwise from the top left. */
  radii: Point[];
}

const QUARTER = Math.PI / 2;
const MOST_VERBS = 10;
/** In pixels. */
const SLACK = 0.1;

/** The path, once it is transformed, if it is one as `Path` makes them. */
export function roundedBoxOf({ verbs, values }: Path, m: Affine): RoundedBox | undefined {
  const isUpright = !m[1] && !m[2] && m[0] > 0 && m[3] > 0;
  if (!isUpright || verbs.length > MOST_VERBS || verbs.lastIndexOf(Verb.Move) || verbs.at(-1) !== Verb.Close)
    return undefined;
  const radii: Point[] = Array(4).fill([0, 0]);
  const points: Point[] = [];
  let at = 0;
  for (const verb of verbs.slice(0, -1)) {
    at += VALUES_OF[verb];
    const [x, y] = values.slice(at - 2, at);
    const [lastX, lastY] = points.at(-1) ?? [x, y];
    if (verb === Verb.Arc) {
      const [rx, skewY, skewX, ry, start, sweep] = values.slice(at - 8, at - 2);
      if (skewX || skewY || !(rx > 0 && ry > 0) || sweep !== QUARTER || ![0, 1, 2, 3].includes(start / QUARTER))
        return undefined;
      radii[(start / QUARTER + 2) % 4] = [rx * m[0], ry * m[3]];
    } else if (verb > Verb.Line || (x !== lastX && y !== lastY)) return undefined;
    points.push([x, y]);
  }
  const own = boxAround(points);
  const box = transformBox(m, own);
  const area = points.reduce((sum, [x, y], i) => {
    const [nextX, nextY] = points[(i + 1) % points.length];
    return sum + ((x + nextX) / 2 - own.left) * (nextY - y) * m[0] * m[3];
  }, 0);
  // Only a contour that goes once round the box, along its sides, has all of its area.
  const whole = radii.reduce((rest, [rx, ry]) => rest - (rx * ry) / 2, (box.right - box.left) * (box.bottom - box.top));
  const isOnSides = points.every(([x, y]) => x === own.left || x === own.right || y === own.top || y === own.bottom);
  return isOnSides && whole > 0 && Math.abs(Math.abs(area) - whole) < 1e-3 ? { ...box, radii } : undefined;
}

/** How far a corner cuts into a row that lies `depth` from the top or the bottom. */
const insetOf = ([rx, ry]: Point, depth: number): number =>
  depth < ry ? rx * (1 - Math.sqrt(Math.max(0, 1 - (1 - depth / ry) ** 2))) : 0;

function rowOf({ left, top, right, bottom, radii }: RoundedBox, y: number): Point {
  return [
    left + insetOf(radii[0], y - top) + insetOf(radii[3], bottom - y),
    right - insetOf(radii[1], y - top) - insetOf(radii[2], bottom - y),
  ];
}

export function holds(box: RoundedBox, [x, y]: Point): boolean {
  const inward = Math.sign((box.top + box.bottom) / 2 - y) * SLACK;
  const [left, right] = rowOf(box, y + inward);
  return y + inward >= box.top && y + inward <= box.bottom && x >= left - SLACK && x <= right + SLACK;
}

/** Rectangles, one above another, with the area of the box. Along a corner, they are at most `step` apart. */
export function stripsOf(box: RoundedBox, step: number): Box[] {
  const cuts = box.radii.flatMap(([rx, ry], corner) => {
    const count = ry && Math.max(3, Math.ceil((QUARTER * Math.max(rx, ry)) / step));
    const depths = Array.from({ length: count }, (_, i) => ry * (1 - Math.cos((QUARTER * (i + 1)) / count)));
    return depths.map((depth) => (corner < 2 ? box.top + depth : box.bottom - depth));
  });
  const ys = [...new Set([box.top, ...cuts, box.bottom])].sort((a, b) => a - b);
  return ys.slice(1).map((bottom, i) => {
    // Two-point Gauss quadrature.
    const [upper, lower] = [0.2113, 0.7887].map((share) => rowOf(box, ys[i] + (bottom - ys[i]) * share));
    return { left: (upper[0] + lower[0]) / 2, top: ys[i], right: (upper[1] + lower[1]) / 2, bottom };
  });
}
