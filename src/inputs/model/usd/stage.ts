// Composes layers into one tree of prims, by sublayers, inherits, variants, references, payloads and specializes.
import { posix } from 'node:path';
import { cached } from '../../../base/cached.js';
import { quote } from '../../../base/errors.js';
import { warnOfMissingFile } from '../common/texture-files.js';
import type { ReadContext } from '../model.js';
import { checkNesting } from '../scene-graph/tree-limits.js';
import { isUsd, isUsdCrate } from '../signatures.js';
import { parseCrateLayer } from './crate-layer.js';
import type { PrimSpec } from './layer.js';
import { type Opinion, Prim } from './prim.js';
import { parseTextLayer } from './text-layer.js';

const isVariant = (name: string): boolean => name.startsWith('{');

export class Stage {
  readonly root: Prim;
  private readonly prims = new Map<string, Prim>();
  private readonly layers = new Map<Uint8Array, PrimSpec>();
  private readonly stacks = new Map<PrimSpec, Opinion[]>();

  constructor(
    bytes: Uint8Array,
    private readonly context: ReadContext,
  ) {
    this.root = new Prim('', this.stackOf({ spec: this.parse(bytes) }));
    this.populate(this.root, 0);
  }

  /** The prim that a path names, or whose property it names. */
  at(path = ''): Prim | undefined {
    return this.prims.get(path.split('.')[0]);
  }

  private parse(bytes: Uint8Array): PrimSpec {
    const { context } = this;
    return cached(this.layers, bytes, () =>
      isUsdCrate(bytes) ? parseCrateLayer(bytes, context.budget) : parseTextLayer(bytes, context),
    );
  }

  private open(asset: string, namedBy: string | undefined): Pick<Opinion, 'spec' | 'file'> | undefined {
    const bytes = this.context.sideFiles.find(asset, namedBy);
    if (bytes && isUsd(bytes))
      return { spec: this.parse(bytes), file: posix.join(posix.dirname(namedBy ?? ''), asset) };
    if (bytes) this.context.warnings.add('unsupported_feature', `${quote(asset)} is not a USD layer, and is left out.`);
    else warnOfMissingFile('USD layer', asset, this.context);
    return undefined;
  }

  /** A layer and its sublayers. */
  private stackOf(top: Pick<Opinion, 'spec' | 'file'>): Opinion[] {
    return cached(this.stacks, top.spec, () => {
      const stack: Opinion[] = [];
      const add = (layer: Pick<Opinion, 'spec' | 'file'> | undefined): void => {
        if (!layer || stack.some(({ spec }) => spec === layer.spec)) return;
        checkNesting(stack.push({ ...layer, stack, toStage: (path) => path }));
        for (const asset of layer.spec.fields.get('subLayers')?.().texts ?? []) add(this.open(asset, layer.file));
      };
      add(top);
      return stack;
    });
  }

  private populate(parent: Prim, depth: number): void {
    checkNesting(depth);
    const byName = new Map<string, Opinion[]>();
    for (const opinion of parent.opinions) {
      for (const [name, spec] of opinion.spec.children) {
        if (!isVariant(name)) cached(byName, name, () => []).push({ ...opinion, spec });
      }
    }
    for (const [name, opinions] of byName) {
      const path = `${parent.path}/${name}`;
      const prim = new Prim(path, this.withArcs(opinions, path), parent);
      if (prim.metadata('active').numbers?.[0] === 0) continue;
      parent.children.push(prim);
      this.prims.set(path, prim);
      this.populate(prim, depth + 1);
    }
  }

  /** Adds what the opinions bring in, which is weaker than they are and may bring in more. */
  private withArcs(opinions: Opinion[], path: string): Opinion[] {
    const selections = new Map<string, string>();
    for (const opinion of opinions) {
      this.context.budget.spend('elements', 1);
      this.context.budget.reserve(512, 'the structure of a model');
      for (const choice of opinion.spec.fields.get('variantSelection')?.().texts ?? [])
        cached(selections, choice.split('=')[0], () => choice);
      const variants = [...selections.values()].flatMap((choice) => opinion.spec.children.get(`{${choice}}`) ?? []);
      const brought = [
        ...this.arcs(opinion, 'inheritPaths', path),
        ...variants.map((spec) => ({ ...opinion, spec })),
        ...['references', 'payload', 'specializes'].flatMap((field) => this.arcs(opinion, field, path)),
      ];
      for (const next of brought)
        if (!opinions.some(({ spec }) => spec === next.spec)) checkNesting(opinions.push(next));
    }
    return opinions;
  }

  private arcs(opinion: Opinion, field: string, here: string): Opinion[] {
    const { texts = [], paths = [] } = opinion.spec.fields.get(field)?.() ?? {};
    return paths.flatMap((given, i) => {
      const layer = texts[i] ? this.open(texts[i], opinion.file) : opinion.stack[0];
      if (!layer) return [];
      const [first] = layer.spec.children.keys();
      const target = given || posix.resolve('/', layer.spec.fields.get('defaultPrim')?.().texts?.[0] ?? first ?? '');
      const toStage = (path: string): string =>
        path.startsWith(target) && /^([/.]|$)/.test(path.slice(target.length))
          ? here + path.slice(target.length)
          : opinion.toStage(path);
      const found = this.stackOf(layer).flatMap((each) => {
        const names = target.split('/').slice(1);
        const spec = names.reduce<PrimSpec | undefined>((parent, name) => parent?.children.get(name), each.spec);
        return spec ? [{ ...each, spec, toStage }] : [];
      });
      // Inheriting from a class that nobody has written is usual.
      if (found.length === 0 && (field === 'references' || field === 'payload')) {
        this.context.warnings.add(
          'unsupported_feature',
          `The USD prim ${quote(target)} is referred to but not found, and is left out.`,
        );
      }
      return found;
    });
  }
}
