import { cached } from '../../../base/cached.js';
import { damagedModel, emptyModel, quote } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import { IDENTITY, type Mat4, multiply } from '../../../geometry/3d/mat4.js';
import type { Instance } from '../../../render/3d/world.js';
import type { Model, ReadContext } from '../model.js';
import type { FileIndex } from '../upload/file-index.js';
import type { UploadedFile } from '../upload/uploaded-file.js';
import { Assembler, type Assembly, MILLIMETERS } from './assembly.js';
import { isMixed, mixtureWith } from './brush-strokes.js';
import { colorByFilament } from './filaments.js';
import type { Part, Reference } from './part.js';
import { readSlicerSettings } from './slicer-settings.js';

export async function read3mf(archive: FileIndex, root: UploadedFile, context: ReadContext): Promise<Model> {
  const { budget, warnings } = context;
  const assembler = new Assembler(archive, root, await readSlicerSettings(archive, context), context);
  const part = await assembler.partIn(root);
  const build = await assembler.assemble(part, itemsOf(part, warnings));
  if (build.triangles === 0) throw emptyModel('The 3MF file has no mesh to draw.');
  budget.spend('triangles', build.triangles);
  budget.spend('elements', build.elements);

  const instances: Instance[] = [];
  const materials = new Set<string>();
  const printed = new Map<number, Instance[]>();
  const place = (
    { pieces, mixtures, children, filament: own }: Assembly,
    worldFromObject: Mat4,
    inherited: number,
  ): void => {
    const usual = own || inherited;
    if ([...mixtures].some((mixture) => isMixed(mixtureWith(mixture, usual)))) {
      warnings.add('unsupported_feature', 'A triangle that the slicer painted in several colours takes its main one.');
    }
    for (const { mesh, paint, objectFromMesh } of pieces) {
      const instance = { mesh, material: paint.material, worldFromMesh: compose(worldFromObject, objectFromMesh) };
      instances.push(instance);
      if (paint.name) materials.add(paint.name);
      if (paint.filament !== undefined) cached(printed, paint.filament || usual, () => []).push(instance);
    }
    for (const { assembly, transform, filament } of children) {
      place(assembly, compose(worldFromObject, transform), filament || usual);
    }
  };
  place(build, IDENTITY, 1);
  colorByFilament(printed, archive, warnings);

  const unit = MILLIMETERS.has(part.unit) ? part.unit : undefined;
  if (!unit) warnings.add('unknown_unit', `${quote(part.unit)} is not a 3MF unit.`);
  return { format: '3mf', instances, unit, materials: [...materials] };
}

/** With nothing on the build plate, the objects that no other contains make the best picture. */
function itemsOf({ build, objects }: Part, warnings: Warnings): Reference[] {
  if (build.length > 0 || objects.size === 0) return build;
  warnings.add('empty_build', 'The 3MF file has no build items, so all of its objects are drawn.');
  const components = [...objects.values()].flatMap((object) => object.components);
  const contained = new Set(components.filter(({ path }) => !path).map(({ objectId }) => objectId));
  return [...objects.keys()].filter((id) => !contained.has(id)).map((objectId) => ({ objectId, transform: IDENTITY }));
}

function compose(outer: Mat4, inner: Mat4): Mat4 {
  if (inner === IDENTITY) return outer;
  const product = outer === IDENTITY ? inner : multiply(outer, inner);
  if (product.every((value) => Number.isFinite(Math.fround(value)))) return product;
  throw damagedModel('The transforms of the 3MF file put an object out of the range of numbers.');
}
