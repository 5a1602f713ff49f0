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

function withoutSpecializes(node: Node, nodes: Node[] = []): Node[] {
  nodes.push(node);
  for (const child of node.children) if (child.arc !== 'specialize') withoutSpecializes(child, nodes);
  return nodes;
}

const specializesOf = (node: Node): Node[] =>
  node.children.flatMap((child) => (child.arc === 'specialize' ? [child] : specializesOf(child)));

/** The strongest first. What a prim specializes is weaker than all else, however strong the arc that leads there. */
export function byStrength(root: Node): Node[] {
  const nodes = withoutSpecializes(root);
  if (nodes.every(({ children }) => children.at(-1)?.arc !== 'specialize')) return nodes;
  const specialized = specializesOf(root);
  for (const node of specialized) specialized.push(...specializesOf(node));
  const places = new Map(specialized.map((node, place) => [node, place]));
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
  for (const node of specialized.sort(compare)) withoutSpecializes(node, nodes);
  return nodes;
}
