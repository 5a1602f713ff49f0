// Finds all the arcs of one prim. The order of the work is OpenUSD's, since the result depends on it.
import { posix } from 'node:path';
import type { Context } from '../../../../base/context.js';
import { quote } from '../../../../base/errors.js';
import { overFixedLimit } from '../../../../base/limits.js';
import { checkNesting } from '../../scene-graph/tree-limits.js';
import { isWithin, type LayerStack, type Layers } from '../layers/layer-stack.js';
import { composeList, type Item } from '../layers/list-edits.js';
import { heirOf, implyClasses } from './implied-classes.js';
import { childOf } from './instancing.js';
import { type Arc, Node, type Opinion, withoutVariants } from './node.js';
import { inverseOf, mapPath, SAME_PATHS, withOthersKept } from './path-map.js';
import { isMovedAway, silence, withRelocates } from './relocates.js';
import { insertByStrength } from './strength.js';
import { VariantChooser } from './variants.js';

export interface Composer extends Context {
  layers: Layers;
}

/** An arc to a prim that is not at the root brings the arcs of that prim's ancestors, which are found apart. */
interface Outer {
  indexer: Indexer;
  parent: Node;
  /** From the ancestor at hand down to the arc's target. */
  rest: string;
  skipsDuplicates: boolean;
}

type NewArc = Pick<Node, 'arc' | 'map'> & Partial<Pick<Node, 'order' | 'age' | 'origin' | 'isInert'>>;

const STEPS = ['relocate', 'reference', 'payload', 'inherit', 'specialize', 'imply'] as const;
const FIELDS = { reference: 'references', payload: 'payload', inherit: 'inheritPaths', specialize: 'specializes' };
const MOST_ARCS = 1000;
/** As a share of an element. */
const NODE_COST = 1 / 8;
const NODE_BYTES = 512;

export class Indexer {
  private readonly waiting = new Map(STEPS.map((step) => [step, [] as Node[]]));
  private readonly nesting: number;
  private readonly variants = new VariantChooser();
  private size = 0;

  /** `root` has the arcs of the prim's ancestors, and gains its own. */
  constructor(
    private readonly root: Node,
    private readonly composer: Composer,
    private readonly outer?: Outer,
  ) {
    this.nesting = outer ? outer.indexer.nesting + 4 : 0;
    checkNesting(this.nesting);
  }

  /** The variants of an arc's target wait until it has joined the prim, whose choices count too. */
  run(): Node {
    const nodes = this.root.subtree();
    this.count(nodes.length);
    for (const node of nodes) this.enqueue(node);
    for (;;) {
      const step = STEPS.find((each) => this.waiting.get(each)?.length);
      const queue = step && this.waiting.get(step);
      const node = step === 'imply' ? queue?.pop() : queue?.shift();
      if (step && node) {
        this.take(step, node);
        continue;
      }
      const variant = !this.outer && this.variants.next(this.root);
      if (!variant) return this.root;
      const { node: parent, site, order, age } = variant;
      this.add(parent, parent.stack, site, { arc: 'variant', map: SAME_PATHS, order, age });
    }
  }

  private count(nodes: number): void {
    this.size += nodes;
    if (this.size > MOST_ARCS) throw overFixedLimit('arcs of one USD prim', this.size, MOST_ARCS);
    this.composer.budget.spend('elements', nodes * NODE_COST);
    this.composer.budget.reserve(nodes * NODE_BYTES, 'the structure of a model');
  }

  private enqueue(node: Node): void {
    if (!node.isInert && node.stack.relocatedFrom.has(node.site)) this.waiting.get('relocate')?.push(node);
    for (const step of ['reference', 'payload', 'inherit', 'specialize'] as const) {
      if (node.opinions.some(({ spec }) => spec.fields.has(FIELDS[step]))) this.waiting.get(step)?.push(node);
    }
  }

  private take(step: (typeof STEPS)[number], node: Node): void {
    if (step === 'relocate') this.relocate(node);
    else if (step === 'imply') {
      implyClasses(node, (parent, origin, map) =>
        this.addClass(parent, { arc: origin.arc, map, order: origin.order, origin }),
      );
    } else {
      const listed = composeList(
        node.opinions,
        ({ spec }) => spec.fields.get(FIELDS[step])?.().edits,
        (item, from): [string, [Item, Opinion]] => {
          const file = item.text && posix.join(posix.dirname(from.layer.name ?? ''), item.text);
          return [`${file}@${item.path}`, [item, from]];
        },
      );
      for (const [order, [item, from]] of listed.entries()) {
        if (step === 'reference' || step === 'payload') this.addReference(step, order, item, from);
        else if (item.path) {
          const map = withOthersKept(withRelocates([[item.path, node.path]], node));
          this.addClass(node, { arc: step, map, order });
        }
      }
    }
  }

  private relocate(node: Node): void {
    // What the arcs above would have put here gives way to the prim that is moved here.
    for (const child of node.children) if (child.arc !== 'variant') silence(child);
    const source = node.stack.relocatedFrom.get(node.path) ?? '';
    this.add(node, node.stack, source, { arc: 'relocate', map: SAME_PATHS, isInert: true });
  }

  private addReference(arc: Arc, order: number, { text, path }: Item, { node, layer }: Opinion): void {
    const stack = text ? this.composer.layers.open(text, layer) : node.stack;
    if (!stack) return;
    const target = path || stack.layers[0].root.fields.get('defaultPrim')?.().texts?.[0];
    if (!target) {
      this.warn(`The USD layer ${quote(text || (layer.name ?? ''))} is referred to but has no defaultPrim`);
      return;
    }
    const site = posix.resolve('/', target);
    const map = withRelocates([[site, node.path]], node);
    this.add(node, stack, site, { arc, map: text ? map : withOthersKept(map), order });
  }

  private addClass(parent: Node, arc: NewArc): Node | undefined {
    const path = mapPath(inverseOf(arc.map), parent.path);
    if (!path) return undefined;
    const site = parent.siteOf(path);
    const isAt = (node?: Node): boolean => node?.stack === parent.stack && node.site === site;
    const known = parent.children.find(isAt);
    if (known?.origin && arc.origin) {
      // Of two arcs that imply the same one, the stronger gives it its place.
      known.origin = this.root.subtree().find((node) => node === known.origin || node === arc.origin);
    }
    return known ?? this.add(parent, parent.stack, site, { ...arc, isInert: isAt(arc.origin) });
  }

  private add(parent: Node, stack: LayerStack, site: string, arc: NewArc): Node | undefined {
    if (arc.arc !== 'variant' && this.isCircular(parent, stack, site)) {
      if (!arc.origin) this.warn(`The USD prim ${quote(withoutVariants(site))} refers to itself`);
      return undefined;
    }
    const isClass = arc.arc === 'inherit' || arc.arc === 'specialize';
    const skipsDuplicates = (isClass && !arc.isInert) || Boolean(this.outer?.skipsDuplicates);
    if (skipsDuplicates && this.holds(stack, site)) return undefined;
    const names = site.split('/').slice(1);
    if (names.length === 1 || site.endsWith('}') || (isClass && arc.isInert))
      return this.attach(new Node(stack, site), parent, arc);
    checkNesting(names.length);
    // The ancestors of a prim in a variant are those of the variant alone.
    const start = names.findLastIndex((name) => name.startsWith('{')) + 1 || 1;
    let target = new Node(stack, `/${names.slice(0, start).join('/')}`);
    for (let level = start; level <= names.length; level++) {
      const rest = ['', ...names.slice(level)].join('/');
      if (!rest) target.isInert ||= Boolean(arc.isInert);
      new Indexer(target, this.composer, { indexer: this, parent, rest, skipsDuplicates }).run();
      if (target.subtree().some(isMovedAway)) silence(target);
      if (rest) target = childOf(target, names[level]);
    }
    this.attach(target, parent, { ...arc, isInert: target.isInert }, true);
    if (!this.outer) this.variants.includeAncestors(target.subtree());
    return target;
  }

  private attach(node: Node, parent: Node, arc: NewArc, isComposed = false): Node {
    insertByStrength(Object.assign(node, { age: 0 }, arc), parent);
    this.count(node.subtree().length);
    const heirs = this.waiting.get('imply') ?? [];
    const heir = node.isClass ? heirOf(node) : node.children.some(({ isClass }) => isClass) && node;
    if (heir && !heirs.includes(heir)) heirs.push(heir);
    if (!isComposed) this.enqueue(node);
    return node;
  }

  private isCircular(parent: Node, stack: LayerStack, site: string): boolean {
    for (let node: Node | undefined = parent; node; node = node.parent) {
      if (node.stack === stack && (isWithin(node.site, site) || isWithin(site, node.site))) return true;
    }
    const { outer } = this;
    return outer?.indexer.isCircular(outer.parent, stack, site + outer.rest) ?? false;
  }

  private holds(stack: LayerStack, site: string): boolean {
    if (this.root.subtree().some((node) => node.stack === stack && node.site === site && !node.isInert)) return true;
    return this.outer?.indexer.holds(stack, site + this.outer.rest) ?? false;
  }

  private warn(problem: string): void {
    this.composer.warnings.add('unsupported_feature', `${problem}, and is left out.`);
  }
}
