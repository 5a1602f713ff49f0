// A drawing has many thousands of small paths, so these work without flattening them. They have no quadratic curves.
import type { Point } from '../../geometry/2d/affine.js';
import { type Box, NOWHERE } from '../../geometry/2d/box.js';
import { Path, VALUES_OF, Verb } from '../../geometry/2d/path.js';
import { TURN } from '../dxf-file/outlines.js';

/** Calls `include` with the values between its ends at which one coordinate of a curve turns back. */
function turningValues(verb: Verb, values: number[], at: number, axis: number, include: (value: number) => void): void {
  if (verb === Verb.Arc) {
    const [center, u, v] = [values[at + axis], values[at + 2 + axis], values[at + 4 + axis]];
    const [sweep, peak] = [values[at + 7], Math.atan2(v, u)];
    const start = values[at + 6] + Math.min(sweep, 0);
    for (const side of [1, -1]) {
      const into = (((peak + (side < 0 ? Math.PI : 0) - start) % TURN) + TURN) % TURN;
      if (into <= Math.abs(sweep)) include(center + side * Math.hypot(u, v));
    }
    return;
  }
  const first = values[at - 2 + axis];
  const [p, q, r] = [0, 2, 4].map((offset) => values[at + offset + axis] - first);
  const [a, b] = [r + 3 * (p - q), q - 2 * p];
  const root = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - a * p));
  for (const t of [root / a, p / root]) if (t > 0 && t < 1) include(first + t * (3 * p + t * (3 * b + t * a)));
}

export function extentsOf({ verbs, values }: Path): Box {
  const box = { ...NOWHERE };
  const includeX = (x: number): void => {
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
  };
  const includeY = (y: number): void => {
    box.top = Math.min(box.top, y);
    box.bottom = Math.max(box.bottom, y);
  };
  let at = 0;
  for (const verb of verbs) {
    if (verb === Verb.Close) continue;
    if (verb === Verb.Arc || verb === Verb.Cubic) {
      turningValues(verb, values, at, 0, includeX);
      turningValues(verb, values, at, 1, includeY);
    }
    at += VALUES_OF[verb];
    includeX(values[at - 2]);
    includeY(values[at - 1]);
  }
  return box;
}

/** Exact for lines and circular arcs. */
export function roughLengthOf({ verbs, values }: Path): number {
  const between = (i: number, k: number): number => Math.hypot(values[k] - values[i], values[k + 1] - values[i + 1]);
  let [length, at, start] = [0, 0, 0];
  for (const verb of verbs) {
    if (verb === Verb.Move) start = at;
    else if (verb === Verb.Arc)
      length += (Math.abs(values[at + 7]) * Math.hypot(...values.slice(at + 2, at + 6))) / Math.SQRT2;
    else if (verb === Verb.Cubic)
      length += (between(at - 2, at + 4) + between(at - 2, at) + between(at, at + 2) + between(at + 2, at + 4)) / 2;
    else length += between(at - 2, verb === Verb.Close ? start : at);
    at += VALUES_OF[verb];
  }
  return length;
}

export const startOf = ({ values }: Path): Point => [values[0], values[1]];
export const endOf = ({ values }: Path): Point => [values[values.length - 2], values[values.length - 1]];

/** Of a path with one open contour. */
export function reversed({ verbs, values }: Path): Path {
  let at = values.length;
  const path = new Path().moveTo(values[at - 2], values[at - 1]);
  for (const verb of verbs.slice(1).reverse()) {
    at -= VALUES_OF[verb];
    const [x, y, a, b, c, d, e, f, start, sweep] = values.slice(at - 2, at + 8);
    if (verb === Verb.Line) path.lineTo(x, y);
    else if (verb === Verb.Cubic) path.cubicTo(c, d, a, b, x, y);
    else if (verb === Verb.Arc) path.arcTo([a, b], [c, d], [e, f], start + sweep, -sweep, x, y);
  }
  return path;
}
