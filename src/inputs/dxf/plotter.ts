// Walks a drawing, hands each entity to the function for its type, and gathers the marks that those make.
import { cached } from '../../base/cached.js';
import type { Context } from '../../base/context.js';
import { quote } from '../../base/errors.js';
import { type Affine, IDENTITY } from '../../geometry/2d/affine.js';
import { type Box, EVERYWHERE, intersection, NOWHERE, union } from '../../geometry/2d/box.js';
import { Path } from '../../geometry/2d/path.js';
import type { Mat4 } from '../../geometry/3d/mat4.js';
import type { Block, DxfDocument } from '../dxf-file/document.js';
import type { Appearance, Layers, Look } from '../dxf-file/layers.js';
import type { DxfRecord } from '../dxf-file/record.js';
import { type Place, Walker } from '../dxf-file/walker.js';
import type { SideFiles } from '../side-files.js';
import { clipOf } from './block-clips.js';
import type { Gradient, ImageFile, Mark, Pen, Tint } from './marks.js';
import { extentsOf } from './path-measures.js';
import { Typesetter } from './text/typesetter.js';

/** One entity where it is drawn. */
export interface Visit {
  entity: DxfRecord;
  appearance: Appearance;
  pen: Pen;
  viewFromWorld: Mat4;
  isInBlock: boolean;
  plotter: Plotter;
}

export type Plot = (visit: Visit) => void;

/** Exporters write 1e20 and more for a value that is not set. */
const FARTHEST = 1e19;
const MOST_DASHES = 64;
const RESERVED_BYTES = 4 * 2 ** 20;
const [BYTES_A_MARK, BYTES_A_VALUE, BYTES_A_GLYPH] = [600, 14, 70];

export const extentsOfMarks = (marks: Mark[]): Box => marks.reduce((box, mark) => union(box, mark.box), NOWHERE);

export class Plotter extends Walker {
  marks: Mark[] = [];
  readonly typesetter: Typesetter;
  readonly images = new Map<string, ImageFile | undefined>();
  /** What the lengths of line types are multiplied by. */
  dashScale: number;
  private scissor = EVERYWHERE;
  /** Neighbours mostly share it. */
  private lastPen: Pen | undefined;
  private room = 0;
  private readonly lineTypes = new Map<string, number[]>();
  private readonly ordered = new Map<string, readonly DxfRecord[]>();
  private readonly drawOrders: Map<string, DxfRecord>;

  constructor(
    document: DxfDocument,
    context: Context,
    layers: Layers,
    private readonly plot: Plot,
    readonly files: SideFiles | undefined,
  ) {
    super(document, context, layers);
    this.typesetter = new Typesetter(document, context);
    this.dashScale = document.variable('$LTSCALE').number(40) || 1;
    const tables = document.objectsOf('SORTENTSTABLE').map((table) => table.after(100, 'AcDbSortentsTable'));
    this.drawOrders = new Map(tables.map((table) => [document.byHandle(table.key(330)).key(2), table]));
  }

  /** Keeps it unless a clip hides all of it. A mark that takes no room, such as a ray, has the box `NOWHERE`. */
  add(mark: Mark): void {
    const { left, top, right, bottom } = mark.box;
    const { budget, warnings } = this.context;
    if (mark.box !== NOWHERE) {
      if (left > right) return;
      if (!(Math.max(-left, -top, right, bottom) < FARTHEST)) {
        warnings.add('non_finite_vertex', 'Entities that lie out of the range of numbers are left out.');
        return;
      }
      const { scissor } = this;
      if (left > scissor.right || right < scissor.left || top > scissor.bottom || bottom < scissor.top) return;
    }
    const [values, glyphs] = [
      'path' in mark ? mark.path.values.length : 0,
      mark.kind === 'text' ? mark.run.all.length : 0,
    ];
    budget.spend('elements', 1);
    budget.spend('pathPoints', values / 2);
    this.room -= BYTES_A_MARK + values * BYTES_A_VALUE + glyphs * BYTES_A_GLYPH;
    if (this.room < 0) {
      budget.reserve(RESERVED_BYTES - this.room, 'the entities of a drawing');
      this.room = RESERVED_BYTES;
    }
    this.marks.push(mark);
  }

  line(own: Path, pen: Pen, viewFromPath = IDENTITY): void {
    const { verbs, values } = inView(own, viewFromPath);
    // An array that has grown keeps room to spare, which is most of what a short line takes.
    const path = new Path(verbs.slice(), values.slice());
    if (verbs.length > 1) this.add({ kind: 'line', path, pen, box: extentsOf(path) });
  }

  fill(own: Path, tint: Tint, viewFromPath = IDENTITY, gradient?: Gradient): void {
    const path = inView(own, viewFromPath);
    this.add({ kind: 'fill', path, tint, gradient, box: extentsOf(path) });
  }

  clipped(path: Path, plot: () => void): void {
    const [outer, scissor] = [this.marks, this.scissor];
    const marks: Mark[] = [];
    [this.marks, this.scissor] = [marks, intersection(scissor, extentsOf(path))];
    try {
      plot();
    } finally {
      [this.marks, this.scissor] = [outer, scissor];
    }
    const box = intersection(extentsOfMarks(marks), extentsOf(path));
    if (marks.length) this.add({ kind: 'clip', path, marks, box: box.left > box.right ? NOWHERE : box });
  }

  penOf({ color, opacity, weight, lineType }: Look, scale = 1): Pen {
    const lengths = cached(this.lineTypes, lineType, () => this.lengthsOf(lineType));
    const dashes = lengths.length ? lengths.map((length) => length * Math.abs(scale * this.dashScale)) : undefined;
    const last = this.lastPen;
    const isLike =
      last?.color === color && last.opacity === opacity && last.weight === weight && !last.dashes && !dashes;
    this.lastPen = isLike ? last : { color, opacity, weight, dashes };
    return this.lastPen;
  }

  /** Entities are drawn in the order of their handles, for which a table may give stand-ins. */
  inDrawOrder(block: string, entities: readonly DxfRecord[]): readonly DxfRecord[] {
    const table = this.drawOrders.get(block);
    if (!table) return entities;
    return cached(this.ordered, block, () => {
      const standIns = new Map(table.split(331).map((pair) => [pair.key(331), pair.key(5)]));
      const rankOf = (handle: string): number =>
        Number.parseInt(standIns.get(handle) ?? handle, 16) || Number.MAX_VALUE;
      const ranked = entities.map((entity) => ({ entity, rank: rankOf(entity.key(5)) }));
      return ranked.sort((a, b) => a.rank - b.rank).map(({ entity }) => entity);
    });
  }

  protected override entitiesOf(key: string, { entities }: Block): readonly DxfRecord[] {
    return this.inDrawOrder(key, entities);
  }

  protected visit(entity: DxfRecord, appearance: Appearance, { viewFromWorld, parent }: Place): void {
    const pen = this.penOf(appearance, entity.number(48) || 1);
    this.plot({ entity, appearance, pen, viewFromWorld, isInBlock: Boolean(parent), plotter: this });
  }

  protected override reference(insert: DxfRecord, place: Place): void {
    const clip = clipOf(insert, place.viewFromWorld, this.document);
    if (!clip) {
      super.reference(insert, place);
      return;
    }
    this.clipped(clip.region, () => super.reference(insert, place));
    const frames = this.document.variable('$XCLIPFRAME');
    if (place.parent && !place.parent.layer.isOff && frames.number(280, frames.number(290)))
      this.line(clip.frame, this.penOf(place.parent));
  }

  private lengthsOf(lineType: string): number[] {
    const row = this.document.row('LTYPE', lineType);
    const { warnings } = this.context;
    if (!row.type && !['', 'CONTINUOUS', 'BYLAYER', 'BYBLOCK'].includes(lineType))
      warnings.add(
        'missing_reference',
        `The file does not define the line type ${quote(lineType)}, so it is drawn solid.`,
      );
    if (row.numbers(74).some((flags) => flags & 6))
      warnings.add('unsupported_feature', `The letters and symbols of the line type ${quote(lineType)} are left out.`);
    const lengths = row.numbers(49).slice(0, MOST_DASHES);
    return lengths.some((length) => length < 0) ? lengths : [];
  }
}

export function inView(path: Path, m: Affine): Path {
  const isIdentity = m[0] === 1 && m[3] === 1 && !m[1] && !m[2] && !m[4] && !m[5];
  return isIdentity ? path : new Path().append(path, m);
}
