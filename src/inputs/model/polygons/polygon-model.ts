import type { Material } from '../../../render/3d/material.js';
import type { Elements } from './elements.js';

export interface Attribute {
  values: Float32Array;
  /** The entry for each corner of the elements. Without them, there is one entry a vertex. */
  indices?: Uint32Array;
}

/** What OBJ, PLY and OFF files have in common. Every index is in range; any value may be non-finite. */
export interface PolygonModel {
  positions: Float64Array | Float32Array;
  /** With none, the vertices are a point cloud. */
  elements: Elements;
  normals?: Attribute;
  /** With the origin at the bottom left, as these formats have it. Among indices, 0 marks a corner that has none. */
  uvs?: Attribute;
  /** Packed, one a vertex. */
  vertexColors?: Uint32Array;
  /** Packed, one an element. */
  elementColors?: Uint32Array;
  /** One an element. */
  smoothingGroups?: Uint32Array;
  materials?: Material[];
  /** One an element. Without them, the first material serves throughout. */
  materialIndices?: Uint32Array;
}
