// A typed graph to a plan.
import { Graph, type GraphEdge, type Id } from '../../../../schemas/diagram.js';
import type { DiagramQuery } from '../../../../schemas/query.js';
import { invalid, quote } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import type { FontBook } from '../../../text/font-book.js';
import { validate } from '../../../validation/validate.js';
import { Images } from '../images.js';
import { nodeKey, type Page, type Plan, type PlanEdge, type Subgraph, subgraphKey } from '../plan.js';
import { StandIns } from '../stand-ins.js';
import { checkSize } from './check-size.js';
import { arrangementOf } from './engines.js';
import { type Group, lineage, Membership } from './membership.js';
import { type Link, Parts } from './parts.js';
import { type Colors, Theme } from './theme.js';

const PAGE: Page = { pixelsPerPoint: 1, pad: [24, 24], margin: [0, 0], isLandscape: false };

/** Each end's key in the request with its id, and the edge's other fields. */
function endsOf(edge: GraphEdge): [[string, Id], [string, Id], Link] {
  if (Array.isArray(edge)) return [['0', edge[0]], ['1', edge[1]], {}];
  if ('from' in edge) return [['from', edge.from], ['to', edge.to], edge];
  return [['source', edge.source], ['target', edge.target], edge];
}

class Planner {
  private readonly membership: Membership;
  private readonly theme: Theme;
  private readonly parts: Parts;
  private readonly standIns: StandIns;
  private readonly images = new Images();
  private readonly warnings: Warnings;
  private readonly layout: string;
  private readonly drawsGroups: boolean;
  private readonly groupColors = new Map<Group, Colors>();

  constructor(
    private readonly graph: Graph,
    fonts: FontBook,
  ) {
    this.membership = new Membership(graph, fonts.context.budget);
    this.theme = new Theme(graph);
    this.standIns = new StandIns(fonts);
    this.parts = new Parts(graph, this.standIns, this.images);
    this.warnings = fonts.context.warnings;
    this.layout = graph.layout ?? 'layered';
    this.drawsGroups = this.layout === 'layered' || this.layout === 'force';
  }

  plan(): Plan {
    const { graph, membership, theme, parts, standIns, images } = this;
    this.warnOfUnused();
    const nodes = membership.nodes.map(({ name, fields, pointer, group }) => ({
      name,
      attributes: parts.node(
        fields,
        pointer,
        theme.node(fields, pointer, this.colorsIn(group), fields.shape === 'text'),
      ),
    }));
    const edges = (graph.edges ?? []).map((edge, i) => this.edge(edge, `/edges/${i}`));
    const subgraphs = this.drawsGroups ? this.clusters() : [];
    const { engine, attributes, placeOf } = arrangementOf(graph, edges, subgraphs.length > 0);
    for (const [i, node] of nodes.entries()) node.attributes.pos = placeOf?.(i);
    if (graph.title) Object.assign(attributes, parts.title(graph.title, theme.page));
    if (graph.root !== undefined) {
      const root = nodeKey(membership.node(graph.root, '/root').index);
      if (this.layout === 'radial') attributes.root = root;
    }
    const page = { ...PAGE, background: theme.background };
    const isOrthogonal = graph.routing === 'orthogonal';
    return { isDirected: true, engine, attributes, nodes, edges, subgraphs, page, standIns, images, isOrthogonal };
  }

  private warnOfUnused(): void {
    const { graph, layout } = this;
    const warn = (message: string): void => this.warnings.add('unused_option', message);
    if (graph.direction && layout !== 'layered') warn(`direction has no effect on the ${layout} layout.`);
    if (graph.root !== undefined && layout !== 'radial') warn(`root has no effect on the ${layout} layout.`);
    for (const { fields, pointer } of this.membership.nodes)
      for (const name of ['imageSize', 'fallback'] as const)
        if (fields[name] && fields.image === undefined) warn(`${pointer}/${name} has no effect without an image.`);
    if (this.membership.groups.length && !this.drawsGroups) warn(`Groups have no boxes in the ${layout} layout.`);
  }

  private colorsIn(group: Group | undefined): Colors {
    if (!group) return this.theme.page;
    let colors = this.groupColors.get(group);
    if (!colors) {
      colors = this.theme.group(group.fields, group.pointer, this.colorsIn(group.parent));
      if (!this.drawsGroups) colors = { ...this.theme.page, accent: colors.accent };
      this.groupColors.set(group, colors);
    }
    return colors;
  }

  private clusters(): Subgraph[] {
    const { groups, nodes } = this.membership;
    const clusters = groups.map((group): Subgraph => {
      const attributes = this.parts.group(group.fields, this.colorsIn(group));
      return { id: group.index, name: group.name, isCluster: true, attributes, nodes: new Set(), subgraphs: [] };
    });
    for (const node of nodes) for (const { index } of lineage(node.group)) clusters[index].nodes.add(node.index);
    const outermost: Subgraph[] = [];
    for (const { index, name, parent, pointer } of groups) {
      if (clusters[index].nodes.size) (parent ? clusters[parent.index].subgraphs : outermost).push(clusters[index]);
      else
        this.warnings.add('empty_group', `The group ${quote(name)} at ${pointer} holds no nodes, so it is not drawn.`);
    }
    return outermost;
  }

  private edge(edge: GraphEdge, pointer: string): PlanEdge {
    const [from, to, link] = endsOf(edge);
    const [tail, head] = [from, to].map(([key, id], i) => ({
      ...this.membership.end(id, `${pointer}/${key}`, i === 0),
      pointer: `${pointer}/${key}`,
    }));
    const shared = lineage(tail.node.group).filter((group) => lineage(head.node.group).includes(group));
    const [ltail, lhead] = [tail, head].map(({ group, pointer: at }) => {
      if (!group) return undefined;
      if (this.layout !== 'layered') throw invalid(at, 'An edge can end at a group only in the layered layout.');
      if (shared.includes(group)) throw invalid(at, 'An edge cannot join a group to something inside it.');
      return subgraphKey({ id: group.index, isCluster: true });
    });
    const attributes = this.parts.edge(link, this.theme.edge(link, pointer, this.colorsIn(shared[0])));
    // The group's border takes up most of the usual gap.
    const minlen = ltail || lhead ? '2' : undefined;
    return { tail: tail.node.index, head: head.node.index, attributes: { ...attributes, ltail, lhead, minlen } };
  }
}

/** The query's `background` is in place of the graph's own, and its `theme` is under it. */
export async function planGraph(body: unknown, fonts: FontBook, query: DiagramQuery = {}): Promise<Plan> {
  const { budget } = fonts.context;
  checkSize(body, budget);
  const graph = validate(Graph, body, budget);
  await fonts.add(graph.fonts);
  const look = { theme: graph.theme ?? query.theme, background: query.background ?? graph.background };
  return budget.refunding(['textLength'], () => new Planner({ ...graph, ...look }, fonts).plan());
}
