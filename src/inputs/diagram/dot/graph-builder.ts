// What DOT's statements mean: defaults apply where a thing is first mentioned, and subgraphs can be reopened.
import { type Budget, overFixedLimit } from '../../../base/limits.js';
import { type Attributes, isTrue, type PlanEdge, type PlanNode, type Structure, type Subgraph } from '../plan.js';
import type { Subject } from './attributes.js';

export interface End {
  node: number;
  port?: string;
}

export interface Scope {
  id: number;
  name: string;
  parent?: Scope;
  /** A graph's attributes start as a copy of its parent's. Those for nodes and edges are looked up through parents. */
  own: Record<Subject, Attributes>;
  /** Its nodes, and those of its subgraphs. */
  members: Set<number>;
  children: Map<string | number, Scope>;
}

const MOST_SUBGRAPHS = 20_000;

function newScope(id: number, name: string, parent?: Scope): Scope {
  const own = { graph: { ...parent?.own.graph }, node: {}, edge: {} };
  return { id, name, parent, own, members: new Set(), children: new Map() };
}

const defaultsIn = (scope: Scope | undefined, subject: Subject): Attributes =>
  scope ? Object.assign(defaultsIn(scope.parent, subject), scope.own[subject]) : {};

function subgraphOf({ id, name, own, members, children }: Scope): Subgraph {
  const { cluster, ...attributes } = own.graph;
  const isCluster = /^cluster/i.test(name) || isTrue(cluster);
  return { id, name, isCluster, attributes, nodes: members, subgraphs: [...children.values()].map(subgraphOf) };
}

export class GraphBuilder {
  readonly root: Scope;
  readonly nodes: PlanNode[] = [];
  private readonly edges: PlanEdge[] = [];
  private readonly nodesByName = new Map<string, number>();
  private readonly edgesByKey = new Map<string, PlanEdge>();
  private subgraphs = 0;

  constructor(
    name: string,
    readonly isDirected: boolean,
    readonly isStrict: boolean,
    private readonly budget: Budget,
  ) {
    this.root = newScope(0, name);
  }

  structure(): Structure {
    const { attributes, subgraphs } = subgraphOf(this.root);
    return { isDirected: this.isDirected, attributes, nodes: this.nodes, edges: this.edges, subgraphs };
  }

  subgraph(parent: Scope, name: string | undefined): Scope {
    const known = name === undefined ? undefined : parent.children.get(name);
    if (known) return known;
    if (++this.subgraphs > MOST_SUBGRAPHS) throw overFixedLimit('subgraphs', this.subgraphs, MOST_SUBGRAPHS);
    const scope = newScope(this.subgraphs, name ?? '', parent);
    parent.children.set(name ?? scope.id, scope);
    return scope;
  }

  node(name: string, scope: Scope): number {
    let index = this.nodesByName.get(name);
    if (index === undefined) {
      this.budget.spend('graphNodes', 1);
      index = this.nodes.push({ name, attributes: defaultsIn(scope, 'node') }) - 1;
      this.nodesByName.set(name, index);
    }
    for (let holder = scope; holder.parent; holder = holder.parent) holder.members.add(index);
    return index;
  }

  /** Joins every node of each stop to every node of the next. */
  join(stops: End[][], attributes: Attributes, scope: Scope): void {
    for (let i = 1; i < stops.length; i++)
      for (const tail of stops[i - 1]) for (const head of stops[i]) this.edge(tail, head, attributes, scope);
  }

  private edge(tail: End, head: End, { key: name, ...attributes }: Attributes, scope: Scope): void {
    const pair = this.isDirected || tail.node < head.node ? [tail.node, head.node] : [head.node, tail.node];
    const key = this.isStrict ? `${pair}` : name === undefined ? undefined : `${pair} ${name}`;
    let edge = key === undefined ? undefined : this.edgesByKey.get(key);
    if (!edge) {
      this.budget.spend('graphEdges', 1);
      edge = { tail: tail.node, head: head.node, attributes: { ...defaultsIn(scope, 'edge'), key: undefined } };
      this.edges.push(edge);
      if (key !== undefined) this.edgesByKey.set(key, edge);
    }
    const [tailport, headport] = edge.tail === tail.node ? [tail.port, head.port] : [head.port, tail.port];
    Object.assign(edge.attributes, tailport && { tailport }, headport && { headport }, attributes);
  }
}
