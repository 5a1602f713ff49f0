// The engine and settings behind each layout of a typed graph. A point here is drawn as a pixel.
import type { Graph } from '../../../schemas/diagram.js';
import { type Attributes, POINTS_PER_INCH } from '../plan.js';

export interface Arrangement {
  engine: string;
  attributes: Attributes;
}

const RANK_DIRECTIONS = {
  down: 'TB',
  right: 'LR',
  up: 'BT',
  left: 'RL',
  TB: 'TB',
  TD: 'TB',
  LR: 'LR',
  BT: 'BT',
  RL: 'RL',
};
const SPLINES = { curved: 'spline', straight: 'line', orthogonal: 'ortho' };

export const inches = (pixels: number): string => (pixels / POINTS_PER_INCH).toFixed(4);

export function arrangementOf(graph: Graph, hasGroups: boolean, hasEdgeLabels: boolean): Arrangement {
  const { layout = 'layered', direction = 'down', routing = 'curved', spacing = 1 } = graph;
  const gap = (pixels: number): string => inches(pixels * spacing);
  const common = { splines: SPLINES[routing], outputorder: 'edgesfirst' };
  if (layout === 'layered') {
    const attributes = {
      ...common,
      // A line from centre to centre would run through whatever lies between.
      splines: routing === 'straight' ? 'polyline' : common.splines,
      rankdir: RANK_DIRECTIONS[direction],
      nodesep: gap(30),
      ranksep: gap(hasEdgeLabels && routing !== 'orthogonal' ? 40 : 52),
      compound: 'true',
    };
    return { engine: 'dot', attributes };
  }
  const apart = { ...common, sep: `+${14 * spacing}`, esep: `+${Math.min(5, 10 * spacing)}` };
  const room = hasEdgeLabels ? 1.3 : 1;
  if (layout === 'radial')
    return { engine: 'twopi', attributes: { ...apart, ranksep: gap(150 * room), overlap: 'false' } };
  if (layout === 'circular')
    return { engine: 'circo', attributes: { ...apart, mindist: gap(24 * room ** 3), oneblock: 'true' } };
  if (hasGroups) return { engine: 'fdp', attributes: { ...apart, K: gap(70 * room) } };
  return { engine: 'neato', attributes: { ...apart, overlap: 'false', pack: String(Math.ceil(20 * spacing)) } };
}
