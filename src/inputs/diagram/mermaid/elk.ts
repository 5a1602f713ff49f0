// `layout: elk`, and its other algorithms, such as `elk.stress`.
import type { ElkExtendedEdge, ElkNode, ElkPoint, ElkShape } from 'elkjs';
import type { LayoutLoader } from 'mermaid';
import type { Budget } from '../../../base/limits.js';
import { ALGORITHMS, runElk } from './elk-engine.js';
import { ELK_SETTINGS, toElk } from './elk-graph.js';
import type { LayoutEngine, LayoutGraph, LayoutModel } from './plugin-types.js';

type Route = NonNullable<ReturnType<LayoutModel['edges']['get']>>;
type Placed = ElkPoint & { width: number; height: number };

const CORNER_RADIUS = 6;
const CONFIG = {
  id: 'elk',
  keys: { elk: Object.fromEntries(Object.keys(ELK_SETTINGS).map((key) => [key, 0 as const])) },
};

const centred = ({ x = 0, y = 0, width = 0, height = 0 }: ElkShape): Placed => ({
  x: x + width / 2,
  y: y + height / 2,
  width,
  height,
});

const descendantsOf = ({ children = [] }: ElkNode): ElkNode[] =>
  children.flatMap((child) => [child, ...descendantsOf(child)]);

function sideOf(point: ElkPoint, { x, y, width, height }: Placed): Route['ports']['source'] {
  const [dx, dy] = [point.x - x, point.y - y];
  if (Math.abs(dx) - width / 2 > Math.abs(dy) - height / 2) return dx < 0 ? 'left' : 'right';
  return dy < 0 ? 'top' : 'bottom';
}

function routeOf({ sections = [], labels = [] }: ElkExtendedEdge, from: Placed, to: Placed, isLayered: boolean): Route {
  const routed = sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [startPoint, ...bendPoints, endPoint]);
  const corners = routed.length ? routed : [from, to];
  const points = corners.map(({ x, y }, i) => {
    const other = corners[i ? i - 1 : 1];
    return { x, y, axis: Math.abs(x - other.x) > Math.abs(y - other.y) ? ('h' as const) : ('v' as const) };
  });
  // The other algorithms do not place labels.
  const [before, after] = [points[(points.length - 1) >> 1], points[points.length >> 1]];
  const middle = { x: (before.x + after.x) / 2, y: (before.y + after.y) / 2 };
  const unplaced: Record<string, ElkPoint> = {
    label: middle,
    startLabel: points[0],
    endLabel: points[points.length - 1],
  };
  return {
    points,
    ports: { source: sideOf(points[0], from), target: sideOf(points[points.length - 1], to) },
    curve: 'rounded',
    radius: CORNER_RADIUS,
    ...Object.fromEntries(labels.map((label) => [label.text, isLayered ? centred(label) : unplaced[label.text ?? '']])),
  };
}

function titleOf({ x, y, width, height }: Placed, group: LayoutGraph['groups'][number]): ElkPoint {
  const { padding, title, titlePosition = 'top-center' } = group;
  const slack = (width - padding.left - padding.right - (title?.width ?? 0)) / 2;
  return {
    x: x + (titlePosition.endsWith('left') ? -slack : titlePosition.endsWith('right') ? slack : 0),
    y: titlePosition.startsWith('top') ? y - (height - padding.top) / 2 : y + (height - padding.bottom) / 2,
  };
}

function fromElk(root: ElkNode, graph: LayoutGraph, isLayered: boolean): LayoutModel {
  const boxes = new Map(descendantsOf(root).map((node) => [node.id, centred(node)]));
  const boxOf = (id: string): Placed => boxes.get(id) as Placed;
  const routes = (root.edges ?? []).map((edge) =>
    routeOf(edge, boxOf(edge.sources[0]), boxOf(edge.targets[0]), isLayered),
  );
  return {
    width: root.width ?? 0,
    height: root.height ?? 0,
    direction: graph.direction,
    nodes: new Map(graph.nodes.map(({ id }, i) => [id, boxOf(`n${i}`)])),
    groups: new Map(
      graph.groups.map((group, i) => [group.id, { ...boxOf(`g${i}`), title: titleOf(boxOf(`g${i}`), group) }]),
    ),
    edges: new Map(graph.edges.map(({ id }, i) => [id, routes[i]])),
  };
}

export function elkLayouts(budget: Budget): LayoutLoader[] {
  const engineFor =
    (named: string): LayoutEngine =>
    (graph, { config, warn } = {}) => {
      const algorithm = graph.groups.length ? 'layered' : named;
      if (algorithm !== named) warn?.({ code: 'ELK', message: `elk.${named} cannot lay out groups, so elk is used.` });
      const laidOut = runElk(toElk(graph, algorithm, Object(Reflect.get(config ?? {}, 'elk'))), budget);
      return fromElk(laidOut, graph, algorithm === 'layered');
    };
  return [['elk', 'layered'], ...ALGORITHMS.map((name) => [`elk.${name}`, name])].map(([name, algorithm]) => ({
    name,
    config: CONFIG,
    loader: async () => engineFor(algorithm),
  }));
}
