// A slicer's negative volumes are stored as meshes, and cut from the object only when it is sliced.
import type { Manifold, ManifoldToplevel } from 'manifold-3d';
import type { Context } from '../../../base/context.js';
import { type Mat4, transformPoint } from '../../../geometry/3d/mat4.js';
import { vec3At } from '../../../geometry/3d/vec3.js';
import { type Keep, withManifold } from '../../../geometry/manifold.js';
import { MeshData } from './mesh-data.js';
import type { Volume } from './slicer-settings.js';

/** A stretch of a mesh's triangles, both ends included, and what takes it to the mesh that is being cut. */
export interface Solid {
  data: MeshData;
  first: number;
  last: number;
  transform: Mat4;
}

export interface SlicedMesh {
  data: MeshData;
  volumes: Volume[];
}

/** Past these, cutting takes longer than a picture is worth. */
const [MOST_TRIANGLES, MOST_SOLIDS] = [500_000, 1000];
const BYTES_A_TRIANGLE = 700;

const sizeOf = ({ data, first, last }: Solid): number => Math.max(0, Math.min(last + 1, data.triangleCount) - first);

/** Cuts meshes, and keeps count of how much it has been given for one model. */
export class Cutter {
  private triangles = 0;
  private solids = 0;

  constructor(private readonly context: Context) {}

  /** What is left of `parts`, which are volumes of one mesh. Undefined, with a warning, if they cannot be cut. */
  async cut(parts: (Solid & Volume)[], negatives: Solid[]): Promise<SlicedMesh | undefined> {
    const triangles = [...parts, ...negatives].reduce((sum, solid) => sum + sizeOf(solid), 0);
    this.triangles += triangles;
    this.solids += parts.length * negatives.length;
    if (this.triangles > MOST_TRIANGLES || this.solids > MOST_SOLIDS) return this.leaveUncut('the model is too large');
    if (parts[0].data.hasCornerProperties()) return this.leaveUncut('it has textures or blended colours');
    this.context.budget.reserve(triangles * BYTES_A_TRIANGLE, "cutting a slicer's negative volumes");
    const result = await withManifold((library, keep) => subtract(library, keep, parts, negatives));
    return result ?? this.leaveUncut('not all of the meshes are closed');
  }

  private leaveUncut(cause: string): undefined {
    const message = `The slicer's negative volumes are left out, but not cut from the model: ${cause}.`;
    this.context.warnings.add('unsupported_feature', message);
  }
}

function subtract(
  library: ManifoldToplevel,
  keep: Keep,
  parts: (Solid & Volume)[],
  negatives: Solid[],
): SlicedMesh | undefined {
  const source = parts[0].data;
  // A face's id is its triangle in the source, so the walls of a cut are numbered after those.
  const holes = negatives.map((solid) => manifoldOf(library, keep, solid, source.triangleCount));
  const wholes = parts.map((solid) => manifoldOf(library, keep, solid, solid.first));
  if (!holes.every((hole) => hole !== undefined) || !wholes.every((whole) => whole !== undefined)) return undefined;
  const data = new MeshData(source.defaultProperty);
  const volumes = wholes.map((whole, i): Volume => {
    const { vertProperties, triVerts, faceID } = keep(library.Manifold.difference([whole, ...holes])).getMesh();
    const [base, first] = [data.vertexCount, data.triangleCount];
    for (let at = 0; at < vertProperties.length / 3; at++) data.addVertex(...vec3At(vertProperties, at));
    for (let at = 0; at < triVerts.length; at += 3) {
      data.addTriangle(base + triVerts[at], base + triVerts[at + 1], base + triVerts[at + 2]);
      data.copyLook(source, faceID[at / 3]);
    }
    return { role: 'part', filament: parts[i].filament, first, last: data.triangleCount - 1 };
  });
  return { data, volumes };
}

/** Undefined for a mesh that is not closed. */
function manifoldOf(
  { Manifold, Mesh }: ManifoldToplevel,
  keep: Keep,
  solid: Solid,
  firstId: number,
): Manifold | undefined {
  const { data, first, transform } = solid;
  const copies = new Map<number, number>();
  const triVerts = data.corners.values.subarray(first * 3, (first + sizeOf(solid)) * 3).map((vertex) => {
    if (!copies.has(vertex)) copies.set(vertex, copies.size);
    return copies.get(vertex) ?? 0;
  });
  const vertProperties = new Float32Array(copies.size * 3);
  for (const [vertex, copy] of copies)
    vertProperties.set(transformPoint(transform, vec3At(data.positions.values, vertex)), copy * 3);
  const faceID = new Uint32Array(triVerts.length / 3).map((_, triangle) => firstId + triangle);
  const build = (): Manifold => {
    const mesh = new Mesh({ numProp: 3, vertProperties, triVerts, faceID });
    mesh.merge();
    return keep(new Manifold(mesh));
  };
  try {
    const manifold = build();
    if (manifold.volume() >= 0) return manifold;
    // A mirrored solid is inside out.
    triVerts.reverse();
    faceID.reverse();
    return build();
  } catch (error) {
    if (error instanceof WebAssembly.RuntimeError) throw error;
    return undefined;
  }
}
