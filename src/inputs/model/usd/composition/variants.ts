import { cached } from '../../../../base/cached.js';
import { composeList } from '../layers/list-edits.js';
import { Node, withoutVariants } from './node.js';
import { inverseOf, mapPath } from './path-map.js';
import { byStrength } from './strength.js';

export interface Variant {
  node: Node;
  site: string;
  order: number;
  age: number;
}

/** A set of variants that a node's prim has, or one of that prim's ancestors. */
interface VariantSet {
  holder: Node;
  name: string;
  order: number;
}

function setsOn(holder: Node): VariantSet[] {
  const names = composeList(
    holder.opinions,
    ({ spec }) => spec.fields.get('variantSetNames')?.().edits,
    ({ text }) => [text, text],
  );
  return names.map((name, order) => ({ holder, name, order }));
}

/** From the root prim down, or from the variant that the node lies in. */
function setsAbove({ stack, site, isInert, arc }: Node): VariantSet[] {
  if (isInert && arc !== 'relocate') return [];
  const sets: VariantSet[] = [];
  for (let end = site.indexOf('/', Math.max(1, site.lastIndexOf('{'))); end > 0; end = site.indexOf('/', end + 1))
    sets.push(...setsOn(new Node(stack, site.slice(0, end))));
  return sets;
}

/** The counterparts of `path` in all the nodes that it has one in. */
function counterparts(node: Node, path: string): Map<Node, string> {
  const above = node.parent && mapPath(node.map, path);
  if (node.parent && above) return counterparts(node.parent, above);
  const paths = new Map<Node, string>([[node, path]]);
  for (const [each, own] of paths) {
    for (const child of each.children) {
      const below = mapPath(inverseOf(child.map), own);
      if (below) paths.set(child, below);
    }
  }
  return paths;
}

/** `set=variant`. A choice that was made for the prim stands, and otherwise the strongest counts, wherever it is. */
function choiceFor({ holder, name }: VariantSet, node: Node, nodes: Node[]): string | undefined {
  const paths = holder === node ? undefined : counterparts(node, holder.path);
  const [made, written]: string[][] = [[], []];
  for (const each of nodes) {
    const path = paths ? paths.get(each) : each.path;
    if (!path) continue;
    const [, owner, choice] = (each.arc === 'variant' && /^(.*)\/\{([^/]*)\}/.exec(each.site)) || [];
    if (owner && withoutVariants(owner) === path) made.push(choice);
    const isAsked = path !== each.path && (!each.isInert || each.arc === 'relocate');
    for (const { spec } of (isAsked ? new Node(each.stack, each.siteOf(path)) : each).opinions)
      for (const text of spec.fields.get('variantSelection')?.().texts ?? []) written.push(text);
  }
  return [...made, ...written].find((choice) => choice.startsWith(`${name}=`));
}

/** Chooses the variants of one prim. */
export class VariantChooser {
  private readonly own = new Map<Node, Set<VariantSet>>();
  private readonly ancestral = new Map<Node, Set<VariantSet>>();

  /** For the nodes of an arc to a prim that is not at the root, whose ancestors' variants are still open. */
  includeAncestors(nodes: Node[]): void {
    for (const node of nodes) {
      const sets = setsAbove(node);
      if (sets.length > 0) this.ancestral.set(node, new Set(sets));
    }
  }

  /** The strongest that is chosen and not yet added. A set with no choice waits, since another variant may bring one. */
  next(root: Node): Variant | undefined {
    for (const node of root.subtree()) {
      if (node.opinions.some(({ spec }) => spec.fields.has('variantSetNames')))
        cached(this.own, node, () => new Set(setsOn(node)));
    }
    const nodes = this.own.size + this.ancestral.size > 0 ? byStrength(root) : [];
    for (const open of [this.ancestral, this.own]) {
      for (const node of nodes) {
        for (const set of open.get(node) ?? []) {
          const choice = choiceFor(set, node, nodes);
          if (!choice || choice.endsWith('=')) continue;
          open.get(node)?.delete(set);
          const { site } = set.holder;
          const rest = node.site.slice(site.length);
          return { node, site: `${site}/{${choice}}${rest}`, order: set.order, age: rest.split('/').length - 1 };
        }
      }
    }
    return undefined;
  }
}
