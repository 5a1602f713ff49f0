import { cached } from '../../../../base/cached.js';
import type { Context } from '../../../../base/context.js';
import { quote } from '../../../../base/errors.js';
import { checkNesting } from '../../scene-graph/tree-limits.js';
import type { Prim } from '../prim.js';

/** For each path that a collection names: whether it is in, alone or with all under it, or out. */
type Members = Map<string, 'alone' | 'expanded' | 'out'>;

interface Binding {
  material: Prim;
  isStronger: boolean;
  /** Without them it is for the prim that has it and all under that. */
  members?: Members;
}

/** A viewer takes the first two. The material for final renders is better than none. */
const PURPOSES = [':preview', '', ':full'];
const UNBOUND: Binding[][] = PURPOSES.map(() => []);

function includes(members: Members, prim: Prim): boolean {
  for (let above: Prim | undefined = prim; above; above = above.parent) {
    const rule = members.get(above.path);
    if (rule && (rule !== 'alone' || above === prim)) return rule !== 'out';
  }
  return false;
}

/** Finds which material a prim has. */
export class MaterialBindings {
  private readonly bindings = new Map<Prim, Binding[][]>();
  private readonly collections = new Map<string, Members>();

  constructor(private readonly context: Context) {}

  /** The nearest binding wins, unless one above it is marked as stronger. */
  of(prim: Prim): Prim | undefined {
    for (const purpose of PURPOSES.keys()) {
      let material: Prim | undefined;
      for (let holder: Prim | undefined = prim; holder; holder = holder.parent) {
        const fitting = this.on(holder)[purpose].filter(({ members }) => !members || includes(members, prim));
        // On one prim, a binding to a collection is stronger than the direct one.
        const isOpen: boolean = !material || fitting.some(({ members, isStronger }) => !members && isStronger);
        material = fitting.find(({ isStronger }) => isOpen || isStronger)?.material ?? material;
      }
      if (material) return material;
    }
    return undefined;
  }

  /** For each purpose, those to collections and then the direct one. */
  private on(holder: Prim): Binding[][] {
    return cached(this.bindings, holder, () => {
      const names = holder.propertyNames('material:binding');
      if (names.length === 0) return UNBOUND;
      return PURPOSES.map((purpose) => {
        const isToCollection = (name: string): boolean =>
          name.slice(0, name.lastIndexOf(':')) === `material:binding:collection${purpose}`;
        const direct = names.filter((name) => name === `material:binding${purpose}`);
        return [...names.filter(isToCollection), ...direct].flatMap((name) => this.read(holder, name) ?? []);
      });
    });
  }

  private read(holder: Prim, name: string): Binding | undefined {
    const targets = holder.targets(name);
    const [path, collection] = [false, true].map((is) => targets.find((target) => target.includes('.') === is));
    const material = holder.at(path);
    if (path && !material) {
      const message = `The USD material ${quote(path)} is not found, and is left out.`;
      this.context.warnings.add('unsupported_feature', message);
    }
    if (!material || (name.includes(':collection:') && !collection)) return undefined;
    const isStronger = holder.text(name, 'bindMaterialAs') === 'strongerThanDescendants';
    return { material, isStronger, members: collection ? this.membersOf(collection, holder, 0) : undefined };
  }

  private membersOf(collection: string, stage: Prim, depth: number): Members {
    checkNesting(depth);
    const known = this.collections.get(collection);
    if (known) return known;
    const members: Members = new Map();
    this.collections.set(collection, members);
    const [owner, name] = [stage.at(collection), collection.split('.')[1]];
    if (!owner) return members;
    const rule = owner.text(`${name}:expansionRule`) === 'explicitOnly' ? 'alone' : 'expanded';
    const included = [...owner.targets(`${name}:includes`), ...(owner.number(`${name}:includeRoot`) ? [''] : [])];
    for (const path of included) {
      const more = path.includes('.collection:') ? this.membersOf(path, stage, depth + 1) : [[path, rule] as const];
      for (const [member, how] of more) {
        this.context.budget.spend('elements', 1);
        members.set(member, how);
      }
    }
    for (const path of owner.targets(`${name}:excludes`)) members.set(path, 'out');
    if (included.length === 0 && owner.text(`${name}:membershipExpression`)) {
      const message = `The USD collection ${quote(collection)} is given by a pattern, and its material is left out.`;
      this.context.warnings.add('unsupported_feature', message);
    }
    return members;
  }
}
