import type { Rgba } from '../../../base/color.js';
import { damagedModel } from '../../../base/errors.js';
import type { Budget } from '../../../base/limits.js';
import { recentre } from '../../../geometry/3d/recentre.js';
import { weldPositions } from '../../../geometry/3d/weld.js';
import type { Material } from '../../../render/3d/material.js';
import { NO_COLOR, PLAIN_MATERIAL, packLinear, withColors } from '../common/colors.js';
import { allFinite } from '../common/non-finite.js';
import type { ModelInstance } from '../model.js';
import { reachExtremes } from './extremes.js';
import type { Shape } from './opencascade.js';
import { surfaceNormals } from './surface-normals.js';

type PlacedMesh = Pick<ModelInstance, 'mesh' | 'worldFromMesh'>;

/** Faces that were meshed apart agree on their common vertices to about this share of the shape's size. */
const SEWING_TOLERANCE = 2 ** -17;

/** One mesh for each shape, whatever its colours, so that a solid stays closed. */
export function meshOf(shape: Shape, budget: Budget): PlacedMesh {
  budget.spendMesh(shape.index.array.length / 3);
  const indices = Uint32Array.from(shape.index.array);
  const { positions, worldFromMesh } = recentre(Float64Array.from(shape.attributes.position.array));
  if (!allFinite(positions)) throw damagedModel('A surface of the CAD model lies out of the range of numbers.');
  const faceIds = new Uint32Array(indices.length / 3);
  for (const [face, { first, last }] of shape.brep_faces.entries()) faceIds.fill(face + 1, first, last + 1);
  const places = sew(positions);
  const normals = surfaceNormals(positions, indices, faceIds, places);
  reachExtremes(positions, indices, normals, places);
  return { mesh: { kind: 'triangles', positions, indices, normals, faceIds }, worldFromMesh };
}

/** Moves vertices that nearly coincide onto one another, and gives the first vertex at the place of each. */
function sew(positions: Float32Array): Uint32Array {
  const reach = positions.reduce((most, value) => Math.max(most, Math.abs(value)), Number.MIN_VALUE);
  // The odd shift keeps round coordinates away from the walls of the cells.
  const { ids, count } = weldPositions(positions.map((value) => Math.floor(value / reach / SEWING_TOLERANCE + 0.37)));
  const firsts = new Int32Array(count).fill(-1);
  return ids.map((id, vertex) => {
    if (firsts[id] < 0) firsts[id] = vertex;
    positions.copyWithin(vertex * 3, firsts[id] * 3, firsts[id] * 3 + 3);
    return firsts[id];
  });
}

export const materialOf = (color: Rgba | undefined): Material =>
  color ? { ...PLAIN_MATERIAL, color, alphaMode: color[3] < 1 ? 'blend' : 'opaque' } : PLAIN_MATERIAL;

/** `colors` has an entry for each face. */
export function painted(
  { mesh, worldFromMesh }: PlacedMesh,
  shape: Shape,
  colors: (Rgba | undefined)[],
): ModelInstance {
  const [usual] = colors;
  if (colors.every((each) => `${each}` === `${usual}`)) return { mesh, material: materialOf(usual), worldFromMesh };
  const packed = new Uint32Array(mesh.positions.length / 3);
  for (const [face, { first, last }] of shape.brep_faces.entries()) {
    const own = colors[face];
    const word = own ? packLinear(own) : NO_COLOR;
    for (let corner = first * 3; corner < (last + 1) * 3; corner++) packed[shape.index.array[corner]] = word;
  }
  return { ...withColors(mesh, PLAIN_MATERIAL, packed), worldFromMesh };
}
