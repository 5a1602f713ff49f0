// Where an edge of a layout starts and ends.
import type { DrawnEdge } from './xdot.js';
import type { XY } from './xdot-operations.js';

export interface EdgeEnd {
  /** Where it touches the node. */
  tip: XY;
  /** Where its line stops, which is short of the tip if there is an arrowhead. */
  base: XY;
}

/** The tail and the head, from `pos`: the tips of any arrowheads, marked `s` and `e`, and then the curve's points. */
export function endsOf({ pos = '' }: DrawnEdge): [EdgeEnd, EdgeEnd] | undefined {
  const items = pos.split(/[ ;]/).map((item) => item.split(','));
  const point = (item: string[]): XY => [Number(item.at(-2)), -Number(item.at(-1))];
  const curve = items.filter((item) => item.length === 2);
  if (!curve.length) return undefined;
  const end = (mark: string, base: string[]): EdgeEnd => ({
    tip: point(items.find((item) => item[0] === mark) ?? base),
    base: point(base),
  });
  return [end('s', curve[0]), end('e', curve[curve.length - 1])];
}
