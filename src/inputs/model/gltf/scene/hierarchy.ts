import type { Budget } from '../../../../base/limits.js';
import { IDENTITY, type Mat4, multiply } from '../../../../geometry/3d/mat4.js';
import { Entry } from '../file/entry.js';
import type { NodeChanges } from './animation.js';
import { parentFromNode } from './transforms.js';

export interface PlacedNode {
  node: Entry;
  worldFromNode: Mat4;
  /** 1 for a root. */
  depth: number;
  isVisible: boolean;
  /** Of its morph targets, if an animation sets them. */
  weights?: number[];
}

/** The nodes of a file and where they stand, at rest or at one moment of an animation. */
export class Hierarchy {
  private everyNode?: Map<Entry, Mat4>;

  constructor(
    private readonly root: Entry,
    private readonly budget: Budget,
    private readonly changes?: NodeChanges,
  ) {}

  /** The visible nodes of the default scene, else of the first that has nodes, else of the whole file. */
  visibleNodes(): PlacedNode[] {
    const { root } = this;
    if (root.list('nodes').length === 0) return this.looseMeshes();
    const scenes = root.list('scenes');
    const chosen = scenes.length > 0 ? root.link('scene', 'scenes') : undefined;
    const scene = chosen ?? scenes.find((candidate) => candidate.links('nodes', 'nodes').length > 0);
    const placed = scene ? this.walk(scene.links('nodes', 'nodes')) : this.walkEveryNode();
    return placed.filter(({ isVisible }) => isVisible);
  }

  drawnNodes(): PlacedNode[] {
    const drawn = this.visibleNodes().filter(({ node }) => node.has('mesh'));
    // Only meshes are held to the limit: the bones of a tail or a rope nest deeper in sound files.
    for (const { depth } of drawn) this.budget.check('depth', depth);
    return drawn;
  }

  /** Any node's place, whether or not it is in the scene: a skin's joints need not be. */
  worldFromNode(node: Entry): Mat4 {
    this.everyNode ??= new Map(this.walkEveryNode().map((placed) => [placed.node, placed.worldFromNode]));
    return this.everyNode.get(node) ?? IDENTITY;
  }

  /** A file with no nodes is a library of meshes. Each is drawn where it was modelled. */
  private looseMeshes(): PlacedNode[] {
    return this.root.list('meshes').map((mesh, index) => {
      const node = new Entry({ mesh: index }, mesh.pointer, this.root);
      return { node, worldFromNode: IDENTITY, depth: 1, isVisible: true };
    });
  }

  private walkEveryNode(): PlacedNode[] {
    const nodes = this.root.list('nodes');
    const children = new Set(nodes.flatMap((node) => node.links('children', 'nodes')));
    const placed = this.walk(nodes.filter((node) => !children.has(node)));
    const reached = new Set(placed.map(({ node }) => node));
    const stray = nodes.find((node) => !reached.has(node));
    if (stray) throw stray.damaged('is in or under a cycle of nodes');
    return placed;
  }

  /** Depth first, without recursion. A node with several parents is placed under each. */
  private walk(roots: Entry[]): PlacedNode[] {
    this.budget.check('elements', roots.length);
    const placed: PlacedNode[] = [];
    const path: Entry[] = [];
    const onPath = new Set<Entry>();
    const pending: { node: Entry; parent?: PlacedNode }[] = roots.toReversed().map((node) => ({ node }));
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { node, parent } = next;
      for (const finished of path.splice(parent?.depth ?? 0)) onPath.delete(finished);
      if (onPath.has(node)) throw node.damaged('is its own ancestor: the nodes form a cycle');
      path.push(node);
      onPath.add(node);

      const change = this.changes?.get(node);
      const local = parentFromNode(node, change);
      const isShown = node.extension('KHR_node_visibility')?.flag('visible') ?? true;
      const here = {
        node,
        worldFromNode: parent ? multiply(parent.worldFromNode, local) : local,
        depth: path.length,
        isVisible: isShown && (parent?.isVisible ?? true),
        weights: change?.weights,
      };
      placed.push(here);
      const children = node.links('children', 'nodes');
      // Shared children can double the tree at every level.
      this.budget.check('elements', placed.length + pending.length + children.length);
      for (const child of children.reverse()) pending.push({ node: child, parent: here });
    }
    return placed;
  }
}
