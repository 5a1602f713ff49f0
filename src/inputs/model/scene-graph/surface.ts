import type { Context } from '../../../base/context.js';
import { damagedModel } from '../../../base/errors.js';
import { gather } from '../../../geometry/3d/corners.js';
import type { Material } from '../../../render/3d/material.js';
import { isUniform, NO_COLOR, packColor, packLinear } from '../common/colors.js';
import type { ModelInstance } from '../model.js';
import { buildInstances } from '../polygons/build-instances.js';
import { Elements } from '../polygons/elements.js';
import type { Attribute, PolygonModel } from '../polygons/polygon-model.js';

/** An attribute with indices of its own. A corner whose index is out of range has no value. */
export interface Layer {
  values: ArrayLike<number>;
  /** How many values an entry has. */
  size: number;
  /** One a corner. */
  indices: ArrayLike<number>;
}

/** A mesh as FBX, COLLADA and USD all give it. Nothing in it has been checked. */
export interface Surface {
  positions: Float64Array;
  /** The vertex of each corner. */
  corners: ArrayLike<number>;
  /** How many corners each face has: two for a line, one for a point. */
  faceSizes: ArrayLike<number>;
  /** For each face, a place in the list of materials. Without it, or out of range, the first is taken. */
  faceMaterials?: ArrayLike<number>;
  normals?: Layer;
  /** With v upwards. */
  uvs?: Layer;
  colors?: Layer & { areLinear: boolean };
}

const BYTES_A_CORNER = 64;
const WHITE = packColor(255, 255, 255);
const BLACK = packColor(0, 0, 0);

/** Triangles for each material, of which there is at least one. `subject` names the file in messages. */
export function buildSurface(
  surface: Surface,
  materials: Material[],
  subject: string,
  context: Context,
): ModelInstance[] {
  const { positions, corners, faceSizes, faceMaterials } = surface;
  context.budget.reserve(corners.length * BYTES_A_CORNER, 'meshes');
  const vertices = new Uint32Array(corners.length);
  for (let corner = 0; corner < corners.length; corner++) {
    const vertex = corners[corner];
    if (!(vertex >= 0 && vertex * 3 + 3 <= positions.length)) {
      throw damagedModel(`${subject} is damaged: a face uses vertex ${vertex} of ${Math.floor(positions.length / 3)}.`);
    }
    vertices[corner] = vertex;
  }
  // Colours belong to vertices from here on, so each corner of a coloured mesh gets its own.
  const vertexColors = surface.colors && packedColors(surface.colors, corners.length);
  const elements = new Elements(context.budget, corners.length);
  const materialIndices = new Uint32Array(faceSizes.length);
  for (let face = 0, corner = 0; face < faceSizes.length; face++) {
    if (!(faceSizes[face] >= 1)) continue;
    const end = corner + Math.floor(faceSizes[face]);
    if (end > corners.length) throw damagedModel(`${subject} is damaged: a mesh has too few corners for its faces.`);
    const material = faceMaterials?.[face] ?? 0;
    materialIndices[elements.length] = material >= 0 && material < materials.length ? material : 0;
    for (; corner < end; corner++) elements.vertices.push(vertexColors ? corner : vertices[corner]);
    elements.close();
  }
  if (elements.length === 0) {
    elements.spendBudget();
    return [];
  }
  const used = elements.vertices.length;
  const model: PolygonModel = {
    positions: vertexColors
      ? gather(Float32Array.from(positions), 3, vertices)
      : positions.subarray(0, positions.length - (positions.length % 3)),
    elements,
    normals: surface.normals && attributeOf(surface.normals, 3, used),
    uvs: surface.uvs && attributeOf(surface.uvs, 2, used),
    vertexColors,
    materials,
    materialIndices: materialIndices.subarray(0, elements.length),
  };
  return buildInstances(model, subject, context);
}

/** Entry 0 is added, for the corners that have none. */
function attributeOf({ values, size, indices }: Layer, wanted: number, corners: number): Required<Attribute> {
  const count = size >= wanted ? Math.floor(values.length / size) : 0;
  const kept = new Float32Array((count + 1) * wanted);
  for (let entry = 0; entry < count; entry++) {
    for (let k = 0; k < wanted; k++) kept[(entry + 1) * wanted + k] = values[entry * size + k];
  }
  const entries = new Uint32Array(corners);
  for (let corner = 0; corner < corners; corner++) {
    if (indices[corner] >= 0 && indices[corner] < count) entries[corner] = indices[corner] + 1;
  }
  return { values: kept, indices: entries };
}

/** Undefined for a layer that was never painted. Alpha is passed over, as it mostly holds a mask for a game's shader. */
function packedColors(colors: NonNullable<Surface['colors']>, corners: number): Uint32Array | undefined {
  const { values, indices } = attributeOf(colors, 3, corners);
  const palette = new Uint32Array(values.length / 3).map((_, entry) => {
    const [red, green, blue] = [values[entry * 3], values[entry * 3 + 1], values[entry * 3 + 2]];
    if (entry === 0) return NO_COLOR;
    return colors.areLinear ? packLinear([red, green, blue, 1]) : packColor(red * 255, green * 255, blue * 255);
  });
  const packed = gather(palette, 1, indices);
  return isUniform(packed) && [WHITE, BLACK, NO_COLOR].includes(packed[0]) ? undefined : packed;
}

/** The face of each corner, for attributes that have one value a face. */
export function cornerFaces({ corners, faceSizes }: Pick<Surface, 'corners' | 'faceSizes'>): Uint32Array {
  const faces = new Uint32Array(corners.length);
  for (let face = 0, corner = 0; face < faceSizes.length; face++) {
    if (!(faceSizes[face] >= 1)) continue;
    faces.fill(face, corner, corner + faceSizes[face]);
    corner += faceSizes[face];
  }
  return faces;
}

/** Follows each of `places` through a list of indices, if there is one. */
export function lookUp(indices: ArrayLike<number> | undefined, places: ArrayLike<number>): ArrayLike<number> {
  if (!indices) return places;
  const found = new Int32Array(places.length);
  for (let i = 0; i < places.length; i++) found[i] = indices[places[i]] ?? -1;
  return found;
}
