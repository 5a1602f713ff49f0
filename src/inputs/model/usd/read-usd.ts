import { cached } from '../../../base/cached.js';
import { IDENTITY, type Mat4, multiply } from '../../../geometry/3d/mat4.js';
import type { Model, ReadContext } from '../model.js';
import { SceneBuilder } from '../scene-graph/scene-builder.js';
import type { Surface } from '../scene-graph/surface.js';
import { checkNesting } from '../scene-graph/tree-limits.js';
import { isUsdCrate } from '../signatures.js';
import { UPRIGHT } from '../upright.js';
import { skinned, surfaceOf } from './geometry.js';
import { SUBJECT } from './layers/layer.js';
import { type UsdMaterial, UsdMaterials } from './materials.js';
import type { Prim } from './prim.js';
import { SHAPES, shapeSurface } from './shapes.js';
import { openStage } from './stage.js';
import { placed, pointInstances } from './transforms.js';

const DEFAULT_METERS_A_UNIT = 0.01;
const NOT_DRAWN = /Curves$|^(NurbsPatch|Volume|TetMesh|Cylinder_1|Capsule_1|ParticleField.*|Preliminary_Text)$/;

/** A proxy stands in for what is drawn anyway. */
const isShown = (prim: Prim): boolean =>
  prim.text('visibility') !== 'invisible' && !['guide', 'proxy'].includes(prim.text('purpose') ?? '');

export async function readUsd(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const { budget, warnings } = context;
  const stage = openStage(bytes, context);
  const scene = new SceneBuilder(SUBJECT, context);
  const library = new UsdMaterials(stage, context);
  const bound = new Map<Prim, Promise<UsdMaterial>>();

  async function draw(prim: Prim, world: Mat4): Promise<void> {
    const subsets = prim.children.filter(
      (child) => child.type === 'GeomSubset' && child.targets('material:binding').length > 0,
    );
    const used: UsdMaterial[] = [];
    for (const part of [prim, ...subsets]) used.push(await cached(bound, part, () => library.of(part)));
    for (const { name } of used) if (name) scene.materialNames.add(name);
    const materials = used.map(({ material }) => material);
    const uvSets = new Set(used.flatMap(({ uvSet }) => uvSet ?? []));
    if (uvSets.size > 1) scene.leaveOut('second sets of texture coordinates');
    if (/catmullClark|loop/.test(prim.text('subdivisionScheme') ?? '')) {
      warnings.add(
        'unsupported_feature',
        `${SUBJECT} has subdivision surfaces, which are drawn as their control meshes.`,
      );
    }
    const primvars = { uvSet: [...uvSets][0], colorSet: used.at(-1)?.colorSet };
    const surface = (): Surface =>
      SHAPES.includes(prim.type) ? shapeSurface(prim) : surfaceOf(prim, subsets, primvars);
    const skeleton = stage.at(prim.holderOf('skel:skeleton')?.targets('skel:skeleton')[0]);
    if (skeleton && prim.has('primvars:skel:jointIndices')) {
      scene.place([prim], () => skinned(surface(), prim, skeleton, budget), materials, IDENTITY);
    } else
      scene.place(
        prim.opinions.map(({ spec }) => spec),
        surface,
        materials,
        world,
      );
  }

  async function visit(prim: Prim, parent: Mat4, depth: number): Promise<void> {
    checkNesting(depth);
    budget.spend('elements', 1);
    if (!isShown(prim)) return;
    const world = placed(prim, parent);
    if (['Mesh', 'Points', ...SHAPES].includes(prim.type)) await draw(prim, world);
    else if (NOT_DRAWN.test(prim.type)) scene.leaveOut(`${prim.type.slice(0, 40)} prims`);
    if (prim.type !== 'PointInstancer') {
      for (const child of prim.children) if (child.isDefined) await visit(child, world, depth + 1);
      return;
    }
    const prototypes = prim.targets('prototypes').map((path) => stage.at(path));
    for (const [index, matrix] of pointInstances(prim)) {
      const prototype = prototypes[index];
      if (prototype) await visit(prototype, multiply(world, matrix), depth + 1);
      else scene.leaveOut('instances of parts that it does not hold');
    }
  }

  for (const prim of stage.children) if (prim.isDefined) await visit(prim, IDENTITY, 0);
  const meters = stage.metadata('metersPerUnit').numbers?.[0] ?? DEFAULT_METERS_A_UNIT;
  const isZUp = stage.metadata('upAxis').texts?.[0] === 'Z';
  return scene.finish(isUsdCrate(bytes) ? 'usdc' : 'usda', meters, UPRIGHT[isZUp ? 'z' : 'y']);
}
