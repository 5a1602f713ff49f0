import { cached } from '../../../../base/cached.js';
import type { Context } from '../../../../base/context.js';
import { type Mesh, primitiveCount } from '../../../../geometry/3d/mesh.js';
import { type Accessors, type Attribute, type IndexList, toAttribute } from '../data/accessors.js';
import type { Buffers } from '../data/buffers.js';
import { type DracoDecode, dracoCompression } from '../data/draco.js';
import type { Entry } from '../file/entry.js';
import { vertexColors } from './colors.js';
import { checkIndices, listIndices, type Mode, modeOf, TRIANGLES } from './modes.js';
import { createMorph } from './morph.js';
import { repair } from './repair.js';
import { applySkin, type Influences, type Skeleton } from './skin.js';
import { Vertices } from './vertices.js';

/** What a node does to the shape of its mesh. */
export interface Pose {
  weights: number[];
  skeleton?: Skeleton;
}

export interface Shape {
  mesh: Mesh;
  /** The skeleton has placed it, in place of its node. */
  isSkinned: boolean;
}

/** A primitive's data as the file holds it, unpacked. */
interface Source {
  mode: Mode;
  indices?: IndexList;
  attributes: Map<string, Attribute>;
}

// Sixteen joints a vertex. Real-time engines stop at eight.
const INFLUENCE_SETS = [0, 1, 2, 3];
const INFLUENCE_NAMES = INFLUENCE_SETS.flatMap((set) => [`JOINTS_${set}`, `WEIGHTS_${set}`]);

/** Turns primitives into meshes. Those that differ only in material share one. */
export class Primitives {
  private readonly shapes = new Map<string, Shape | undefined>();
  private readonly posedShapes = new Map<string, Shape | undefined>();
  /** Of the posed shapes, so that each frame of an animation does not unpack them again. */
  private readonly sources = new Map<string, Source>();

  constructor(
    private readonly buffers: Buffers,
    private readonly accessors: Accessors,
    private readonly context: Context,
    private readonly decodeDraco?: DracoDecode,
  ) {}

  /** `uvSets` are the numbers of the two sets of texture coordinates to keep. Undefined if there is nothing to draw. */
  read(primitive: Entry, pose: Pose, uvSets: readonly number[]): Shape | undefined {
    const uvNames = uvSets.map((set) => `TEXCOORD_${set}`);
    const names = ['POSITION', 'NORMAL', 'TANGENT', 'COLOR_0', ...uvNames, ...(pose.skeleton ? INFLUENCE_NAMES : [])];
    const attributes = primitive.child('attributes');
    const links = names.map((name) => attributes?.link(name, 'accessors'));
    const wanted = new Map(links.flatMap((accessor, i) => (accessor ? [[names[i], accessor]] : [])));
    const weights = pose.weights.slice(0, primitive.list('targets').length);
    const key = [
      links.map((accessor) => accessor?.pointer),
      primitive.link('indices', 'accessors')?.pointer,
      primitive.count('mode'),
      dracoCompression(primitive)?.count('bufferView'),
    ].join(' ');
    const unpack = (): Source => this.unpack(primitive, wanted);
    const isMorphed = weights.some(Boolean);
    if (!isMorphed && !pose.skeleton)
      return cached(this.shapes, key, () => this.build(primitive, unpack(), pose, uvNames));
    const posedKey = [key, isMorphed && [primitive.pointer, weights], pose.skeleton?.key].join(' ');
    return cached(this.posedShapes, posedKey, () =>
      this.build(primitive, cached(this.sources, key, unpack), pose, uvNames),
    );
  }

  /** A skeleton's key holds for one moment only. */
  forgetPoses(): void {
    this.posedShapes.clear();
  }

  private unpack(primitive: Entry, wanted: Map<string, Entry>): Source {
    const { accessors, buffers } = this;
    const { budget } = this.context;
    const compression = dracoCompression(primitive);
    const view = compression && (compression.link('bufferView', 'bufferViews') ?? compression.missing('bufferView'));
    const draco = compression && view && this.decodeDraco?.(buffers.view(view), compression, wanted, budget);
    const attributes = new Map<string, Attribute>();
    for (const [name, accessor] of wanted) {
      const stored = draco?.attributes.get(name);
      const isFraction = name === 'COLOR_0' || accessor.flag('normalized') === true;
      attributes.set(
        name,
        stored ? toAttribute(stored, isFraction, budget) : accessors.attribute(accessor, isFraction),
      );
    }
    if (draco) return { mode: TRIANGLES, indices: { values: draco.indices, restart: -1 }, attributes };
    const indices = primitive.link('indices', 'accessors');
    return { mode: modeOf(primitive), indices: indices && accessors.indices(indices), attributes };
  }

  private build(primitive: Entry, source: Source, pose: Pose, uvNames: string[]): Shape | undefined {
    const { context } = this;
    const { budget, warnings } = context;
    const { mode, attributes } = source;
    const positions = attributes.get('POSITION');
    if (!positions) {
      warnings.add('invalid_attribute', `${primitive.pointer} has no POSITION, and is left out.`);
      return undefined;
    }
    if (positions.width !== 3) throw primitive.damaged('has positions that are not VEC3');
    const indices = listIndices(mode, source.indices, positions.count, budget);
    const count = primitiveCount({ kind: mode.kind, positions: positions.values, indices });
    if (count === 0) return undefined;
    budget.check('triangles', count);
    if (indices) checkIndices(indices, positions.count, primitive);

    const vertices = new Vertices(positions.count, indices, context);
    const morph = createMorph(primitive.list('targets'), pose.weights, vertices, this.accessors, budget);
    const take = (name: string, width: number): Float32Array | undefined => {
      const base = vertices.take(attributes.get(name), width, primitive, name);
      return base && morph(base, name, width);
    };
    const colorWidth = attributes.get('COLOR_0')?.width === 3 ? 3 : 4;
    const colors = take('COLOR_0', colorWidth);
    const morphed: Mesh = {
      kind: mode.kind,
      positions: morph(vertices.pick(positions), 'POSITION', 3),
      indices: vertices.indices,
      normals: take('NORMAL', 3),
      tangents: take('TANGENT', 4),
      uvs: take(uvNames[0], 2),
      secondUvs: take(uvNames[1], 2),
      colors: colors && vertexColors(colors, colorWidth, budget),
    };
    const influences = INFLUENCE_SETS.flatMap((set): Influences[] => {
      const [joints, weights] = [take(`JOINTS_${set}`, 4), take(`WEIGHTS_${set}`, 4)];
      return joints && weights ? [{ joints, weights }] : [];
    });
    const skeleton = influences.length > 0 ? pose.skeleton : undefined;
    const posed = skeleton ? applySkin(morphed, influences, skeleton, budget) : morphed;
    const mesh = repair(posed, primitive.pointer, context);
    return mesh && { mesh, isSkinned: skeleton !== undefined };
  }
}
