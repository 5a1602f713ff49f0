// A class that a referenced prim inherits is inherited in each layer stack on the way too, so that those can override it.
import { isWithin } from '../layers/layer-stack.js';
import type { Node } from './node.js';
import { composeMaps, inverseOf, type PathMap, withOthersKept } from './path-map.js';

/** Adds to `parent` the arc that `origin` implies, or finds it there. */
export type AddImplied = (parent: Node, origin: Node, map: PathMap) => Node | undefined;

const pathWhenWritten = ({ path, age }: Node): string => path.split('/', path.split('/').length - age).join('/');

/** Follows a chain of classes back to the node that starts it, and gives the class that is nearest to that. */
export function hierarchyOf(last: Node): { heir: Node; nearest: Node } {
  let [nearest, heir] = [last, last];
  while (heir.isClass && heir.age === last.age) [nearest, heir] = [heir, heir.parent as Node];
  return { heir, nearest };
}

/** The node whose classes must be implied anew, now that this class is among them. */
export function heirOf(added: Node): Node {
  let heir = added;
  while (heir.isClass) {
    const { nearest, heir: next } = hierarchyOf(heir);
    heir = next;
    // A class that is nested in another is implied from there.
    if (heir.isClass && isWithin(nearest.path, pathWhenWritten(heir))) break;
  }
  return heir;
}

export function implyClasses(heir: Node, add: AddImplied): void {
  function imply(from: Node, to: Node, transfer: PathMap): void {
    if (to.arc === 'relocate' && to.parent) {
      imply(from, to.parent, transfer);
      return;
    }
    for (const child of from.children.filter(({ isClass }) => isClass)) {
      // The classes of a class are implied with it.
      if (from === heir && from.isClass && from.age === child.age) continue;
      const map = withOthersKept(composeMaps(transfer, child.map, inverseOf(transfer)));
      const implied = add(to, child, map);
      if (implied) imply(child, implied, composeMaps(inverseOf(map), transfer, child.map));
    }
  }
  if (heir.parent) imply(heir, heir.parent, withOthersKept(heir.map));
}
