import type { Budget } from '../../../base/limits.js';
import { sequence } from '../../../geometry/3d/corners.js';
import { type Mat4, multiply } from '../../../geometry/3d/mat4.js';
import { Skin } from '../scene-graph/skin.js';
import { cornerFaces, type Layer, lookUp, type Surface } from '../scene-graph/surface.js';
import { withBlendShapes } from './blend-shapes.js';
import type { FbxObject } from './objects.js';
import { arrayIn, childOf, childrenOf, type FbxRecord, textIn } from './record.js';
import { byFace } from './slots.js';
import { modelFromGeometry, type Placements } from './transforms.js';

type Faces = Pick<Surface, 'corners' | 'faceSizes'>;

/** The last corner of each face or line is written as its complement. */
function facesOf(corners: Float64Array = new Float64Array(0)): { corners: Float64Array; faceSizes: number[] } {
  const faceSizes: number[] = [];
  for (let corner = 0, start = 0; corner < corners.length; corner++) {
    if (corners[corner] >= 0 && corner + 1 < corners.length) continue;
    if (corners[corner] < 0) corners[corner] = -1 - corners[corner];
    faceSizes.push(corner + 1 - start);
    start = corner + 1;
  }
  return { corners, faceSizes };
}

function layerOf(
  element: FbxRecord | undefined,
  name: string,
  indexName: string,
  size: number,
  faces: Faces,
): Layer | undefined {
  const values = arrayIn(element, name);
  if (!values?.length) return undefined;
  const mapping = textIn(element, 'MappingInformationType');
  let places: ArrayLike<number> = sequence(faces.corners.length);
  if (/^By(Vert|ControlPoint)/.test(mapping)) places = faces.corners;
  else if (mapping === 'ByPolygon') places = cornerFaces(faces);
  else if (mapping === 'AllSame') places = new Uint32Array(places.length);
  const isIndexed = textIn(element, 'ReferenceInformationType').startsWith('Index');
  return { values, size, indices: lookUp(isIndexed ? arrayIn(element, indexName) : undefined, places) };
}

/** `uvSet` names the coordinates that its textures use. */
export function meshSurface(geometry: FbxObject, uvSet: string | undefined, slotOf: (face: number) => number): Surface {
  const { record } = geometry;
  const faces = facesOf(arrayIn(record, 'PolygonVertexIndex'));
  const uvSets = childrenOf(record, 'LayerElementUV');
  const colors = layerOf(childOf(record, 'LayerElementColor'), 'Colors', 'ColorIndex', 4, faces);
  const surface: Surface = {
    ...faces,
    positions: withBlendShapes(arrayIn(record, 'Vertices') ?? new Float64Array(0), geometry),
    faceMaterials: faces.faceSizes.map((_, face) => slotOf(face)),
    normals: layerOf(childOf(record, 'LayerElementNormal'), 'Normals', 'NormalsIndex', 3, faces),
    uvs: layerOf(uvSets.find((set) => textIn(set, 'Name') === uvSet) ?? uvSets[0], 'UV', 'UVIndex', 2, faces),
    colors: colors && { ...colors, areLinear: false },
  };
  const holes = childOf(record, 'LayerElementHole');
  return holes ? withoutFaces(surface, byFace(holes, 'Hole')) : surface;
}

function withoutFaces(surface: Surface, isLeftOut: (face: number) => unknown): Surface {
  const owners = cornerFaces(surface);
  const corners = sequence(surface.corners.length).filter((corner) => !isLeftOut(owners[corner]));
  const faces = sequence(surface.faceSizes.length).filter((face) => !isLeftOut(face));
  const kept = <Kind extends Layer>(layer: Kind | undefined): Kind | undefined =>
    layer && { ...layer, indices: lookUp(layer.indices, corners) };
  return {
    positions: surface.positions,
    corners: lookUp(surface.corners, corners),
    faceSizes: lookUp(surface.faceSizes, faces),
    faceMaterials: lookUp(surface.faceMaterials, faces),
    normals: kept(surface.normals),
    uvs: kept(surface.uvs),
    colors: kept(surface.colors),
  };
}

export function lineSurface({ record }: FbxObject): Surface {
  const { corners: points, faceSizes } = facesOf(arrayIn(record, 'PointsIndex'));
  const lines = cornerFaces({ corners: points, faceSizes });
  const corners = [...points].flatMap((point, i) => (lines[i + 1] === lines[i] ? [point, points[i + 1]] : []));
  const positions = arrayIn(record, 'Points') ?? new Float64Array(0);
  return { positions, corners, faceSizes: new Uint8Array(corners.length / 2).fill(2) };
}

/** The surface in world space, as the bones of `deformer` hold it. */
export function skinned(
  surface: Surface,
  deformer: FbxObject,
  model: FbxObject,
  placements: Placements,
  budget: Budget,
): Surface {
  const skin = new Skin(surface, budget);
  const geometric = modelFromGeometry(model);
  for (const cluster of deformer.linked('Deformer', 'Cluster')) {
    const [bone] = cluster.linked('Model');
    const boneFromModel: Mat4 = [...(arrayIn(cluster.record, 'Transform')?.subarray(0, 16) ?? [])];
    if (!bone || boneFromModel.length < 16) continue;
    const matrix = multiply(placements.of(bone).world, boneFromModel, geometric);
    const weights = arrayIn(cluster.record, 'Weights') ?? [];
    for (const [i, vertex] of arrayIn(cluster.record, 'Indexes')?.entries() ?? [])
      skin.bind(vertex, matrix, weights[i]);
  }
  return skin.posed(multiply(placements.of(model).world, geometric));
}
