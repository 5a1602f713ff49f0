// The order of opinions: local, inherits, variants, relocates, references, payloads and specializes.
import { hierarchyOf } from './implied-classes.js';
import { ARCS, type Node } from './node.js';

/** Puts the node among its parent's children. */
export function insertByStrength(node: Node, parent: Node): void {
  node.parent = parent;
  let nodes: Node[] | undefined;
  const placeOf = ({ origin = parent }: Node): number => {
    nodes ??= parent.root.subtree();
    return nodes.indexOf(origin);
  };
  const compare = (a: Node, b: Node): number =>
    ARCS.indexOf(a.arc) - ARCS.indexOf(b.arc) ||
    a.age - b.age ||
    (a.origin === b.origin ? a.order - b.order : placeOf(a) - placeOf(b));
  parent.children.splice(parent.children.findLastIndex((other) => compare(other, node) <= 0) + 1, 0, node);
}

/** The arc as it was written, which implies this one. */
const writtenArc = (node: Node): Node => (node.origin ? writtenArc(node.origin) : node);
const implications = (node: Node): number => (node.origin ? 1 + implications(node.origin) : 0);
/** How deep the prim lies on which the arc was written. */
const depthOf = ({ parent, age }: Node): number => (parent ? parent.path.split('/').length - 1 - age : 0);
const isUnder = (node: Node | undefined, top: Node): boolean => node === top || (!!node && isUnder(node.parent, top));

/** The strongest first. What a prim specializes is weaker than all else, however strong the arc that leads there. */
export function byStrength(root: Node): Node[] {
  const specialized: Node[] = [];
  const walk = (node: Node, nodes: Node[]): Node[] => {
    nodes.push(node);
    for (const child of node.children) if (child.arc !== 'specialize') walk(child, nodes);
    return nodes;
  };
  const places = new Map<Node, number>();
  const find = (node: Node): void => {
    for (const child of node.children) {
      if (child.arc !== 'specialize') find(child);
      else places.set(child, specialized.push(child));
    }
  };
  const compare = (a: Node, b: Node): number => {
    const [first, second] = [writtenArc(a), writtenArc(b)];
    const areNested = isUnder(first, second) || isUnder(second, first);
    return (
      (areNested ? 0 : a.age - b.age) ||
      (places.get(first) ?? Infinity) - (places.get(second) ?? Infinity) ||
      depthOf(hierarchyOf(a).heir) - depthOf(hierarchyOf(b).heir) ||
      implications(b) - implications(a)
    );
  };
  find(root);
  for (const node of specialized) find(node);
  return [root, ...specialized.sort(compare)].flatMap((node) => walk(node, []));
}
