import { quote } from '../../../base/errors.js';
import type { Material } from '../../../render/3d/material.js';
import { PLAIN_MATERIAL } from '../common/colors.js';
import { warnOfMissingFile } from '../common/texture-files.js';
import { MaterialMaker } from '../materials/material-maker.js';
import type { ReadContext } from '../model.js';
import { convertMaterial, opacityOf } from './convert-material.js';
import { looseName, type MtlMaterial, parseMtl, unquoted, withoutComment } from './parse-mtl.js';

/** What exporters write for faces that have no material. */
const NO_MATERIAL = /^(|\(null\)|none|default)$/i;

/** A material for each of `names`, and the names that a library defines. */
export async function loadMaterials(
  names: string[],
  libraryLines: Set<string>,
  context: ReadContext,
): Promise<{ materials: Material[]; defined: string[] }> {
  const wanted = new Set(names.map(looseName));
  const exact = new Map<string, MtlMaterial>();
  const loose = new Map<string, MtlMaterial>();
  const parsed = new Set<Uint8Array>();
  let areAllFound = true;
  for (const file of [...libraryLines].flatMap((line) => filesOn(line, context))) {
    const bytes = context.sideFiles.find(file);
    if (!bytes) {
      warnOfMissingFile('material library', file, context);
      areAllFound = false;
    } else if (!parsed.has(bytes)) {
      parsed.add(bytes);
      for (const mtl of parseMtl(bytes, file, wanted, context.warnings)) {
        if (!exact.has(mtl.name)) exact.set(mtl.name, mtl);
        if (!loose.has(looseName(mtl.name))) loose.set(looseName(mtl.name), mtl);
      }
    }
  }

  const found = names.map((name) => exact.get(name) ?? loose.get(looseName(name)));
  // Nobody exports a model that cannot be seen: such a file takes `d` for transparency.
  const isInvisible = found.every((mtl) => mtl && opacityOf(mtl) === 0);
  const maker = new MaterialMaker(context);
  const materials: Material[] = [];
  for (const [index, mtl] of found.entries()) {
    materials.push(mtl ? await convertMaterial(mtl, isInvisible ? 1 : opacityOf(mtl), maker, context) : PLAIN_MATERIAL);
    if (!mtl && areAllFound && !NO_MATERIAL.test(looseName(names[index]))) {
      const cause = parsed.size === 0 ? ': the OBJ file names none in an mtllib line' : '';
      context.warnings.add('missing_material', `No material library defines ${quote(names[index])}${cause}.`);
    }
  }
  return { materials, defined: [...new Set(found.flatMap((mtl) => (mtl ? [withoutComment(mtl.name)] : [])))] };
}

/** The format lists several files on a line, but exporters also write one name with spaces in it. */
function filesOn(line: string, { sideFiles }: ReadContext): string[] {
  if (!line) return [];
  const whole = unquoted(line);
  const pieces = line.split(/(?<=\.mtl"?)\s+/i).filter((piece) => !piece.startsWith('#'));
  if (pieces.length > 1 || pieces[0] !== line) return pieces.map(unquoted);
  const words = whole.split(/\s+/);
  return !sideFiles.find(whole) && words.every((word) => sideFiles.find(word)) ? words : [whole];
}
