import { IDENTITY, type Mat4, multiply } from '../../../geometry/3d/mat4.js';
import type { Model, ReadContext } from '../model.js';
import { SceneBuilder } from '../scene-graph/scene-builder.js';
import { checkNesting } from '../scene-graph/tree-limits.js';
import { isUsdCrate } from '../signatures.js';
import { UPRIGHT } from '../upright.js';
import { Drawer } from './drawer.js';
import { SHAPES } from './geometry/shapes.js';
import { SUBJECT } from './layers/layer.js';
import type { Prim } from './prim.js';
import { openStage } from './stage.js';
import { placed, pointInstances } from './transforms.js';

const DEFAULT_METERS_A_UNIT = 0.01;
const DRAWN = ['Mesh', 'Points', ...SHAPES];
const NOT_DRAWN = /Curves$|^(NurbsPatch|Volume|TetMesh|Cylinder_1|Capsule_1|ParticleField.*|Preliminary_Text)$/;

/** A proxy stands in for what is drawn anyway. */
const isShown = (prim: Prim): boolean =>
  prim.text('visibility') !== 'invisible' && !['guide', 'proxy'].includes(prim.text('purpose') ?? '');

export async function readUsd(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const stage = openStage(bytes, context);
  const scene = new SceneBuilder(SUBJECT, context);
  const drawer = new Drawer(scene, context);

  function visit(prim: Prim, parent: Mat4, depth: number): void {
    checkNesting(depth);
    context.budget.spend('elements', 1);
    if (!isShown(prim) || prim.type === 'Material') return;
    const world = placed(prim, parent);
    if (prim.opinions.some(({ spec }) => spec.fields.has('clips'))) scene.leaveOut('value clips');
    if (DRAWN.includes(prim.type)) drawer.add(prim, world);
    else if (NOT_DRAWN.test(prim.type)) scene.leaveOut(`${prim.type.slice(0, 40)} prims`);
    if (prim.type !== 'PointInstancer') {
      for (const child of prim.children) if (child.isDefined) visit(child, world, depth + 1);
      return;
    }
    const prototypes = prim.targets('prototypes').map((path) => stage.at(path));
    for (const [index, matrix] of pointInstances(prim)) {
      const prototype = prototypes[index];
      if (prototype) visit(prototype, multiply(world, matrix), depth + 1);
      else scene.leaveOut('instances of parts that it does not hold');
    }
  }

  for (const prim of stage.children) if (prim.isDefined) visit(prim, IDENTITY, 0);
  await drawer.draw();
  // Only the root layer says these.
  const said = (field: string): ReturnType<Prim['metadata']> => stage.opinions[0].spec.fields.get(field)?.() ?? {};
  const meters = said('metersPerUnit').numbers?.[0] ?? DEFAULT_METERS_A_UNIT;
  return scene.finish(
    isUsdCrate(bytes) ? 'usdc' : 'usda',
    meters,
    UPRIGHT[said('upAxis').texts?.[0] === 'Z' ? 'z' : 'y'],
  );
}
