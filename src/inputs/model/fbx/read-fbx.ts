import { IDENTITY, multiply } from '../../../geometry/3d/mat4.js';
import type { Model, ReadContext } from '../model.js';
import { SceneBuilder } from '../scene-graph/scene-builder.js';
import type { Surface } from '../scene-graph/surface.js';
import { isBinaryFbx } from '../signatures.js';
import { parseBinaryFbx } from './binary-fbx.js';
import { lineSurface, meshSurface, skinned } from './geometry.js';
import { type FbxMaterial, FbxMaterials } from './materials.js';
import { FbxObject, readObjects } from './objects.js';
import { childOf, childrenOf, SUBJECT, textIn } from './record.js';
import { Rig } from './rig.js';
import { slotsOf } from './slots.js';
import { parseTextFbx } from './text-fbx.js';
import { modelFromGeometry, Placements, uprightOf } from './transforms.js';

const METERS_A_CENTIMETER = 0.01;
const CURVES = /^(Line|NurbsCurve)$/;

export async function readFbx(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const { budget } = context;
  const file = isBinaryFbx(bytes) ? parseBinaryFbx(bytes, budget) : parseTextFbx(bytes, context);
  const objects = readObjects(file, budget);
  const program = `${textIn(childOf(file, 'FBXHeaderExtension'), 'Creator')} ${textIn(file, 'Creator')}`;
  const library = new FbxMaterials(objects, program, context);
  const scene = new SceneBuilder(SUBJECT, context);
  const placements = new Placements();

  for (const { model, geometry } of drawnModels(objects, placements, scene)) {
    const { slots, slotOf } = slotsOf(model, geometry, budget);
    const used: FbxMaterial[] = [];
    for (const slot of slots) {
      used.push(await library.of(slot));
      if (slot.material?.name) scene.materialNames.add(slot.material.name);
    }
    const materials = used.map(({ material }) => material);
    const uvSet = uvSetOf(geometry, used, scene);
    const surface = (): Surface =>
      geometry.subtype === 'Line' ? lineSurface(geometry) : meshSurface(geometry, uvSet, slotOf);
    const [skin] = geometry.linked('Deformer', 'Skin');
    if (skin) scene.place([model], () => skinned(surface(), skin, model, placements, budget), materials, IDENTITY);
    else scene.place([geometry], surface, materials, multiply(placements.of(model).world, modelFromGeometry(model)));
  }

  const settings = new FbxObject(
    childOf(file, 'GlobalSettings') ?? childOf(childOf(file, 'Objects'), 'GlobalSettings') ?? file,
  );
  return scene.finish('fbx', (settings.number('UnitScaleFactor') ?? 1) * METERS_A_CENTIMETER, uprightOf(settings));
}

/** Beside meshes, curves are handles and paths. So are bones, unless they are all that there is. */
function drawnModels(
  objects: FbxObject[],
  placements: Placements,
  scene: SceneBuilder,
): { model: FbxObject; geometry: FbxObject }[] {
  const rig = new Rig(objects);
  const visible = objects.flatMap((model) => {
    const { geometry } = model;
    return geometry && !placements.of(model).isHidden ? { model, geometry } : [];
  });
  const meshes = visible.filter(({ geometry }) => geometry.subtype === 'Mesh');
  const lines = visible.filter(({ geometry }) => geometry.subtype === 'Line');
  const content = meshes.filter(({ model, geometry }) => !rig.isControl(model, geometry));
  for (const { subtype } of visible.map(({ geometry }) => geometry)) {
    if (subtype === 'Mesh' || (meshes.length > 0 ? rig.exists && CURVES.test(subtype) : subtype === 'Line')) continue;
    scene.leaveOut(CURVES.test(subtype) ? 'curves' : 'NURBS or patches');
  }
  return content.length > 0 ? content : meshes.length > 0 ? meshes : lines;
}

/** One set of texture coordinates serves the whole mesh. A name that it lacks stands for its first. */
function uvSetOf(geometry: FbxObject, materials: FbxMaterial[], scene: SceneBuilder): string | undefined {
  const names = childrenOf(geometry.record, 'LayerElementUV').map((set) => textIn(set, 'Name'));
  const used = new Set(
    materials.flatMap(({ uvSets }) => uvSets).map((name) => (names.includes(name) ? name : names[0])),
  );
  if (used.size > 1) scene.leaveOut('second sets of texture coordinates');
  return [...used][0];
}
