// Visits the entities that can be seen, and those of the blocks that they refer to.
import type { Context } from '../../base/context.js';
import { quote, RequestError } from '../../base/errors.js';
import { type Mat4, multiply, rotation, scaling, translation } from '../../geometry/3d/mat4.js';
import { times } from '../../geometry/3d/vec3.js';
import type { Block, DxfDocument } from './document.js';
import type { Appearance, Layers } from './layers.js';
import { planeOf, Z_AXIS } from './planes.js';
import type { DxfRecord } from './record.js';

/** Where a list of entities is drawn. */
export interface Place {
  viewFromWorld: Mat4;
  /** That of the block reference that holds them. */
  parent?: Appearance;
}

const EXTERNAL = 4;
/** What it costs to find and report a fault, in elements. */
const FAULT_COST = 20;
const MOST_KINDS_NAMED = 12;
const NAMES: Record<string, string> = {
  '3DSOLID': 'ACIS solids',
  REGION: 'ACIS regions',
  BODY: 'ACIS bodies',
  SHAPE: 'shapes of SHX files',
  OLE2FRAME: 'embedded documents',
  ACAD_PROXY_ENTITY: "another application's objects",
};

export abstract class Walker {
  /** The types of entity that were met and not drawn. */
  readonly leftOut = new Set<string>();
  private readonly open = new Set<Block>();
  private hasFault = false;

  constructor(
    readonly document: DxfDocument,
    readonly context: Context,
    public layers: Layers,
  ) {}

  walk(entities: readonly DxfRecord[], place: Place): void {
    for (const entity of entities) {
      // A block is read anew for each reference, so reading counts as work even if nothing comes of it.
      this.context.budget.spend('pathPoints', ((entity.children?.at(-1) ?? entity).end - entity.from) / 4 + 4);
      try {
        if (entity.number(60)) continue;
        const appearance = this.layers.appearanceOf(entity, place.parent);
        if (appearance.layer.isFrozen) continue;
        if (entity.type === 'INSERT') this.insert(entity, appearance, place);
        else if (!appearance.layer.isOff) this.visit(entity, appearance, place);
      } catch (error) {
        if (!(error instanceof RequestError) || !['malformed_request', 'damaged_model'].includes(error.code))
          throw error;
        this.context.budget.spend('elements', FAULT_COST);
        const message = this.hasFault
          ? 'Further damaged entities are left out.'
          : `${error.message} That entity is left out.`;
        this.context.warnings.add('damaged_file', message);
        this.hasFault = true;
      }
    }
  }

  /** `place` is that of the block's base point. */
  walkBlock(key: string, { viewFromWorld, parent }: Place): void {
    const { budget, warnings } = this.context;
    const block = this.document.block(key);
    budget.spend('elements', 1);
    if (!block) {
      warnings.add('damaged_file', `The DXF file does not define the block ${quote(key)}.`);
      return;
    }
    const { definition } = block;
    if (this.open.has(block)) {
      warnings.add('damaged_file', `The block ${quote(key)} holds itself, and is drawn only once.`);
      return;
    }
    if (definition.number(70) & EXTERNAL && !block.entities.length) {
      warnings.add('missing_file', `The external reference ${quote(definition.name(1) || key)} is left out.`);
      return;
    }
    budget.check('depth', this.open.size + 1);
    const fromBase = multiply(viewFromWorld, translation(times(definition.point(10), -1)));
    this.open.add(block);
    this.walk(this.entitiesOf(key, block), { viewFromWorld: fromBase, parent });
    this.open.delete(block);
  }

  /** For a message: "ACIS solids (3DSOLID), LIGHT". */
  get leftOutNames(): string {
    const names = [...this.leftOut].slice(0, MOST_KINDS_NAMED);
    const named = names.map((type) =>
      NAMES[type] ? `${NAMES[type]} (${type})` : /^\w{1,40}$/.test(type) ? type : quote(type),
    );
    return named.join(', ') + (this.leftOut.size > names.length ? ' and more' : '');
  }

  protected abstract visit(entity: DxfRecord, appearance: Appearance, place: Place): void;

  protected entitiesOf(_key: string, block: Block): readonly DxfRecord[] {
    return block.entities;
  }

  /** Draws one copy of a block. */
  protected reference(insert: DxfRecord, place: Place): void {
    this.walkBlock(insert.key(2), place);
  }

  private insert(insert: DxfRecord, parent: Appearance, { viewFromWorld }: Place): void {
    const [columnStep, rowStep] = [insert.number(44), insert.number(45)];
    const countOf = (code: number, step: number): number => (step ? Math.max(1, Math.floor(insert.number(code))) : 1);
    const [columns, rows] = [countOf(70, columnStep), countOf(71, rowStep)];
    this.context.budget.check('elements', columns * rows);
    const turned = multiply(planeOf(insert), translation(insert.point(10)), rotation(Z_AXIS, insert.number(50)));
    const scale = scaling([insert.number(41) || 1, insert.number(42) || 1, insert.number(43) || 1]);
    for (let cell = 0; cell < columns * rows; cell++) {
      const [x, y] = [(cell % columns) * columnStep, Math.floor(cell / columns) * rowStep];
      const offset = translation([
        turned[0] * x + turned[4] * y,
        turned[1] * x + turned[5] * y,
        turned[2] * x + turned[6] * y,
      ]);
      const moved = cell ? multiply(viewFromWorld, offset) : viewFromWorld;
      this.reference(insert, { viewFromWorld: multiply(moved, turned, scale), parent });
      // Attributes are already where the first copy shows them.
      if (insert.children) this.walk(insert.children, { viewFromWorld: moved, parent });
    }
  }
}
