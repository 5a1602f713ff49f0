import { cornerFaces, type Layer, lookUp, type Surface } from '../../scene-graph/surface.js';

/** The material of a face that is a hole. It still shapes a subdivided surface, and so is taken out last. */
export const HOLE = -1;

export function withoutHoles(surface: Surface): Surface {
  const { faceMaterials = [], faceSizes, corners, normals, uvs, colors } = surface;
  if (!Array.prototype.includes.call(faceMaterials, HOLE)) return surface;
  const owners = cornerFaces(surface);
  const keptFaces = Uint32Array.from(faceSizes, (_, face) => face).filter((face) => faceMaterials[face] !== HOLE);
  const keptCorners = owners.map((_, corner) => corner).filter((corner) => faceMaterials[owners[corner]] !== HOLE);
  const kept = <Given extends Layer>(layer?: Given): Given | undefined =>
    layer && { ...layer, indices: lookUp(layer.indices, keptCorners) };
  return {
    positions: surface.positions,
    corners: lookUp(corners, keptCorners),
    faceSizes: lookUp(faceSizes, keptFaces),
    faceMaterials: lookUp(faceMaterials, keptFaces),
    normals: kept(normals),
    uvs: kept(uvs),
    colors: kept(colors),
  };
}
