import type { Context } from '../../../base/context.js';
import { gather } from '../../../geometry/3d/corners.js';
import type { Mesh } from '../../../geometry/3d/mesh.js';
import { recentre } from '../../../geometry/3d/recentre.js';
import { PLAIN_MATERIAL } from '../common/colors.js';
import { allFinite, finitePrimitives } from '../common/non-finite.js';
import type { ModelInstance } from '../model.js';
import { assignMaterial, isTextured } from './assign-material.js';
import { withoutOutliers } from './outliers.js';
import type { PolygonModel } from './polygon-model.js';
import { isZeroAt, normalizeAll } from './shading-normals.js';

const BYTES_A_COORDINATE = 12;

/** Every vertex as a point, for a file that joins none of them. */
export function buildPointCloud(model: PolygonModel, { budget, warnings }: Context): ModelInstance[] {
  budget.spend('triangles', model.positions.length / 3);
  budget.reserve(model.positions.length * BYTES_A_COORDINATE, 'a point cloud');
  const { positions, worldFromMesh } = recentre(model.positions);
  const finite = allFinite(positions) ? undefined : finitePrimitives({ kind: 'points', positions }, warnings);
  const near = withoutOutliers(finite ? gather(positions, 3, finite) : positions, warnings);
  const kept = finite && near ? gather(finite, 1, near) : (near ?? finite);
  const keep = <T extends Float32Array | Uint32Array>(values: T, size: number): T =>
    kept ? gather(values, size, kept) : values;
  const normals = model.normals && usableNormals(keep(model.normals.values, 3));
  const mesh: Mesh = { kind: 'points', positions: keep(positions, 3), ...(normals && { normals }) };
  if (mesh.positions.length === 0) return [];
  if (model.materials?.some(isTextured)) warnings.add('unsupported_texture', 'A texture is not applied to points.');
  const colors = model.vertexColors && keep(model.vertexColors, 1);
  return [{ ...assignMaterial(mesh, PLAIN_MATERIAL, colors, warnings), worldFromMesh }];
}

/** Points have no faces to compute a normal from, so the odd missing one is made up, and many void them all. */
function usableNormals(normals: Float32Array): Float32Array | undefined {
  const count = normals.length / 3;
  const zeros = normalizeAll(normals);
  if (zeros > count / 10) return undefined;
  for (let i = 0; zeros > 0 && i < count; i++) if (isZeroAt(normals, i)) normals[i * 3 + 2] = 1;
  return normals;
}
