// The engine and settings behind each layout of a typed graph. A point here is drawn as a pixel.
import type { Graph } from '../../../../schemas/diagram.js';
import { type Attributes, type PlanEdge, POINTS_PER_INCH } from '../plan.js';

export interface Arrangement {
  engine: string;
  attributes: Attributes;
  /** For an engine that leaves nodes where they are put. */
  placeOf?: (node: number) => string;
}

export const RANK_DIRECTIONS = {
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
/** Orthogonal edges are routed after the layout, and keep only their arrowheads and labels from it. */
const SPLINES = { curved: 'spline', straight: 'line', orthogonal: 'line' };
/** Outside the layered layout, the best methods start to take seconds at about this many nodes. */
const CROWD = 100;

export const inches = (pixels: number): string => (pixels / POINTS_PER_INCH).toFixed(4);

export function arrangementOf(graph: Graph, edges: PlanEdge[], hasGroups: boolean): Arrangement {
  const hasEdgeLabels = edges.some(({ attributes }) => attributes.label);
  const { layout = 'layered', direction = 'down', routing = 'curved', spacing = 1 } = graph;
  const gap = (pixels: number): string => inches(pixels * spacing);
  const common = { splines: SPLINES[routing], outputorder: 'edgesfirst' };
  if (layout === 'layered') {
    const lanes = routing === 'orthogonal' ? 14 : 0;
    const attributes = {
      ...common,
      // A line from centre to centre would run through whatever lies between.
      splines: routing === 'curved' ? common.splines : 'polyline',
      rankdir: RANK_DIRECTIONS[direction],
      nodesep: gap(30 + lanes),
      ranksep: gap(hasEdgeLabels ? 40 + lanes : 52 + lanes),
      compound: 'true',
    };
    return { engine: 'dot', attributes };
  }
  const count = graph.nodes.length;
  // These engines route edges between the same two nodes on top of each other, but fan straight ones out.
  const hasTwins =
    new Set(edges.map(({ tail, head }) => `${Math.min(tail, head)} ${Math.max(tail, head)}`)).size < edges.length;
  const apart = {
    ...common,
    splines: (count > CROWD || hasTwins) && !graph.routing ? 'line' : common.splines,
    sep: `+${14 * spacing}`,
    esep: `+${Math.min(3, 4 * spacing)}`,
    overlap: 'scale',
  };
  const room = hasEdgeLabels ? 1.3 : 1;
  if (layout === 'radial') return { engine: 'twopi', attributes: { ...apart, ranksep: gap(150 * room) } };
  if (layout === 'circular') {
    // circo gives each connected part a circle of its own, and lets wide nodes overlap. This one is scaled until none do.
    const along = (wave: (angle: number) => number, node: number): number => count * wave((2 * Math.PI * node) / count);
    const placeOf = (node: number): string => `${along(Math.sin, node)},${along(Math.cos, node)}`;
    return { engine: 'nop', attributes: { ...apart, sep: `+${(hasEdgeLabels ? 36 : 20) * spacing}` }, placeOf };
  }
  const pack = String(Math.ceil(20 * spacing));
  if (hasGroups) return { engine: 'fdp', attributes: { ...apart, overlap: '9:scale', K: gap(70 * room), pack } };
  if (count > 3 * CROWD) return { engine: 'sfdp', attributes: { ...apart, pack } };
  return { engine: 'neato', attributes: { ...apart, overlap: 'false', pack } };
}
