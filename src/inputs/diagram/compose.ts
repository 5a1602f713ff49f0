// From a plan to a drawing: lay it out, draw its parts in Graphviz's order, and place them on the page.
import type { Drawing, Element } from '../../../schemas/drawing.js';
import type { Paint } from '../../../schemas/drawing-style.js';
import type { DiagramQuery } from '../../../schemas/query.js';
import type { Context } from '../../base/context.js';
import { fitPage } from './fit-page.js';
import { layOut } from './layout.js';
import { routeOrthogonally } from './orthogonal/route-edges.js';
import { partParallelEdges } from './parallel-edges.js';
import { allSubgraphs, type Links, nodeKey, type Plan, subgraphKey } from './plan.js';
import { paintOf, Sketch } from './sketch.js';
import { boxOf, DRAW_LISTS, type Drawn, type Layout } from './xdot.js';

function inDrawingOrder(plan: Plan, layout: Layout): Iterable<Drawn> {
  const { edges } = layout;
  const nodeNamed = (name: string): Drawn => layout.nodes.get(name) ?? {};
  const names = plan.nodes.map((_, i) => nodeKey(i));
  const clusters = layout.subgraphs.values();
  if (plan.attributes.outputorder === 'nodesfirst') return [...clusters, ...names.map(nodeNamed), ...edges];
  if (plan.attributes.outputorder === 'edgesfirst') return [...clusters, ...edges, ...names.map(nodeNamed)];
  const walks = new Map(names.map((name) => [name, [nodeNamed(name)]]));
  for (const edge of edges) walks.get(edge.tail)?.push(nodeNamed(edge.head), edge);
  return new Set([...clusters, ...[...walks.values()].flat()]);
}

function linksByPart(plan: Plan, layout: Layout): Map<Drawn | undefined, Links | undefined> {
  const links = new Map<Drawn | undefined, Links | undefined>();
  for (const [i, node] of plan.nodes.entries()) links.set(layout.nodes.get(nodeKey(i)), node.links);
  for (const subgraph of allSubgraphs(plan)) links.set(layout.subgraphs.get(subgraphKey(subgraph)), subgraph.links);
  for (const edge of layout.edges) links.set(edge, plan.edges[Number(edge.id)].links);
  return links;
}

/** The graph's own list starts with a box in its `bgcolor`. That paint covers the whole image instead. */
function splitBackground({ _draw_: operations = [] }: Drawn, sketch: Sketch): Paint {
  const box = operations.findIndex(({ op }) => op === 'P');
  sketch.draw(operations.slice(box + 1));
  const fill = operations.slice(0, box + 1).findLast((operation) => operation.op === 'C');
  return fill?.op === 'C' ? paintOf(fill.ink) : 'none';
}

export async function composeDiagram(plan: Plan, query: DiagramQuery, context: Context): Promise<Drawing> {
  await plan.images.measure(plan.page.pixelsPerPoint, plan.standIns.fonts);
  const layout = await layOut(plan, context.warnings);
  if (plan.isOrthogonal) routeOrthogonally(plan, layout, context.budget);
  else partParallelEdges(plan, layout);
  const links = linksByPart(plan, layout);
  const sketch = new Sketch(plan);
  const drawnBackground = splitBackground(layout.graph, sketch);
  for (const part of inDrawingOrder(plan, layout))
    for (const list of DRAW_LISTS) sketch.draw(part[list], links.get(part)?.[list]);
  sketch.draw(layout.graph._ldraw_, plan.links?._ldraw_);
  const background = query.background ?? plan.page.background ?? drawnBackground;

  const { left, top, right, bottom } = boxOf(layout.graph);
  const [padX, padY] = plan.page.pad;
  sketch.cover(left - padX, top - padY);
  sketch.cover(right + padX, bottom + padY);
  const { width, height, matrix } = fitPage(sketch.bounds, plan.page, query, context);

  const transform = [{ matrix: [...matrix] }] satisfies Element['transform'];
  const elements: Element[] = [{ type: 'group', transform, children: [...sketch.elements, ...sketch.overlay] }];
  if (typeof background === 'string') return { width, height, background, elements };
  const fill = { ...background, transform };
  return { width, height, elements: [{ type: 'rect', width, height, fill }, ...elements] };
}
