// Mermaid's graph as ELK's. Ids are renumbered, since a node, a group and an edge of Mermaid's may share one.
import type { ElkLabel, ElkNode, LayoutOptions } from 'elkjs';
import type { LayoutGraph } from './plugin-types.js';

const DIRECTIONS = { TB: 'DOWN', BT: 'UP', LR: 'RIGHT', RL: 'LEFT' };
/** The keys of `elk` in Mermaid's configuration. */
export const ELK_SETTINGS = {
  mergeEdges: 'elk.layered.mergeEdges',
  nodePlacementStrategy: 'elk.layered.nodePlacement.strategy',
  cycleBreakingStrategy: 'elk.layered.cycleBreaking.strategy',
  considerModelOrder: 'elk.layered.considerModelOrder.strategy',
  forceNodeModelOrder: 'elk.layered.crossingMinimization.forceNodeModelOrder',
};
const LABEL_PLACEMENTS = { label: 'CENTER', startLabel: 'TAIL', endLabel: 'HEAD' } as const;
/** Room for an arrowhead and a rounded corner. */
const EDGE_CLEARANCE = 22;

/** The groups that an edge enters, leaves or ends on. */
function crossedGroups({ nodes, groups, edges }: LayoutGraph): Set<string> {
  const parents = new Map([...nodes, ...groups].map(({ id, parent }) => [id, parent]));
  const around = (id: string): string[] => {
    const parent = parents.get(id);
    return parent === undefined ? [] : [parent, ...around(parent)];
  };
  return new Set(
    edges.flatMap(({ source, target }) => {
      const [from, to] = [around(source), around(target)];
      return [...from.filter((id) => !to.includes(id)), ...to.filter((id) => !from.includes(id))];
    }),
  );
}

function sharedOptions(
  { spacing, nodes }: LayoutGraph,
  algorithm: string,
  settings: Record<string, unknown>,
): LayoutOptions {
  const given = Object.entries(ELK_SETTINGS).filter(([name]) => settings[name] !== undefined);
  const longest = nodes.reduce((most, { width, height }) => Math.max(most, Math.hypot(width, height)), 0);
  return {
    'elk.algorithm': algorithm,
    'elk.spacing.nodeNode': `${spacing.node}`,
    'elk.spacing.edgeNode': `${EDGE_CLEARANCE}`,
    'elk.spacing.edgeEdge': '14',
    'elk.spacing.nodeSelfLoop': `${EDGE_CLEARANCE}`,
    'elk.layered.spacing.nodeNodeBetweenLayers': `${spacing.rank * 0.8}`,
    'elk.layered.spacing.edgeNodeBetweenLayers': `${EDGE_CLEARANCE}`,
    'elk.layered.nodePlacement.bk.fixedAlignment': 'BALANCED',
    'elk.layered.cycleBreaking.strategy': 'DEPTH_FIRST',
    'elk.stress.desiredEdgeLength': `${longest + spacing.node}`,
    ...Object.fromEntries(given.map(([name, option]) => [option, `${settings[name]}`])),
  };
}

export function toElk(graph: LayoutGraph, algorithm: string, settings: Record<string, unknown>): ElkNode {
  const shared = sharedOptions(graph, algorithm, settings);
  const margin = graph.diagramPadding ?? 0;
  const root = {
    id: 'root',
    children: [] as ElkNode[],
    layoutOptions: {
      ...shared,
      'elk.direction': DIRECTIONS[graph.direction],
      'elk.hierarchyHandling': 'INCLUDE_CHILDREN',
      'elk.padding': `[top=${margin},left=${margin},bottom=${margin},right=${margin}]`,
      'elk.json.shapeCoords': 'ROOT',
      'elk.json.edgeCoords': 'ROOT',
    } as LayoutOptions,
  };
  // With groups, ELK fails on many graphs if it is asked to keep the order.
  if (!graph.groups.length) root.layoutOptions[ELK_SETTINGS.considerModelOrder] ??= 'NODES_AND_EDGES';
  const crossed = crossedGroups(graph);
  const items = new Map<string, ElkNode>();
  for (const [i, { id, padding, title, direction }] of graph.groups.entries()) {
    const { left, bottom, right } = padding;
    // An arrowhead must not lie on the title.
    const top = padding.top + (crossed.has(id) ? EDGE_CLEARANCE / 2 : 0);
    const [width, height] = [(title?.width ?? 0) + left + right, top + bottom];
    const layoutOptions: LayoutOptions = {
      ...shared,
      'elk.padding': `[top=${top},left=${left},bottom=${bottom},right=${right}]`,
      'elk.nodeSize.constraints': 'MINIMUM_SIZE',
      'elk.nodeSize.minimum': `(${width},${height})`,
      'elk.contentAlignment': 'H_CENTER V_CENTER',
    };
    if (direction && !crossed.has(id))
      Object.assign(layoutOptions, {
        'elk.direction': DIRECTIONS[direction],
        'elk.hierarchyHandling': 'SEPARATE_CHILDREN',
      });
    // ELK turns a vertical layout on its side while it works, but not the least size of a group within it.
    else if (/TB|BT/.test(graph.direction)) layoutOptions['elk.nodeSize.minimum'] = `(${height},${width})`;
    items.set(id, { id: `g${i}`, width, height, children: [], layoutOptions });
  }
  for (const [i, { id, width, height }] of graph.nodes.entries()) items.set(id, { id: `n${i}`, width, height });
  for (const { id, parent } of [...graph.nodes, ...graph.groups])
    ((parent !== undefined && items.get(parent)) || root).children?.push(items.get(id) as ElkNode);
  const edges = graph.edges.map((edge, i) => ({
    id: `e${i}`,
    sources: [items.get(edge.source)?.id ?? ''],
    targets: [items.get(edge.target)?.id ?? ''],
    labels: Object.entries(LABEL_PLACEMENTS).flatMap(([text, placement]): ElkLabel[] => {
      const size = edge[text as keyof typeof LABEL_PLACEMENTS];
      const layoutOptions = { 'elk.edgeLabels.placement': placement, 'elk.edgeLabels.inline': `${text === 'label'}` };
      return size ? [{ text, width: size.width, height: size.height, layoutOptions }] : [];
    }),
  }));
  return { ...root, edges };
}
