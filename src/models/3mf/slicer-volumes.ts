import type { Context } from '../../base/context.js';
import { RequestError } from '../../base/errors.js';
import type { FileIndex } from '../upload/file-index.js';
import { indexOf } from './attributes.js';
import { remembered } from './paint.js';
import { type Attributes, eachChild, readXml, type Visitor } from './xml.js';

/** Both ends included. */
export interface TriangleRange {
  first: number;
  last: number;
}

/** What a slicer stores as meshes but does not print: modifiers, negative volumes, support blockers and enforcers. */
export interface HiddenVolumes {
  /** Bambu Studio and OrcaSlicer: the ids that an object's components name, by the id of that object. */
  components: Map<number, Set<number>>;
  /** PrusaSlicer: stretches of an object's one mesh, by its id. */
  triangles: Map<number, TriangleRange[]>;
}

const SETTINGS_PARTS = ['/Metadata/model_settings.config', '/Metadata/Slic3r_PE_model.config'];
const UNPRINTED = /negative|modifier|support/i;
const CURA_MODIFIER = /^cura:(infill_mesh|cutting_mesh|anti_overhang_mesh)$/;

export async function readHiddenVolumes(archive: FileIndex, { warnings }: Context): Promise<HiddenVolumes> {
  const hidden: HiddenVolumes = { components: new Map(), triangles: new Map() };
  const isUnprinted = (type = ''): boolean => {
    if (/negative/i.test(type)) {
      warnings.add('unsupported_feature', "The slicer's negative volumes are left out, but not cut from the model.");
    }
    return UNPRINTED.test(type);
  };
  const volumeVisitor = (objectId: number, { firstid, lastid }: Attributes): Visitor =>
    eachChild('metadata', ({ key, value }) => {
      if ((key === 'volume_type' && isUnprinted(value)) || (key === 'modifier' && value === '1')) {
        remembered(hidden.triangles, objectId, () => []).push({ first: indexOf(firstid), last: indexOf(lastid, -1) });
      }
    });
  const objectVisitor = (objectId: number): Visitor => ({
    child(name, attributes) {
      if (name === 'part' && isUnprinted(attributes.subtype)) {
        remembered(hidden.components, objectId, () => new Set()).add(indexOf(attributes.id));
      }
      return name === 'volume' ? volumeVisitor(objectId, attributes) : undefined;
    },
  });
  const config: Visitor = { child: (name, { id }) => (name === 'object' ? objectVisitor(indexOf(id)) : undefined) };

  for (const path of SETTINGS_PARTS) {
    const file = archive.find(path);
    try {
      if (file) await readXml(file, { child: () => config });
    } catch (error) {
      if (!(error instanceof RequestError) || error.code !== 'damaged_model') throw error;
      warnings.add('bad_slicer_settings', `Modifier volumes may be drawn as parts. ${error.message}`);
    }
  }
  return hidden;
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
