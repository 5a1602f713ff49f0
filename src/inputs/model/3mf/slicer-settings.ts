import { cached } from '../../../base/cached.js';
import type { Context } from '../../../base/context.js';
import { RequestError } from '../../../base/errors.js';
import { type Attributes, eachChild, readXml, type Visitor } from '../../xml/visit.js';
import type { FileIndex } from '../upload/file-index.js';
import { parseIndex } from './attributes.js';
import { xmlPart } from './xml-part.js';

interface Printing {
  /** Support blockers and enforcers count as modifiers. All are stored as meshes, but only a part is printed. */
  role: 'part' | 'negative' | 'modifier';
  /** Counted from 1. 0 leaves it to what encloses this. */
  filament: number;
}

/** A stretch of a mesh's triangles, both ends included. */
export interface Volume extends Printing {
  first: number;
  last: number;
}

export interface ObjectSettings extends Printing {
  /** Bambu Studio and OrcaSlicer: by the id that a component names. */
  parts: Map<number, Printing>;
  /** PrusaSlicer keeps an object's parts in one mesh. */
  volumes: Volume[];
}

/** By the id of an object of the root part. */
export type SlicerSettings = Map<number, ObjectSettings>;

const SETTINGS_PARTS = ['/Metadata/model_settings.config', '/Metadata/Slic3r_PE_model.config'];
const CURA_MODIFIER = /^cura:(infill_mesh|cutting_mesh|anti_overhang_mesh)$/;

const roleOf = (type = ''): Printing['role'] =>
  /negative/i.test(type) ? 'negative' : /modifier|support/i.test(type) ? 'modifier' : 'part';

export async function readSlicerSettings(archive: FileIndex, { budget, warnings }: Context): Promise<SlicerSettings> {
  const settings: SlicerSettings = new Map();
  let entries = 0;
  const printing = (type = ''): Printing => {
    budget.check('elements', ++entries);
    return { role: roleOf(type), filament: 0 };
  };
  const note = (target: Printing, { key, value }: Attributes): void => {
    if (key === 'extruder') target.filament = parseIndex(value, 0);
    // PrusaSlicer also marks a negative volume as a modifier, for its older releases.
    if (key === 'volume_type' && roleOf(value) !== 'part') target.role = roleOf(value);
    if (key === 'modifier' && value === '1' && target.role === 'part') target.role = 'modifier';
  };
  const objectVisitor = (id: number): Visitor => {
    const object = cached(settings, id, (): ObjectSettings => ({ ...printing(), parts: new Map(), volumes: [] }));
    return {
      child(name, attributes) {
        if (name === 'metadata') note(object, attributes);
        if (name !== 'part' && name !== 'volume') return undefined;
        const { id, subtype, firstid, lastid } = attributes;
        const part = { ...printing(subtype), first: parseIndex(firstid), last: parseIndex(lastid, -1) };
        if (name === 'part') object.parts.set(parseIndex(id), part);
        else object.volumes.push(part);
        return eachChild('metadata', (entry) => note(part, entry));
      },
    };
  };
  const config: Visitor = { child: (name, { id }) => (name === 'object' ? objectVisitor(parseIndex(id)) : undefined) };

  for (const path of SETTINGS_PARTS) {
    const file = archive.find(path);
    try {
      if (file) await readXml(xmlPart(file), { child: () => config });
    } catch (error) {
      if (!(error instanceof RequestError) || error.code !== 'damaged_model') throw error;
      warnings.add('bad_slicer_settings', `Modifier volumes may be drawn as parts. ${error.message}`);
    }
  }
  return settings;
}

/** Cura marks a modifier in the object's own metadata. */
export function curaSettingsVisitor(object: { isModifier: boolean }): Visitor {
  const setting: Visitor = {
    text(value) {
      if (value.trim().toLowerCase() === 'true') object.isModifier = true;
    },
  };
  return { child: (_, { name = '' }) => (CURA_MODIFIER.test(name) ? setting : undefined) };
}
