import { IDENTITY, multiply } from '../../../geometry/3d/mat4.js';
import { PLAIN_MATERIAL } from '../common/colors.js';
import type { Model, ReadContext } from '../model.js';
import { SceneBuilder } from '../scene-graph/scene-builder.js';
import type { Surface } from '../scene-graph/surface.js';
import { isBinaryFbx } from '../signatures.js';
import { parseBinaryFbx } from './binary-fbx.js';
import { lineSurface, meshSurface, skinned } from './geometry.js';
import { type FbxMaterial, FbxMaterials } from './materials.js';
import { FbxObject, readObjects } from './objects.js';
import { childOf, childrenOf, SUBJECT, textIn } from './record.js';
import { parseTextFbx } from './text-fbx.js';
import { modelFromGeometry, Placements, uprightOf } from './transforms.js';

const METERS_A_CENTIMETER = 0.01;

export async function readFbx(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const { budget } = context;
  const file = isBinaryFbx(bytes) ? parseBinaryFbx(bytes, budget) : parseTextFbx(bytes, context);
  const objects = readObjects(file, budget);
  const library = new FbxMaterials(objects, textIn(childOf(file, 'FBXHeaderExtension'), 'Creator'), context);
  const scene = new SceneBuilder(SUBJECT, context);
  const placements = new Placements();

  for (const model of objects.filter(({ type }) => type === 'Model')) {
    const [geometry] = model.linked('Geometry');
    if (!geometry || placements.of(model).isHidden) continue;
    if (geometry.subtype !== 'Mesh' && geometry.subtype !== 'Line') {
      scene.leaveOut('NURBS or patches');
      continue;
    }
    const used: FbxMaterial[] = [];
    for (const source of model.linked('Material')) {
      used.push(await library.of(source));
      if (source.name) scene.materialNames.add(source.name);
    }
    const materials = used.length > 0 ? used.map(({ material }) => material) : [PLAIN_MATERIAL];
    const uvSet = uvSetOf(geometry, used, scene);
    const surface = (): Surface => (geometry.subtype === 'Line' ? lineSurface(geometry) : meshSurface(geometry, uvSet));
    const [skin] = geometry.linked('Deformer', 'Skin');
    if (skin) scene.place([model], () => skinned(surface(), skin, model, placements, budget), materials, IDENTITY);
    else scene.place([geometry], surface, materials, multiply(placements.of(model).world, modelFromGeometry(model)));
  }

  const settings = new FbxObject(childOf(file, 'GlobalSettings') ?? file);
  return scene.finish('fbx', (settings.number('UnitScaleFactor') ?? 1) * METERS_A_CENTIMETER, uprightOf(settings));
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
