import type { Context } from '../../../base/context.js';
import { damagedModel, quote } from '../../../base/errors.js';
import type { Budget } from '../../../base/limits.js';
import type { Mat4 } from '../../../geometry/3d/mat4.js';
import { type Attributes, eachChild, readXml, type Visitor } from '../../xml/visit.js';
import type { UploadedFile } from '../upload/uploaded-file.js';
import { parseIndex, transformOf } from './attributes.js';
import { Extensions } from './extensions.js';
import { MeshData, type Property } from './mesh-data.js';
import { meshVisitor } from './mesh-visitor.js';
import type { PartContext } from './part-context.js';
import { type Properties, propertyVisitor } from './properties.js';
import { curaSettingsVisitor } from './slicer-settings.js';
import { xmlPart } from './xml-part.js';

/** A build item or a component. */
export interface Reference {
  objectId: number;
  /** The part that holds the object, if it is another. */
  path?: string;
  transform: Mat4;
}

export interface ObjectResource {
  id: number;
  part: Part;
  mesh?: MeshData;
  components: Reference[];
  /** It only changes how a slicer prints other objects. */
  isModifier: boolean;
}

/** One XML model of the archive. Ids mean something only within it. */
export interface Part {
  file: UploadedFile;
  unit: string;
  objects: Map<number, ObjectResource>;
  properties: Properties;
  build: Reference[];
}

export async function readPart(file: UploadedFile, context: Context, stored: Budget): Promise<Part> {
  const part: Part = {
    file,
    unit: 'millimeter',
    objects: new Map(),
    properties: { groups: new Map(), textures: new Map(), finishes: new Map() },
    build: [],
  };
  await readXml(xmlPart(file), {
    child(name, attributes) {
      if (name !== 'model') throw damagedModel(`The 3MF part ${quote(file.name)} is not a model.`);
      part.unit = attributes.unit?.trim().toLowerCase() || part.unit;
      const extensions = new Extensions(attributes, context.warnings);
      return extensions.withoutForeign(modelVisitor(part, { ...context, stored, extensions }));
    },
  });
  return part;
}

function modelVisitor(part: Part, context: PartContext): Visitor {
  const resources: Visitor = {
    reportsForeign: true,
    child(name, attributes) {
      context.stored.spend('elements', 1);
      if (name === 'object') return objectVisitor(attributes, part, context);
      return propertyVisitor(name, attributes, part.properties, context);
    },
  };
  return {
    child(name) {
      if (name === 'resources') return resources;
      return name === 'build' ? referenceVisitor('item', part.build, context) : undefined;
    },
  };
}

function objectVisitor(attributes: Attributes, part: Part, context: PartContext): Visitor {
  const object: ObjectResource = { id: parseIndex(attributes.id), part, components: [], isModifier: false };
  const property: Property = { groupId: parseIndex(attributes.pid), index: parseIndex(attributes.pindex, 0) };
  part.objects.set(object.id, object);
  return {
    reportsForeign: true,
    child(name) {
      if (name === 'components') return referenceVisitor('component', object.components, context);
      if (name === 'metadatagroup') return curaSettingsVisitor(object);
      if (name !== 'mesh' || object.mesh) return undefined;
      object.mesh = new MeshData(property);
      return meshVisitor(object.mesh, context);
    },
  };
}

function referenceVisitor(name: string, references: Reference[], { stored, extensions }: PartContext): Visitor {
  return eachChild(name, (attributes) => {
    stored.spend('elements', 1);
    references.push({
      objectId: parseIndex(attributes.objectid),
      path: extensions.attribute(attributes, 'path'),
      transform: transformOf(attributes.transform),
    });
  });
}
