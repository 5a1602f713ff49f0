// Outside dot, Graphviz needs a triangulation library to part curved edges that share both ends. This build has none,
// and gives them all one course, so they are bowed apart here.
import { type EdgeEnd, endsOf } from './edge-ends.js';
import { isTrue, type Plan, textOf } from './plan.js';
import type { DrawnEdge, Layout } from './xdot.js';
import { moved, type XY } from './xdot-operations.js';

/** In points, between neighbours at their middles and at their ends. */
const [MIDDLE_GAP, END_GAP] = [16, 7];
/** All the ends together must still meet a small node. */
const WIDEST_ENDS = 20;

function bow(edge: DrawnEdge, [{ tip: from }, { tip: to }]: EdgeEnd[], place: number, count: number): void {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const length = Math.hypot(dx, dy);
  if (!length) return;
  const endGap = Math.min(END_GAP, WIDEST_ENDS / (count - 1));
  const rise = Math.min(MIDDLE_GAP - endGap, length / 3 / count);
  const move = ([x, y]: XY): XY => {
    const t = Math.min(1, Math.max(0, ((x - from[0]) * dx + (y - from[1]) * dy) / length ** 2));
    const aside = ((place - (count - 1) / 2) * (endGap + 4 * t * (1 - t) * rise)) / length;
    return [x - dy * aside, y + dx * aside];
  };
  for (const list of ['_draw_', '_hdraw_', '_tdraw_'] as const) edge[list] = moved(edge[list], move);
}

export function partParallelEdges({ engine, attributes }: Plan, { edges }: Layout): void {
  const isRouted = isTrue(attributes.splines) || /^(spline|polyline|compound)$/i.test(textOf(attributes.splines));
  if (engine === 'dot' || engine === 'nop2' || !isRouted || isTrue(attributes.concentrate)) return;
  const bundles = new Map<string, { edge: DrawnEdge; ends: EdgeEnd[] }[]>();
  for (const edge of edges) {
    const ends = endsOf(edge);
    if (!ends || edge.tail === edge.head || !edge._draw_?.length) continue;
    const key = [edge.tail, edge.head].sort().join();
    const bundle = bundles.get(key) ?? [];
    bundles.set(key, bundle);
    bundle.push({ edge, ends: edge.tail < edge.head ? ends : ends.reverse() });
  }
  for (let rest of bundles.values()) {
    while (rest.length > 1) {
      const [{ ends }] = rest;
      const isAlike = (other: (typeof rest)[number]): boolean =>
        other.ends.every(({ tip }, i) => !(Math.hypot(tip[0] - ends[i].tip[0], tip[1] - ends[i].tip[1]) > 1.5));
      const alike = rest.filter(isAlike);
      rest = rest.filter((other) => !isAlike(other));
      if (alike.length > 1) for (const [i, { edge }] of alike.entries()) bow(edge, ends, i, alike.length);
    }
  }
}
