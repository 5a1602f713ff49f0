import { type Affine, IDENTITY } from './affine.js';
import { type Box, NOWHERE } from './box.js';
import { Path, VALUES_OF, Verb } from './path.js';

const TURN = 2 * Math.PI;

/** Each function tells where a segment turns back along one axis. Its values for that axis are at `at`, `at + 2` and so on. */
type Include = (value: number) => void;

function includeBezier(values: number[], at: number, isCubic: boolean, include: Include): void {
  const [p0, p1, p2] = [values[at - 2], values[at], values[at + 2]];
  const linear = (isCubic ? 3 : 2) * (p1 - p0);
  const square = (isCubic ? 3 : 1) * (p0 - 2 * p1 + p2);
  const cube = isCubic ? values[at + 4] - p0 + 3 * (p1 - p2) : 0;
  // This form of the roots keeps its precision as the cube vanishes.
  const q = -square - (square < 0 ? -1 : 1) * Math.sqrt(square * square - 3 * cube * linear);
  for (const t of [linear / q, q / (3 * cube)])
    if (t > 0 && t < 1) include(((cube * t + square) * t + linear) * t + p0);
}

function includeArc(values: number[], at: number, start: number, sweep: number, include: Include): void {
  const [centre, u, v] = [values[at], values[at + 2], values[at + 4]];
  for (const side of [1, -1]) {
    const ahead = (Math.atan2(v * side, u * side) - start) * Math.sign(sweep);
    if (ahead - Math.floor(ahead / TURN) * TURN < Math.abs(sweep)) include(centre + side * Math.hypot(u, v));
  }
}

/** The least upright box around a path, once it is transformed. */
export function tightBoxOf(path: Path, transform: Affine = IDENTITY): Box {
  const { verbs, values } = transform === IDENTITY ? path : new Path().append(path, transform);
  if (!verbs.length) return NOWHERE;
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
    const range = [Infinity, -Infinity];
    const include: Include = (value) => {
      range[0] = Math.min(range[0], value);
      range[1] = Math.max(range[1], value);
    };
    for (let i = 0, at = 0; i < verbs.length; at += VALUES_OF[verbs[i++]]) {
      const verb = verbs[i];
      if (verb !== Verb.Close) include(values[at + VALUES_OF[verb] - 2 + axis]);
      if (verb === Verb.Arc) includeArc(values, at + axis, values[at + 6], values[at + 7], include);
      else if (verb === Verb.Cubic || verb === Verb.Quadratic)
        includeBezier(values, at + axis, verb === Verb.Cubic, include);
    }
    return range;
  });
  return { left, top, right, bottom };
}
