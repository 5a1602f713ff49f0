// What lies under an instance comes from its own arcs alone, so that all instances of those are alike.
import type { Node } from './node.js';
import { byStrength } from './strength.js';

const isOwnArc = (node: Node): boolean => node.parent !== undefined && (node.age === 0 || isOwnArc(node.parent));

/** The nodes whose opinions do not reach the prim's children. */
export function ignoredBelow(root: Node): Set<Node> {
  const nodes = root.children.length > 0 ? byStrength(root) : [];
  const says = nodes.flatMap(({ opinions }) => opinions).find(({ spec }) => spec.fields.has('instanceable'));
  const isInstance =
    says?.spec.fields.get('instanceable')?.().numbers?.[0] &&
    nodes.some((node) => isOwnArc(node) && node.opinions.length > 0);
  return new Set(isInstance ? nodes.filter((node) => !isOwnArc(node)) : []);
}

/** The arcs that a child has from its parent. */
export function childOf(root: Node, name: string, ignored = ignoredBelow(root)): Node {
  const child = root.descend(name);
  if (ignored.size === 0) return child;
  const copies = child.subtree();
  for (const [i, node] of root.subtree().entries()) copies[i].isInert ||= ignored.has(node);
  return child;
}
