import { cached } from '../../../base/cached.js';
import type { Context } from '../../../base/context.js';
import { damagedModel, quote } from '../../../base/errors.js';
import { Budget } from '../../../base/limits.js';
import { IDENTITY, invert, type Mat4, multiply, scaling } from '../../../geometry/3d/mat4.js';
import { primitiveCount } from '../../../geometry/3d/mesh.js';
import type { ReadContext } from '../model.js';
import type { FileIndex } from '../upload/file-index.js';
import type { UploadedFile } from '../upload/uploaded-file.js';
import { Cutter, type Solid } from './negative-volumes.js';
import { Palette } from './palette.js';
import { type ObjectResource, type Part, type Reference, readPart } from './part.js';
import { type Pieces, piecesOf } from './pieces.js';
import type { ObjectSettings, SlicerSettings, Volume } from './slicer-settings.js';

/** An object with its references followed. The totals are what placing it once would cost. */
export interface Assembly extends Pieces {
  children: { assembly: Assembly; transform: Mat4; filament?: number }[];
  /** What the slicer prints it with, unless a part or a piece says otherwise. */
  filament?: number;
  triangles: number;
  elements: number;
  depth: number;
}

const WHOLE: Volume = { role: 'part', filament: 0, first: 0, last: Infinity };
const NO_PIECES: Pieces = { pieces: [], mixtures: new Set() };

export const MILLIMETERS = new Map(
  Object.entries({ micron: 0.001, millimeter: 1, centimeter: 10, inch: 25.4, foot: 304.8, meter: 1000 }),
);

/** Resolves each object once, so that a build which multiplies out to billions is measured without being expanded. */
export class Assembler {
  private readonly parts = new Map<UploadedFile, Promise<Part>>();
  private readonly assemblies = new Map<ObjectResource, Assembly>();
  private readonly enclosing = new Set<ObjectResource>();
  private readonly stored: Budget;
  private readonly palette: Palette;
  private readonly cutter: Cutter;

  constructor(
    private readonly archive: FileIndex,
    private readonly root: UploadedFile,
    private readonly settings: SlicerSettings,
    private readonly context: ReadContext,
  ) {
    this.stored = new Budget(context.budget.limits);
    this.cutter = new Cutter(context);
    this.palette = new Palette(archive, context);
  }

  partIn(file: UploadedFile): Promise<Part> {
    return cached(this.parts, file, () => readPart(file, this.context, this.stored));
  }

  async assemble(
    part: Part,
    references: Reference[],
    { pieces, mixtures } = NO_PIECES,
    settings?: ObjectSettings,
    negatives: Solid[] = [],
  ): Promise<Assembly> {
    const triangles = pieces.reduce((sum, { mesh }) => sum + primitiveCount(mesh), 0);
    const whole: Assembly = {
      pieces,
      mixtures,
      children: [],
      triangles,
      elements: pieces.length,
      depth: 0,
      filament: settings?.filament,
    };
    for (const reference of references) {
      const { role = 'part', filament } = settings?.parts.get(reference.objectId) ?? {};
      if (role !== 'part') continue;
      const object = await this.objectOf(reference, part);
      const transform = inUnitsOf(part, object.part, reference.transform);
      const inverse = negatives.length > 0 && invert(transform);
      const inner = inverse
        ? negatives.map((solid) => ({ ...solid, transform: multiply(inverse, solid.transform) }))
        : [];
      const assembly = (!inverse && this.assemblies.get(object)) || (await this.assembleObject(object, inner));
      whole.children.push({ assembly, filament, transform });
      whole.triangles += assembly.triangles;
      whole.elements += assembly.elements + (assembly.pieces.length > 0 ? 0 : 1);
      whole.depth = Math.max(whole.depth, assembly.depth + 1);
      checkCost(whole, this.context);
    }
    return whole;
  }

  private async assembleObject(object: ObjectResource, inherited: Solid[]): Promise<Assembly> {
    const { id, part, components } = object;
    if (this.enclosing.has(object)) throw damagedModel(`The 3MF object ${id} contains itself.`);
    this.context.budget.check('depth', this.enclosing.add(object).size);
    // A slicer's settings speak of the root part's ids.
    const settings = part.file === this.root ? this.settings.get(id) : undefined;
    // An object that is cut is resolved anew for each use, so that work is counted.
    this.stored.spend('elements', inherited.length);
    const negatives = [...inherited, ...(await this.negativesOf(object, settings))];
    const pieces = await this.piecesOf(object, settings?.volumes ?? [], negatives);
    const assembly = await this.assemble(part, components, pieces, settings, negatives);
    this.enclosing.delete(object);
    if (inherited.length === 0) this.assemblies.set(object, assembly);
    return assembly;
  }

  /** PrusaSlicer keeps them in the object's mesh, and Bambu Studio among its components. */
  private async negativesOf({ part, mesh, components }: ObjectResource, settings?: ObjectSettings): Promise<Solid[]> {
    const volumes = settings?.volumes.filter(({ role }) => role === 'negative') ?? [];
    const negatives: Solid[] = mesh ? volumes.map((volume) => ({ ...volume, data: mesh, transform: IDENTITY })) : [];
    for (const reference of components) {
      if (settings?.parts.get(reference.objectId)?.role !== 'negative') continue;
      const { mesh: data, part: inner } = await this.objectOf(reference, part);
      if (data) negatives.push({ data, ...WHOLE, transform: inUnitsOf(part, inner, reference.transform) });
    }
    return negatives;
  }

  private async piecesOf(
    { part, mesh, isModifier }: ObjectResource,
    volumes: Volume[],
    negatives: Solid[],
  ): Promise<Pieces> {
    if (!mesh || isModifier) return NO_PIECES;
    const parts = (volumes.length > 0 ? volumes : [WHOLE])
      .filter(({ role }) => role === 'part')
      .map((volume) => ({ ...volume, data: mesh, transform: IDENTITY }));
    const cut = negatives.length > 0 && parts.length > 0 ? await this.cutter.cut(parts, negatives) : undefined;
    return piecesOf(cut ?? { data: mesh, volumes }, (groupId) => this.palette.painterFor(part, groupId), this.context);
  }

  private async objectOf({ path, objectId }: Reference, from: Part): Promise<ObjectResource> {
    const file = path ? this.archive.find(path, from.file.name) : from.file;
    if (!file) throw damagedModel(`The 3MF archive lacks the part ${quote(path ?? '')}.`);
    const object = (await this.partIn(file)).objects.get(objectId);
    if (!object) throw damagedModel(`The 3MF part ${quote(file.name)} has no object ${objectId}.`);
    return object;
  }
}

function checkCost({ triangles, elements, depth }: Assembly, { budget }: Context): void {
  budget.check('triangles', triangles);
  budget.check('elements', elements);
  budget.check('depth', depth);
}

function inUnitsOf(outer: Part, inner: Part, transform: Mat4): Mat4 {
  const scale = (MILLIMETERS.get(inner.unit) ?? 1) / (MILLIMETERS.get(outer.unit) ?? 1);
  return scale === 1 ? transform : multiply(transform, scaling([scale, scale, scale]));
}
