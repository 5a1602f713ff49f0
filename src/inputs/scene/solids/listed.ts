// Objects whose vertices the request lists. The kernels trust a mesh, so everything is checked here.
import type { ObjectOf } from '../../../../schemas/objects.js';
import { invalid } from '../../../base/errors.js';
import type { Budget } from '../../../base/limits.js';
import type { Mesh } from '../../../geometry/3d/mesh.js';
import type { Solid } from '../../../geometry/3d/mesh-builder.js';
import { withSmoothNormals } from '../../../geometry/3d/normals.js';
import { recentre } from '../../../geometry/3d/recentre.js';
import { triangulateFace } from '../../../geometry/3d/triangulate.js';
import { colorBytes } from './colors.js';

function verticesOf(kind: Mesh['kind'], object: ObjectOf<'mesh' | 'lines' | 'points'>, pointer: string): Solid {
  const count = object.positions.length / 3;
  if (count % 1)
    throw invalid(`${pointer}/positions`, `Needs three numbers for each vertex, and has ${object.positions.length}.`);
  const { positions, worldFromMesh } = recentre(Float64Array.from(object.positions));
  return {
    mesh: { kind, positions, colors: object.colors && colorBytes(object.colors, count, `${pointer}/colors`) },
    objectFromMesh: worldFromMesh,
  };
}

function checkIndices(indices: number[], count: number, pointer: string): number[] {
  const stray = indices.findIndex((index) => index >= count);
  if (stray >= 0) throw invalid(`${pointer}/${stray}`, `Is ${indices[stray]}, and there are only ${count} vertices.`);
  return indices;
}

export function mesh(object: ObjectOf<'mesh'>, budget: Budget, pointer: string): Solid {
  const solid = verticesOf('triangles', object, pointer);
  const { faces, positions, smooth } = object;
  const count = positions.length / 3;
  if (faces && object.indices) throw invalid(`${pointer}/faces`, 'Cannot be given with indices.');
  if (object.normals && smooth !== undefined) throw invalid(`${pointer}/smooth`, 'Cannot be given with normals.');
  const attribute = (name: 'normals' | 'uvs', size: number): Float32Array | undefined => {
    const values = object[name];
    if (values && values.length !== count * size)
      throw invalid(
        `${pointer}/${name}`,
        `Needs ${size} numbers for each of the ${count} vertices, and has ${values.length}.`,
      );
    return values && Float32Array.from(values);
  };
  const indices = faces
    ? faces.flatMap((face, i) =>
        triangulateFace(positions, checkIndices(face, count, `${pointer}/faces/${i}`)).map((corner) => face[corner]),
      )
    : object.indices && checkIndices(object.indices, count, `${pointer}/indices`);
  const corners = indices?.length ?? count;
  if (corners % 3)
    throw invalid(
      `${pointer}/${indices ? 'indices' : 'positions'}`,
      `Needs three corners for each triangle, and has ${corners}.`,
    );
  budget.spendMesh(corners / 3);
  const plain = {
    ...solid.mesh,
    indices: indices && Uint32Array.from(indices),
    normals: attribute('normals', 3),
    uvs: attribute('uvs', 2),
  };
  return { ...solid, mesh: smooth ? withSmoothNormals(plain, smooth) : plain };
}

export function lines(object: ObjectOf<'lines'>, pointer: string): Solid {
  const solid = verticesOf('lines', object, pointer);
  const { mode = 'segments' } = object;
  const count = object.positions.length / 3;
  const order = object.indices
    ? checkIndices(object.indices, count, `${pointer}/indices`)
    : Array.from({ length: count }, (_, i) => i);
  if (mode === 'segments' && order.length % 2) {
    throw invalid(
      `${pointer}/${object.indices ? 'indices' : 'positions'}`,
      `Needs two ends for each segment, and has ${order.length}. The mode "strip" joins them all.`,
    );
  }
  const pairs =
    mode === 'segments'
      ? order
      : order
          .slice(0, mode === 'loop' ? undefined : -1)
          .flatMap((vertex, i) => [vertex, order[(i + 1) % order.length]]);
  return { ...solid, mesh: { ...solid.mesh, indices: Uint32Array.from(pairs) } };
}

export const points = (object: ObjectOf<'points'>, pointer: string): Solid => verticesOf('points', object, pointer);
