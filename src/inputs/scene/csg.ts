// Regularised Booleans. Each triangle of the result remembers its operand, and so its material.
import type { Manifold, ManifoldToplevel, Mesh } from 'manifold-3d';
import { DisjointSets } from '../../base/disjoint-sets.js';
import { invalid } from '../../base/errors.js';
import { type Budget, overFixedLimit } from '../../base/limits.js';
import { multiply, transformPoint, translation } from '../../geometry/3d/mat4.js';
import { primitiveCount } from '../../geometry/3d/mesh.js';
import { forEachPrimitive, meshFrom, Soup, VERTEX_SIZE } from '../../geometry/3d/soup.js';
import { cross, dot, length, subtract, times, type Vec3, vec3At } from '../../geometry/3d/vec3.js';
import { weldPositions } from '../../geometry/3d/weld.js';
import { type Keep, withManifold } from '../../geometry/manifold.js';
import type { Instance } from '../../render/3d/world.js';

/** A piece of the result, with the place of its source among all the operands' instances. */
export type Piece = Omit<Instance, 'material'> & { source: number };

const MOST_TRIANGLES = 1e6;
/** As measured, on both sides of the library. */
const BYTES_A_TRIANGLE = 1200;
/** As a share of its width, the thickness that single precision can make of nothing. */
const THINNEST = 1e-7;

class Solids {
  /** By the library's id for them. */
  readonly sources = new Map<number, Instance>();

  constructor(
    private readonly library: ManifoldToplevel,
    private readonly keep: Keep,
    private readonly origin: Vec3,
  ) {}

  /** The instances as one solid, or undefined if together they are not closed. */
  private closed(instances: Instance[], isReversed = false): Manifold | undefined {
    const { Manifold, Mesh } = this.library;
    const soup = new Soup();
    const firstId = Manifold.reserveIDs(instances.length);
    const runIndex = [0];
    for (const [i, instance] of instances.entries()) {
      this.sources.set(firstId + i, instance);
      forEachPrimitive(
        instance.mesh,
        multiply(translation(times(this.origin, -1)), instance.worldFromMesh),
        (corners) => soup.add(...(isReversed ? corners.reverse() : corners)),
      );
      runIndex.push(soup.count);
    }
    const vertProperties = soup.interleaved;
    const { ids, count } = weldPositions(
      meshFrom(vertProperties, { kind: 'triangles', positions: vertProperties }).positions,
    );
    const firstWith = new Uint32Array(count);
    for (let i = ids.length - 1; i >= 0; i--) firstWith[ids[i]] = i;
    const triVerts = ids.map((_, i) => i);
    const runs = {
      runIndex: Uint32Array.from(runIndex),
      runOriginalID: Uint32Array.from(instances, (_, i) => firstId + i),
    };
    const mesh = new Mesh({
      numProp: VERTEX_SIZE,
      vertProperties,
      triVerts,
      mergeFromVert: triVerts,
      mergeToVert: ids.map((id) => firstWith[id]),
      ...runs,
    });
    mesh.merge();
    let solid: Manifold;
    try {
      solid = this.keep(new Manifold(mesh));
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) throw error;
      return undefined;
    }
    if (solid.isEmpty()) return undefined;
    return solid.volume() < 0 && !isReversed ? this.closed(instances, true) : solid;
  }

  /** A model may be several solids, or one that is split by material. */
  operand(instances: Instance[], pointer: string): Manifold {
    if (instances.some(({ mesh }) => mesh.kind !== 'triangles'))
      throw invalid(pointer, 'Holds lines or points, and csg needs closed solids.');
    const alone = instances.map((instance) => this.closed([instance]));
    const open = instances.filter((_, i) => !alone[i]);
    const together = open.length > 1 ? this.closed(open) : undefined;
    if (open.length && !together)
      throw invalid(
        pointer,
        'Is not a closed solid, which csg needs: it has an open border, or faces wound against each other.',
      );
    return this.keep(this.library.Manifold.union([...alone, together].filter((solid) => solid !== undefined)));
  }
}

/** Tells the vertices of shells that have some thickness. The library's own way takes time by the square of their number. */
function thickVertices({ vertProperties, triVerts, mergeFromVert, mergeToVert }: Mesh): (vertex: number) => boolean {
  const shells = new DisjointSets(vertProperties.length / VERTEX_SIZE);
  for (const [i, vertex] of mergeFromVert.entries()) shells.join(vertex, mergeToVert[i]);
  for (let corner = 0; corner < triVerts.length; corner++)
    shells.join(triVerts[corner], triVerts[corner - (corner % 3)]);
  const [volumes, areas] = [0, 1].map(() => new Float64Array(vertProperties.length / VERTEX_SIZE));
  const pointOf = (vertex: number): Vec3 => vec3At(vertProperties.subarray(vertex * VERTEX_SIZE), 0);
  for (let corner = 0; corner < triVerts.length; corner += 3) {
    const [shell, a] = [shells.firstOf(triVerts[corner]), pointOf(triVerts[corner])];
    const normal = cross(subtract(pointOf(triVerts[corner + 1]), a), subtract(pointOf(triVerts[corner + 2]), a));
    volumes[shell] += dot(normal, subtract(a, pointOf(shell))) / 6;
    areas[shell] += length(normal) / 2;
  }
  return (vertex) => Math.abs(volumes[shells.firstOf(vertex)]) > THINNEST * areas[shells.firstOf(vertex)] ** 1.5;
}

export function checkOperands(triangles: number): void {
  if (triangles > MOST_TRIANGLES) throw overFixedLimit('triangles in a csg', triangles, MOST_TRIANGLES);
}

export function combine(
  operation: 'union' | 'intersection' | 'difference',
  children: Instance[][],
  pointer: string,
  budget: Budget,
): Promise<Piece[]> {
  const operands = children.map((instances) => instances.filter(({ mesh }) => primitiveCount(mesh) > 0));
  const triangles = operands.flat().reduce((sum, { mesh }) => sum + primitiveCount(mesh), 0);
  checkOperands(triangles);
  budget.reserve(triangles * BYTES_A_TRIANGLE, 'a csg');
  const places = new Map(children.flat().map((instance, i) => [instance, i]));
  const [first] = operands.flat();
  // Single precision is spent near the solids, wherever they are.
  const origin: Vec3 = first ? transformPoint(first.worldFromMesh, vec3At(first.mesh.positions, 0)) : [0, 0, 0];
  return withManifold((library, keep) => {
    const solids = new Solids(library, keep, origin);
    const result = keep(
      library.Manifold[operation](
        operands.map((instances, i) => solids.operand(instances, `${pointer}/children/${i}`)),
      ),
    );
    // Where operands only touch, the library can leave a sheet of no thickness, which a regularised result does not have.
    const mesh = result.getMesh();
    const { vertProperties, triVerts, runIndex, runOriginalID } = mesh;
    const isThick = thickVertices(mesh);
    return [...runOriginalID].flatMap((id, run): Piece[] => {
      const source = solids.sources.get(id) as Instance;
      const corners = triVerts.subarray(runIndex[run], runIndex[run + 1]).filter(isThick);
      const interleaved = new Float32Array(corners.length * VERTEX_SIZE).map(
        (_, at) => vertProperties[corners[Math.floor(at / VERTEX_SIZE)] * VERTEX_SIZE + (at % VERTEX_SIZE)],
      );
      return corners.length
        ? [
            {
              mesh: meshFrom(interleaved, source.mesh),
              source: places.get(source) ?? 0,
              worldFromMesh: translation(origin),
            },
          ]
        : [];
    });
  });
}
