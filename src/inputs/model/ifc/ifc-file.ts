import { createHash } from 'node:crypto';
import type { FlatMesh, PlacedGeometry } from 'web-ifc';
import { cached } from '../../../base/cached.js';
import type { Budget } from '../../../base/limits.js';
import type { Surface } from '../scene-graph/surface.js';
import type { Attribute, WebIfc } from './web-ifc.js';

export const SUBJECT = 'The IFC file';

/** The library's defaults, but for smaller steps of memory. */
const SETTINGS = {
  COORDINATE_TO_ORIGIN: false,
  TAPE_SIZE: 4 * 2 ** 20,
  MEMORY_LIMIT: 2 ** 31,
  LINEWRITER_BUFFER: 10_000,
  TOLERANCE_PLANE_INTERSECTION: 1e-4,
  TOLERANCE_PLANE_DEVIATION: 1e-4,
  TOLERANCE_BACK_DEVIATION_DISTANCE: 1e-4,
  TOLERANCE_INSIDE_OUTSIDE_PERIMETER: 1e-10,
  TOLERANCE_SCALAR_EQUALITY: 1e-4,
  PLANE_REFIT_ITERATIONS: 1,
  BOOLEAN_UNION_THRESHOLD: 150,
  EXPORT_POLYLINES: false,
};
/** A position and a normal. */
const FLOATS_A_VERTEX = 6;

/** It lies in the engine's memory, and must be used before the engine is called again. */
interface Geometry {
  digest: string;
  triangles: number;
  surface(): Surface;
  release(): void;
}

export const valueIn = (attribute: Attribute | undefined): unknown =>
  Array.isArray(attribute) ? undefined : attribute?.value;

export const listIn = (attribute: Attribute | undefined): Attribute[] => (Array.isArray(attribute) ? attribute : []);

/** The entities of a file, by their numbers. Attributes are known by their places, which the schemas share. */
export class IfcFile {
  private readonly model: number;
  private readonly idsByType = new Map<number, number[]>();

  constructor(
    private readonly engine: WebIfc,
    bytes: Uint8Array,
    circleSegments: number,
    private readonly budget: Budget,
  ) {
    this.model = engine.OpenModel({ ...SETTINGS, CIRCLE_SEGMENTS: circleSegments }, (to, from, most) => {
      const piece = bytes.subarray(from, from + most);
      engine.HEAPU8.set(piece, to >>> 0);
      return piece.length;
    });
    const ids = engine.GetAllLines(this.model);
    budget.reserve(ids.size() * 16, 'a building model');
    for (let i = 0, count = ids.size(); i < count; i++) {
      const id = ids.get(i);
      cached(this.idsByType, engine.GetLineType(this.model, id), () => []).push(id);
    }
    ids.delete();
    // The engine lists them in the order of a hash table.
    for (const list of this.idsByType.values()) list.sort((a, b) => a - b);
  }

  /** Of exactly this type, such as `IfcWall`. */
  all(type: string): number[] {
    return [...this.idsByType].find(([code]) => this.engine.GetNameFromTypeCode(code) === type)?.[1] ?? [];
  }

  /** Whatever may have a place and a shape. */
  products(): number[] {
    return [...this.idsByType]
      .flatMap(([code, ids]) => (this.engine.IsIfcElement(code) ? ids : []))
      .sort((a, b) => a - b);
  }

  /** Empty if there is no such entity. */
  typeOf(id: unknown): string {
    const code = typeof id === 'number' ? this.engine.GetLineType(this.model, id) : 0;
    return code ? this.engine.GetNameFromTypeCode(code) : '';
  }

  attributesOf(id: unknown): Attribute[] {
    return (typeof id === 'number' && this.typeOf(id) && this.engine.GetLines(this.model, [id])[0]?.arguments) || [];
  }

  /** The pieces are in metres, with y up. Their surfaces can be read only while `receive` runs. */
  mesh(products: number[], receive: (product: number, pieces: PlacedGeometry[]) => void): void {
    const unpack = ({ expressID, geometries }: FlatMesh): void => {
      const pieces = Array.from({ length: geometries.size() }, (_, i) => geometries.get(i));
      receive(expressID, pieces);
    };
    this.engine.StreamMeshes(this.model, products, unpack, true);
  }

  /** One number may stand for another geometry in each product, so geometries are told apart by their content. */
  geometryOf({ geometryExpressID }: PlacedGeometry): Geometry {
    const { engine } = this;
    const geometry = engine.GetGeometry(this.model, geometryExpressID);
    const [firstFloat, firstIndex] = [geometry.GetVertexData() >>> 2, geometry.GetIndexData() >>> 2];
    const floats = engine.HEAPF32.subarray(firstFloat, firstFloat + geometry.GetVertexDataSize());
    const corners = engine.HEAPU32.subarray(firstIndex, firstIndex + geometry.GetIndexDataSize());
    const digest = createHash('sha1').update(floats).update(corners).digest('base64');
    const triangles = Math.floor(corners.length / 3);
    const surface = (): Surface => {
      this.budget.reserve(floats.byteLength + triangles, 'meshes');
      const positions = new Float64Array(Math.floor(floats.length / FLOATS_A_VERTEX) * 3);
      for (let at = 0; at < positions.length; at++) positions[at] = floats[at * 2 - (at % 3)];
      return { positions, corners, faceSizes: new Uint8Array(triangles).fill(3) };
    };
    return { digest, triangles, surface, release: () => geometry.delete() };
  }
}
