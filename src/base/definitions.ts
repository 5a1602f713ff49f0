import { invalid, pointerTo, quote } from './errors.js';
import type { Budget } from './limits.js';
import { didYouMean } from './suggest.js';

interface Node {
  type: string;
  ref?: string;
  children?: readonly Node[];
  clip?: Node;
  mask?: Node;
}

const isLeaf = ({ type, children, clip, mask }: Node): boolean => type !== 'use' && !children && !clip && !mask;

/** The `defs` of a drawing or scene. It refuses unknown names, cycles and runaway expansion. */
export class Definitions<T extends Node> {
  private readonly open = new Set<string>();
  private readonly sizes = new Map<string, number>();

  constructor(private readonly entries: Record<string, T> = {}) {}

  /** Runs `visit` on the entry that the field at `pointer` names. */
  enter<Result>(name: string, pointer: string, visit: (entry: T, pointer: string) => Result): Result {
    if (!Object.hasOwn(this.entries, name)) {
      throw invalid(
        pointer,
        `There is no ${quote(name)} in defs.${didYouMean(name, Object.keys(this.entries).slice(0, 1000))}`,
      );
    }
    if (this.open.has(name))
      throw invalid(
        pointer,
        `${quote(name)} uses itself: a cycle through ${[...this.open].slice(-5).map(quote).join(', ')}.`,
      );
    this.open.add(name);
    const result = visit(this.entries[name], pointerTo('/defs', name));
    this.open.delete(name);
    return result;
  }

  /** Counts the nodes after expansion without expanding them, so that a bomb is refused at once. */
  checkExpansion(nodes: readonly Node[], pointer: string, budget: Budget): void {
    const sizeOfAll = (list: readonly Node[], at: string, depth: number): number =>
      list.reduce((sum, node, i) => sum + (isLeaf(node) ? 1 : sizeOf(node, `${at}/${i}`, depth)), 0);
    const sizeOf = ({ type, ref = '', children = [], clip, mask }: Node, at: string, depth: number): number => {
      budget.check('depth', depth);
      const own = 1 + (clip ? sizeOf(clip, `${at}/clip`, depth) : 0) + (mask ? sizeOf(mask, `${at}/mask`, depth) : 0);
      if (type !== 'use') return own + sizeOfAll(children, `${at}/children`, depth + 1);
      const size =
        this.sizes.get(ref) ?? this.enter(ref, `${at}/ref`, (entry, inside) => sizeOf(entry, inside, depth + 1));
      this.sizes.set(ref, size);
      return own + size;
    };
    budget.check('elements', sizeOfAll(nodes, pointer, 1));
  }
}
