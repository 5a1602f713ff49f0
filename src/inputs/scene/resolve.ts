// Walks a scene's objects, and makes the instances of its world.
import type { ObjectOf, SceneObject } from '../../../schemas/objects.js';
import type { Scene } from '../../../schemas/scene.js';
import { cached } from '../../base/cached.js';
import { WHITE } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { Definitions } from '../../base/definitions.js';
import { RequestError } from '../../base/errors.js';
import { primitiveCount } from '../../geometry/3d/mesh.js';
import type { Solid } from '../../geometry/3d/mesh-builder.js';
import { DEFAULT_MATERIAL, type Material } from '../../render/3d/material.js';
import { hasAlpha, type MaterialOverrides, withOverrides } from '../../render/3d/material-overrides.js';
import { MAP_NAMES } from '../../render/3d/material-record.js';
import { type Instance, moved } from '../../render/3d/world.js';
import type { FontBook } from '../../text/font-book.js';
import { nodesById } from '../animation/keyframes.js';
import { standingOf, upright } from '../model/upright.js';
import { checkOperands, combine, type Piece } from './csg.js';
import { NEEDED_FACTORS, SceneMaterials } from './materials.js';
import { box, plane, voxels } from './solids/blocks.js';
import { fractal, generative } from './solids/generated.js';
import { cylinder, revolve, sphere, torus } from './solids/lathe.js';
import { lines, mesh, points } from './solids/listed.js';
import { bezierPatch, heightField, tricubic } from './solids/surfaces.js';
import { extrude, sweep } from './solids/sweep.js';
import { placeOnPath, transformed } from './transform.js';

type Leaf = Exclude<SceneObject, { type: 'group' | 'use' | 'csg' | 'model' }>;

const DEFAULT_POINT_SIZE = 4;
const ROUND = ['sphere', 'cylinder', 'cone', 'torus'];

export class SceneResolver {
  private readonly definitions: Definitions<SceneObject>;
  private readonly materials: SceneMaterials;
  /** What an animation cannot change is made once for all frames. */
  private readonly solids = new Map<object | string, Promise<Solid>>();
  private readonly models = new Map<object, Promise<Instance[]>>();
  private readonly cuts = new Map<object, Promise<Piece[]>>();

  constructor(
    private readonly scene: Scene,
    private readonly context: Context,
    private readonly fonts: () => Promise<FontBook>,
  ) {
    this.definitions = new Definitions(scene.defs);
    this.definitions.checkExpansion(scene.objects, '/objects', context.budget);
    this.materials = new SceneMaterials(context);
  }

  async instances(): Promise<Instance[]> {
    const all = (await this.each(this.scene.objects, '/objects', {})).flat();
    this.context.budget.check(
      'triangles',
      all.reduce((sum, instance) => sum + primitiveCount(instance.mesh), 0),
    );
    return all;
  }

  private async each(objects: SceneObject[], pointer: string, overrides: MaterialOverrides): Promise<Instance[][]> {
    const lists: Instance[][] = [];
    let count = 0;
    for (const [i, object] of objects.entries()) {
      lists.push(await this.instancesOf(object, `${pointer}/${i}`, overrides));
      count += lists[i].length;
      this.context.budget.check('elements', count);
    }
    return lists;
  }

  private async instancesOf(object: SceneObject, pointer: string, parent: MaterialOverrides): Promise<Instance[]> {
    const overrides = object.material
      ? await this.materials.inherit(parent, object.material, `${pointer}/material`)
      : parent;
    const found = await this.contentOf(object, pointer, overrides);
    const content =
      object.id === undefined ? found : found.map((instance) => ({ ...instance, name: instance.name ?? object.id }));
    const placed = object.transform
      ? transformed(content, object.transform, `${pointer}/transform`, this.context.budget)
      : content;
    return object.follow ? moved(placed, placeOnPath(object.follow)) : placed;
  }

  private async contentOf(object: SceneObject, pointer: string, overrides: MaterialOverrides): Promise<Instance[]> {
    switch (object.type) {
      case 'group':
        return (await this.each(object.children, `${pointer}/children`, overrides)).flat();
      case 'use':
        // Cycles were refused when the expansion was counted.
        return this.instancesOf(
          ...this.definitions.enter(object.ref, `${pointer}/ref`, (entry, at) => [entry, at] as const),
          overrides,
        );
      case 'csg':
        return this.csg(object, pointer, overrides);
      case 'model':
        return this.model(object, pointer, overrides);
      default:
        return [await this.leaf(object, pointer, overrides)];
    }
  }

  private async csg(object: ObjectOf<'csg'>, pointer: string, overrides: MaterialOverrides): Promise<Instance[]> {
    const { budget } = this.context;
    const operands = await budget.watchingMeshes(checkOperands, () =>
      this.each(object.children, `${pointer}/children`, overrides),
    );
    const parts = operands.flat();
    const mayMove = this.scene.animation && nodesById([object.children, this.scene.defs]).size > 0;
    const cut = (): Promise<Piece[]> => combine(object.operation, operands, pointer, budget);
    const pieces = await (mayMove ? cut() : cached(this.cuts, object, cut));
    if (!pieces.length) this.context.warnings.add('empty_csg', `The ${object.operation} at ${pointer} leaves nothing.`);
    return pieces.map(({ source, ...piece }) => ({ ...piece, material: parts[source].material }));
  }

  private async model(object: ObjectOf<'model'>, pointer: string, overrides: MaterialOverrides): Promise<Instance[]> {
    const instances = await cached(this.models, object, async () => {
      const { bytes, address } = this.context.resources.need(object.src, `${pointer}/src`);
      const context = { ...this.context, resources: this.context.resources.at(address) };
      const { readModel } = await import('../model/read-model.js');
      const model = await readModel(bytes, context).catch((error: unknown) => {
        if (!(error instanceof RequestError)) throw error;
        throw new RequestError(error.status, error.code, `${pointer}/src: ${error.message}`, [
          { pointer: `${pointer}/src`, message: error.message },
        ]);
      });
      return upright(model.instances, standingOf(model, object.up), object.smooth);
    });
    const materials = new Map(
      [...new Set(instances.map(({ material }) => material))].map((material) => [
        material,
        withOverrides(material, overrides),
      ]),
    );
    const parts = instances.map((instance) => ({
      ...instance,
      material: materials.get(instance.material) as Material,
    }));
    for (const part of parts) this.checkMaps(object, pointer, overrides, part);
    return parts;
  }

  private async leaf(object: Leaf, pointer: string, overrides: MaterialOverrides): Promise<Instance> {
    // A molecule's many equal balls share one mesh.
    const key = ROUND.includes(object.type)
      ? JSON.stringify({ ...object, id: 0, transform: 0, follow: 0, material: 0 })
      : object;
    const {
      mesh,
      objectFromMesh,
      isOpen = false,
    } = await cached(this.solids, key, () => this.solidOf(object, pointer));
    const pixelSize =
      object.type === 'points'
        ? (object.size ?? DEFAULT_POINT_SIZE)
        : object.type === 'lines'
          ? object.width
          : undefined;
    const own = mesh.colors && ({ color: WHITE, alphaMode: hasAlpha(mesh.colors) ? 'blend' : 'opaque' } as const);
    const material = withOverrides({ ...DEFAULT_MATERIAL, doubleSided: isOpen, pixelSize, ...own }, overrides);
    // A material's thickness is in its mesh's units, and a primitive is a unit mesh that is stretched.
    if (material.thickness)
      material.thickness /=
        [0, 4, 8].reduce((sum, at) => sum + Math.hypot(...objectFromMesh.slice(at, at + 3)), 0) / 3 || 1;
    const instance = { mesh, material, worldFromMesh: objectFromMesh };
    this.checkMaps(object, pointer, overrides, instance);
    return instance;
  }

  private checkMaps(
    { type }: SceneObject,
    pointer: string,
    given: MaterialOverrides,
    { mesh, material }: Instance,
  ): void {
    if (!MAP_NAMES.some((name) => given[name])) return;
    const { warnings } = this.context;
    if (!mesh.uvs) warnings.add('missing_uvs', `The ${type} at ${pointer} has a texture but no uvs.`);
    for (const [name, factor, isSet] of NEEDED_FACTORS)
      if (given[name] && !isSet(material))
        warnings.add('unused_option', `The ${name} of the ${type} at ${pointer} has no effect without ${factor}.`);
  }

  private solidOf(object: Leaf, pointer: string): Solid | Promise<Solid> {
    const { budget } = this.context;
    switch (object.type) {
      case 'mesh':
        return mesh(object, budget, pointer);
      case 'box':
        return box(object);
      case 'plane':
        return plane(object);
      case 'sphere':
        return sphere(object, budget);
      case 'cylinder':
      case 'cone':
        return cylinder(object, budget);
      case 'torus':
        return torus(object, budget);
      case 'lines':
        return lines(object, pointer);
      case 'points':
        return points(object, pointer);
      case 'extrude':
        return extrude(object, budget, pointer, this.fonts);
      case 'revolve':
        return revolve(object, budget, pointer);
      case 'sweep':
        return sweep(object, budget, pointer);
      case 'bezierPatch':
        return bezierPatch(object, budget, pointer);
      case 'tricubic':
        return tricubic(object, budget, pointer);
      case 'fractal':
        return fractal(object, budget, pointer);
      case 'generative':
        return generative(object, budget, pointer);
      case 'heightField':
        return heightField(object, budget, pointer);
      case 'voxels':
        return voxels(object, budget, pointer);
    }
  }
}
