// From a plan to a drawing: lay it out, draw its parts in Graphviz's order, and place them on the page.
import type { Drawing, Element } from '../../schemas/drawing.js';
import type { Paint } from '../../schemas/drawing-style.js';
import type { DiagramQuery } from '../../schemas/query.js';
import type { Context } from '../base/context.js';
import { fitPage } from './fit-page.js';
import { DRAW_LISTS, type Drawn, type Layout, layOut } from './layout.js';
import { paintOf, Sketch } from './operations.js';
import type { Plan } from './plan.js';

function inDrawingOrder({ objects = [], edges = [], outputorder, _subgraph_cnt: count }: Layout): Iterable<Drawn> {
  const [clusters, nodes] = [objects.slice(0, count), objects.slice(count)];
  if (outputorder === 'nodesfirst') return [...clusters, ...nodes, ...edges];
  if (outputorder === 'edgesfirst') return [...clusters, ...edges, ...nodes];
  const leaving = nodes.map((): Drawn[] => []);
  for (const edge of edges) leaving[edge.tail - count].push(objects[edge.head], edge);
  return new Set([...clusters, ...nodes.flatMap((node, i) => [node, ...leaving[i]])]);
}

/** The graph's own list starts with a box in its `bgcolor`. That paint covers the whole image instead. */
function splitBackground({ _draw_: operations = [] }: Layout, sketch: Sketch): Paint {
  const box = operations.findIndex(({ op }) => op === 'P');
  sketch.draw(operations.slice(box + 1));
  const ink = operations.slice(0, box + 1).findLast((operation) => operation.op === 'C');
  return ink && 'grad' in ink ? paintOf(ink) : 'none';
}

export async function composeDiagram(plan: Plan, query: DiagramQuery, context: Context): Promise<Drawing> {
  const layout = await layOut(plan, context.warnings);
  const sketch = new Sketch(plan.standIns);
  const drawnBackground = splitBackground(layout, sketch);
  for (const part of inDrawingOrder(layout)) for (const list of DRAW_LISTS) sketch.draw(part[list]);
  sketch.draw(layout._ldraw_);

  const [left, bottom, right, top] = (layout.bb ?? '0,0,0,0').split(',').map(Number);
  const [padX, padY] = plan.page.pad;
  sketch.cover(left - padX, -top - padY);
  sketch.cover(right + padX, -bottom + padY);
  const { width, height, matrix } = fitPage(sketch.bounds, plan.page, query, context);

  const transform = [{ matrix }];
  const elements: Element[] = [{ type: 'group', transform, children: sketch.elements }];
  const background = query.background ?? plan.page.background ?? drawnBackground;
  if (typeof background === 'string') return { width, height, background, elements };
  const fill = { ...background, transform };
  return { width, height, elements: [{ type: 'rect', width, height, fill }, ...elements] };
}
