import { Curve } from './curve.js';
import { type Path, VALUES_OF, Verb } from './path.js';

/** A vertex of a path, with the headings in radians by which the path reaches and leaves it. */
export interface PathVertex {
  x: number;
  y: number;
  arriving?: number;
  leaving?: number;
}

const curve = new Curve();

function headingAt(t: number): number {
  curve.seek(t);
  // Where a control point lies on an end the velocity vanishes, so look just inside.
  if (Math.hypot(curve.dx, curve.dy) <= curve.bend * 1e-9) curve.seek(t ? 1 - 1e-5 : 1e-5);
  return Math.atan2(curve.dy, curve.dx);
}

/** With `asInSvg`, a segment of no length has its vertex too, and the ends of a closed contour are corners. */
export function verticesOf({ verbs, values }: Path, asInSvg = false): PathVertex[] {
  const vertices: PathVertex[] = [];
  let start: PathVertex = { x: 0, y: 0 };
  let at = 0;
  for (const verb of verbs) {
    const end = at + VALUES_OF[verb];
    const next: PathVertex =
      verb === Verb.Close ? { x: start.x, y: start.y } : { x: values[end - 2], y: values[end - 1] };
    const last = vertices[vertices.length - 1];
    if (verb === Verb.Move) start = next;
    else if (verb === Verb.Line || verb === Verb.Close) {
      const isStill = next.x === last.x && next.y === last.y;
      if (isStill && !asInSvg) {
        at = end;
        continue;
      }
      last.leaving = next.arriving = isStill ? last.arriving : Math.atan2(next.y - last.y, next.x - last.x);
      if (asInSvg && verb === Verb.Close) [start.arriving, next.leaving] = [next.arriving, start.leaving];
    } else {
      curve.load(verb, values, at);
      [last.leaving, next.arriving] = [headingAt(0), headingAt(1)];
    }
    vertices.push(next);
    at = end;
  }
  return vertices;
}

/** Halfway between the way in and the way out. */
export function headingOf({ arriving, leaving }: PathVertex): number {
  if (arriving === undefined || leaving === undefined) return arriving ?? leaving ?? 0;
  return Math.atan2(Math.sin(arriving) + Math.sin(leaving), Math.cos(arriving) + Math.cos(leaving));
}
