import { quote } from '../../../base/errors.js';
import { checkNesting } from '../scene-graph/tree-limits.js';
import { type Composer, Indexer } from './composition/indexer.js';
import { childOf, ignoredBelow } from './composition/instancing.js';
import type { Node, Opinion } from './composition/node.js';
import { isMovedAway, namesMovedTo } from './composition/relocates.js';
import { byStrength } from './composition/strength.js';
import type { Value } from './layers/layer.js';
import { composeList } from './layers/list-edits.js';

const [DEF, OVER, CLASS] = [0, 1, 2];
const VALUE_FIELDS = ['default', 'timeSamples'];
const NO_CHILDREN = new Map<string, Prim>();

const isInherited = (node?: Node): boolean =>
  node !== undefined && ((node.arc === 'inherit' && node.age === 0) || isInherited(node.parent));

/** A prim as the layers compose it: the strongest opinion wins. Its children are composed when they are asked for. */
export class Prim {
  readonly path: string;
  readonly type: string;
  /** The strongest first. */
  readonly opinions: Opinion[];
  private readonly depth: number;
  private composed?: Map<string, Prim>;

  constructor(
    private readonly index: Node,
    private readonly composer: Composer,
    readonly parent?: Prim,
  ) {
    this.path = index.path;
    this.depth = parent ? parent.depth + 1 : 0;
    checkNesting(this.depth);
    this.opinions = byStrength(index).flatMap(({ opinions }) => opinions);
    this.type = this.opinions.map(({ spec }) => spec.fields.get('typeName')?.().texts?.[0]).find(Boolean) ?? '';
  }

  get name(): string {
    return this.path.slice(this.path.lastIndexOf('/') + 1);
  }

  /** Those that are active. */
  get children(): Prim[] {
    return [...this.childrenByName().values()];
  }

  /** Classes and bare overrides are only there to be used by other prims. To inherit from a class does not make one. */
  get isDefined(): boolean {
    for (const { spec, node } of this.opinions) {
      const specifier = spec.fields.get('specifier')?.().numbers?.[0] ?? OVER;
      if (specifier === DEF || (specifier === CLASS && !isInherited(node))) return specifier === DEF;
    }
    return false;
  }

  /** The prim of the stage that a path names, or whose property it names. */
  at(path = ''): Prim | undefined {
    if (this.parent) return this.parent.at(path);
    const names = path.split('.')[0].split('/').slice(1);
    if (names.length === 0) return undefined;
    return names.reduce<Prim | undefined>((prim, name) => prim?.childrenByName().get(name), this);
  }

  metadata(field: string): Value {
    return this.opinions.find(({ spec }) => spec.fields.has(field))?.spec.fields.get(field)?.() ?? {};
  }

  /** Metadata that each layer may edit. */
  listed(field: string): string[] {
    return composeList(
      this.opinions,
      ({ spec }) => spec.fields.get(field)?.().edits,
      ({ text }) => [text, text],
    );
  }

  /** Of the properties whose names start so, in alphabetical order. */
  propertyNames(prefix: string): string[] {
    const names = this.opinions.flatMap(({ spec }) => [...spec.properties.keys()]);
    return [...new Set(names.filter((name) => name.startsWith(prefix)))].sort();
  }

  has(property: string): boolean {
    return this.opinionOn(property, VALUE_FIELDS) !== undefined;
  }

  /** The first of these fields that the strongest opinion has. By default, that is the value at rest or else at the start. */
  value(property: string, fields = VALUE_FIELDS): Value & { from?: Opinion } {
    const from = this.opinionOn(property, fields);
    const given = from?.spec.properties.get(property);
    return { ...fields.map((field) => given?.get(field)).find(Boolean)?.(), from };
  }

  numbers(property: string): Float64Array | undefined {
    const { numbers } = this.value(property);
    return numbers?.length ? numbers : undefined;
  }

  number(property: string): number | undefined {
    return this.numbers(property)?.[0];
  }

  text(property: string, field?: string): string | undefined {
    return this.value(property, field ? [field] : undefined).texts?.[0];
  }

  /** Where a relationship or a connection leads, on the stage. */
  targets(property: string): string[] {
    return composeList(
      this.opinions,
      ({ spec }) => {
        const fields = spec.properties.get(property);
        return (fields?.get('targetPaths') ?? fields?.get('connectionPaths'))?.().edits;
      },
      ({ path }, { node }) => {
        const target = node.toStage(path);
        if (target === undefined) this.warn(`The USD path ${quote(path)} leads out of the prim that is referred to`);
        return target ? [target, target] : undefined;
      },
    );
  }

  /** Itself, or the nearest prim above, that says anything of the property. */
  holderOf(property: string): Prim | undefined {
    return this.opinionOn(property, [...VALUE_FIELDS, 'targetPaths']) ? this : this.parent?.holderOf(property);
  }

  private opinionOn(property: string, fields: string[]): Opinion | undefined {
    return this.opinions.find(({ spec }) => fields.some((field) => spec.properties.get(property)?.has(field)));
  }

  private childrenByName(): Map<string, Prim> {
    if (this.composed) return this.composed;
    const ignored = ignoredBelow(this.index);
    const names = new Set<string>();
    for (const node of byStrength(this.index).reverse()) {
      if (ignored.has(node)) continue;
      for (const name of namesMovedTo(node)) names.add(name);
      for (const { spec } of node.opinions.toReversed())
        for (const name of spec.children.keys()) if (!name.startsWith('{')) names.add(name);
    }
    if (names.size === 0) return NO_CHILDREN;
    this.composed = new Map();
    for (const name of names) {
      const inherited = childOf(this.index, name, ignored);
      if (inherited.subtree().some(isMovedAway)) continue;
      const child = new Prim(new Indexer(inherited, this.composer).run(), this.composer, this);
      if (child.opinions.length === 0 || child.metadata('active').numbers?.[0] === 0) continue;
      child.warnOfLostArcs();
      this.composed.set(name, child);
    }
    return this.composed;
  }

  /** To inherit from a class that nobody has written is usual, and to refer to such a prim is not. */
  private warnOfLostArcs(): void {
    for (const node of this.index.subtree()) {
      if (node.age > 0 || (node.arc !== 'reference' && node.arc !== 'payload')) continue;
      if (node.subtree().every(({ opinions }) => opinions.length === 0))
        this.warn(`The USD prim ${quote(node.path)} is referred to but not found`);
    }
  }

  private warn(problem: string): void {
    this.composer.warnings.add('unsupported_feature', `${problem}, and is left out.`);
  }
}
