import { IDENTITY } from './affine.js';
import { Path, VALUES_OF, Verb } from './path.js';

/** As a share of the distance between a curve's ends. */
const SHORTEST_HANDLE = 1e-3;

/**
 * Editors leave control points a hair from the ends that they were meant to lie on. The curve then hooks round there,
 * and an exact stroke shows a knob that browsers do not. This moves them onto the ends, in a copy if there are any.
 */
export function withoutStrayHandles(path: Path): Path {
  const { verbs, values } = path;
  const distance = (a: number, b: number): number =>
    Math.abs(values[a] - values[b]) + Math.abs(values[a + 1] - values[b + 1]);
  let copy: Path | undefined;
  for (let i = 0, at = 0; i < verbs.length; at += VALUES_OF[verbs[i++]]) {
    for (let side = 0; side < 2 && verbs[i] === Verb.Cubic; side++) {
      const handle = at + side * 2;
      const end = side ? at + 4 : at - 2;
      const length = distance(handle, end);
      if (!length || length > distance(at - 2, at + 4) * SHORTEST_HANDLE) continue;
      copy ??= new Path().append(path, IDENTITY);
      copy.values[handle] = values[end];
      copy.values[handle + 1] = values[end + 1];
    }
  }
  return copy ?? path;
}
