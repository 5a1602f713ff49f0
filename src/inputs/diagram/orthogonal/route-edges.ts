// Routes the edges of a finished layout in horizontal and vertical runs. Graphviz's own `splines=ortho` leaves labels
// behind, runs over the borders and headings of clusters, and puts bends under arrowheads.
import type { Budget } from '../../../base/limits.js';
import { type Box, boxAround, inflate, isEmpty, union } from '../../../geometry/2d/box.js';
import { endsOf } from '../edge-ends.js';
import { nodeKey, type Plan, textOf } from '../plan.js';
import { boxOf, type DrawnEdge, type Layout } from '../xdot.js';
import type { XY } from '../xdot-operations.js';
import { Arrowhead } from './arrowheads.js';
import { Grid } from './grid.js';
import { type Obstacle, placeLabel, runsOf, textBoxOf } from './labels.js';
import { type Axis, middleOf, Outline, spanOf } from './outline.js';
import { Search, SKIN, signOf, type Terminal } from './search.js';

/** Each is the length of the detour that is worth making to avoid it at one point of the grid. */
const TOLLS = { node: 20_000, heading: 400, sharedRun: 300, alongBorder: 40, crossing: 45, nearNode: 10, inGap: 1 };
const [AGAINST_FLOW, AT_CORNER] = [45, 2000];
/** In pixels. */
const [MARGIN, NEAR, STEM, CORNER] = [48, 13, 5, 7];
/** States that may be searched, for all edges together, before worse routes will do. */
const EFFORT = 3e6;
/** Up to this many edges, each is routed again once the others are there. */
const FEW_EDGES = 150;
const FLOWS: Record<string, number> = { LR: 0, TB: 1, RL: 2, BT: 3 };
/** An edge looks best at the very middle of a side of these. */
const POINTED = /^(diamond|circle|doublecircle|ellipse|oval|triangle)$/;

interface End extends Terminal {
  outline: Outline;
  arrowhead: Arrowhead;
}

interface Route {
  edge: DrawnEdge;
  ends: End[];
  states: number[];
}

function endsFor(edge: DrawnEdge, plan: Plan, outlines: Map<string, Outline>): End[] {
  const { tail, head, attributes } = plan.edges[Number(edge.id)];
  const flow: number | undefined = FLOWS[textOf(plan.attributes.rankdir)];
  const drawnEnds = endsOf(edge);
  return [tail, head].map((node, i) => {
    const group = textOf(i ? attributes.lhead : attributes.ltail);
    const outline = outlines.get(group || nodeKey(node)) as Outline;
    const arrowhead = new Arrowhead(i ? edge._hdraw_ : edge._tdraw_, drawnEnds?.[i]);
    const isPointed = !group && POINTED.test(textOf(plan.nodes[node].attributes.shape));
    const portCost = (heading: number, offset: number): number => {
      const [start, end] = spanOf(outline.box, 1 - (heading & 1));
      if (Math.abs(offset) > Math.max(1, (end - start) / 2 - CORNER)) return AT_CORNER;
      // A loop leaves and returns on the side where dot has kept room for it.
      const loopSide = flow === undefined || flow & 1 ? 0 : 3;
      if (tail === head)
        return heading === (i ? loopSide ^ 2 : loopSide) && offset * (i ? 1 : -1) > STEM ? 0 : AT_CORNER / 2;
      const [near, far] = spanOf(outline.box, heading & 1);
      // The sharper the point, the more an edge beside it only grazes the outline.
      const offCentre = isPointed ? 8 * ((far - near) / (end - start)) ** 2 : 0.3;
      return (
        Math.min(AT_CORNER, Math.abs(offset) * offCentre) + (flow === undefined || heading === flow ? 0 : AGAINST_FLOW)
      );
    };
    return { outline, arrowhead, box: outline.box, straight: Math.max(NEAR, arrowhead.length + STEM), portCost };
  });
}

function bordersOf({ left, top, right, bottom }: Box): Box[] {
  const across = [top, bottom].map((y) => ({ left, right, top: y, bottom: y }));
  return [...across, ...[left, right].map((x) => ({ top, bottom, left: x, right: x }))];
}

function chargeForParts(grid: Grid, nodes: Box[], borders: Box[], headings: Box[]): void {
  for (const box of nodes) {
    grid.charge(inflate(box, SKIN), TOLLS.node);
    grid.charge(inflate(box, NEAR), TOLLS.nearNode);
    grid.charge(inflate(box, 1.6 * NEAR), TOLLS.inGap);
  }
  for (const box of headings) grid.charge(inflate(box, SKIN), TOLLS.heading);
  for (const box of borders) {
    const [along, across] = [TOLLS.alongBorder, TOLLS.crossing];
    grid.charge(inflate(box, CORNER), box.top === box.bottom ? along : across, box.top === box.bottom ? across : along);
  }
}

/** With a `sign` of -1, takes the route off the grid again. */
function occupy({ tolls }: Grid, states: number[], sign: number): void {
  for (let i = 1; i < states.length - 1; i++) {
    const [at, axis] = [2 * (states[i] >> 2), states[i] & 1];
    const isBend = (states[i + 1] & 1) !== axis;
    tolls[at + axis] += sign * TOLLS.sharedRun;
    tolls[at + 1 - axis] += sign * (isBend ? TOLLS.sharedRun : TOLLS.crossing);
  }
}

/** Gives the edge its new course, from outline to outline. Returns that, and the part of it between the arrowheads. */
function redraw({ edge, ends: [tail, head], states }: Route, grid: Grid): { course: XY[]; line: XY[] } {
  const exit = ({ outline }: End, state: number, way: number): XY =>
    outline.exit(grid.placeOf(state >> 2), (state & 1) as Axis, way * signOf(state & 3));
  const bends = states.slice(0, -1).filter((state, i) => (state & 3) !== (states[i + 1] & 3));
  const corners = bends.map((state) => grid.placeOf(state >> 2));
  const [start, end] = [exit(tail, states[0], 1), exit(head, states[states.length - 1], -1)];
  const line = [start, ...corners, end];
  [edge._tdraw_, line[0]] = tail.arrowhead.at(start, corners[0] ?? end);
  [edge._hdraw_, line[line.length - 1]] = head.arrowhead.at(end, corners.at(-1) ?? start);
  edge._draw_ = [...(edge._draw_ ?? []).filter((operation) => !('points' in operation)), { op: 'L', points: line }];
  return { course: [start, ...corners, end], line };
}

function findRoutes(routes: Route[], grid: Grid): void {
  const search = new Search(grid);
  const distance = ({ ends: [a, b] }: Route): number =>
    Math.hypot(...[0, 1].map((axis) => middleOf(a.box, axis) - middleOf(b.box, axis)));
  // Short edges have the fewest ways to go, so they choose first.
  const ordered = routes.toSorted((a, b) => distance(a) - distance(b));
  for (const route of routes.length > FEW_EDGES ? ordered : [...ordered, ...ordered]) {
    occupy(grid, route.states, -1);
    route.states = search.route(route.ends[0], route.ends[1], EFFORT / routes.length);
    occupy(grid, route.states, 1);
  }
}

export function routeOrthogonally(plan: Plan, layout: Layout, budget: Budget): void {
  if (!layout.edges.length) return;
  const parts = [...layout.nodes, ...layout.subgraphs];
  const outlines = new Map(parts.map(([name, { _draw_ }]) => [name, new Outline(_draw_)]));
  const boxesOf = (named: Map<string, unknown>): Box[] =>
    [...named.keys()].flatMap((name) => outlines.get(name)?.box ?? []).filter((box) => !isEmpty(box));
  const [nodes, borders] = [boxesOf(layout.nodes), boxesOf(layout.subgraphs).flatMap(bordersOf)];
  const headings = [layout.graph, ...layout.subgraphs.values()].map(textBoxOf).filter((box) => !isEmpty(box));
  const grid = new Grid(inflate(nodes.reduce(union, boxOf(layout.graph)), MARGIN), nodes, budget);
  chargeForParts(grid, nodes, borders, headings);
  const routes = layout.edges.map((edge): Route => ({ edge, ends: endsFor(edge, plan, outlines), states: [] }));
  findRoutes(routes, grid);

  const drawn = routes.map((route) => redraw(route, grid));
  const weighing = (boxes: Box[], margin: number, weight: number): Obstacle[] =>
    boxes.map((box) => ({ box: inflate(box, margin), weight }));
  const tips = drawn.flatMap(({ course, line }) => [0, -1].map((i) => boxAround([course.at(i), line.at(i)] as XY[])));
  const lines = drawn.map(({ line }) => weighing(runsOf(line), 1, 5));
  const obstacles = [
    ...weighing([...nodes, ...headings], 2, 50),
    ...weighing(tips, 3, 20),
    ...weighing(borders, 1, 3),
    ...lines.flat(),
  ];
  for (const [i, { edge }] of routes.entries()) placeLabel(edge, drawn[i].line, obstacles, lines[i]);

  const labels = layout.edges.map(textBoxOf);
  const all = [...nodes, ...borders, ...headings, ...labels, ...drawn.map(({ course }) => boxAround(course))];
  const { left, top, right, bottom } = all.reduce(union);
  layout.graph.bb = [left, -bottom, right, -top].join();
}
