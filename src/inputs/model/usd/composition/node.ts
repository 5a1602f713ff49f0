import type { PrimSpec } from '../layers/layer.js';
import { isWithin, type Layer, type LayerStack } from '../layers/layer-stack.js';
import { composeMaps, mapPath, type PathMap, SAME_PATHS } from './path-map.js';

/** From the strongest. */
export const ARCS = ['root', 'inherit', 'variant', 'relocate', 'reference', 'payload', 'specialize'] as const;
export type Arc = (typeof ARCS)[number];

/** What one layer says of a prim, and how that reaches the stage. */
export interface Opinion {
  spec: PrimSpec;
  layer: Layer;
  node: Node;
}

export const withoutVariants = (site: string): string => site.replace(/\/\{[^/]*/g, '');

/** A place in a layer stack that contributes to a prim. The nodes of a prim make a tree, whose edges are its arcs. */
export class Node {
  arc: Arc = 'root';
  parent?: Node;
  /** The strongest first. */
  readonly children: Node[] = [];
  /** To the parent's paths. */
  map: PathMap = SAME_PATHS;
  /** For an arc to a class that is implied by one in a weaker layer stack, that one. */
  origin?: Node;
  /** Its place in the list of arcs that gave it. */
  order = 0;
  /** How many levels above this prim the arc was written. */
  age = 0;
  /** It gives no opinions, and only carries the arcs under it. */
  isInert = false;
  readonly path: string;
  private readonly all: Opinion[];
  private stageMap?: PathMap;

  /** `site` is a path with the variants that it passes through, as in `/Chair/{wood=oak}/Leg`. */
  constructor(
    readonly stack: LayerStack,
    readonly site: string,
    from: Pick<Opinion, 'spec' | 'layer'>[] = stack.layers.map((layer) => ({ spec: layer.root, layer })),
    names = site.split('/').slice(1),
  ) {
    this.path = site.includes('{') ? withoutVariants(site) : site;
    this.all = [];
    for (const { spec: above, layer } of from) {
      const spec = names.reduce<PrimSpec | undefined>((parent, name) => parent?.children.get(name), above);
      if (spec) this.all.push({ spec, layer, node: this });
    }
  }

  get opinions(): Opinion[] {
    return this.isInert ? [] : this.all;
  }

  get isClass(): boolean {
    return this.arc === 'inherit' || this.arc === 'specialize';
  }

  get root(): Node {
    return this.parent?.root ?? this;
  }

  /** Itself and all under it, parents first. */
  subtree(nodes: Node[] = []): Node[] {
    nodes.push(this);
    for (const child of this.children) child.subtree(nodes);
    return nodes;
  }

  /** A prim that lies in the same variant as this one is looked for there. */
  siteOf(path: string): string {
    const variant = /^.*\/\{[^/]*/.exec(this.site)?.[0] ?? '';
    const holder = withoutVariants(variant);
    return isWithin(path, holder) ? variant + path.slice(holder.length) : path;
  }

  /** The same tree of arcs, for a child prim. */
  descend(name: string): Node {
    const copies = new Map<Node | undefined, Node>();
    for (const node of this.subtree()) {
      const copy = new Node(node.stack, `${node.site}/${name}`, node.all, [name]);
      const { arc, map, order, isInert, age } = node;
      copies.set(
        node,
        Object.assign(copy, { arc, map, order, isInert, age: age + 1, parent: copies.get(node.parent) }),
      );
      copy.parent?.children.push(copy);
    }
    for (const [node, copy] of copies) copy.origin = copies.get(node?.origin);
    return copies.get(this) as Node;
  }

  /** Undefined for a path that lies outside what the arcs bring in. */
  toStage(path: string): string | undefined {
    return mapPath(this.mapToStage(), path);
  }

  private mapToStage(): PathMap {
    this.stageMap ??= this.parent ? composeMaps(this.parent.mapToStage(), this.map) : SAME_PATHS;
    return this.stageMap;
  }
}
