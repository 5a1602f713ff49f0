import type { DataType, Decoder, DecoderModule, Mesh as DracoMesh } from 'draco3dgltf';
import { causeOf, RequestError } from '../../../../base/errors.js';
import type { Budget } from '../../../../base/limits.js';
import type { Entry } from '../file/entry.js';
import { allocate } from './allocate.js';
import { dracoCounts } from './draco-header.js';
import { type Components, type ComponentType, componentTypeOf, type Stored } from './layout.js';

interface DracoGeometry {
  /** Always a plain list of triangles, whatever the primitive's mode. */
  indices: Uint32Array;
  attributes: Map<string, Stored>;
}

/** Unpacks a primitive's triangles, and those attributes of `wanted` (accessors by name) that Draco holds. */
export type DracoDecode = (
  packed: Uint8Array,
  compression: Entry,
  wanted: Map<string, Entry>,
  budget: Budget,
) => DracoGeometry;

// The least that a decoded face or vertex takes: three indices, or three coordinates.
const BYTES_PER_ELEMENT = 12;

let loading: Promise<DecoderModule> | undefined;

export function dracoCompression(primitive: Entry): Entry | undefined {
  return primitive.extension('KHR_draco_mesh_compression');
}

export async function loadDraco(): Promise<DracoDecode> {
  const silent = (): void => {};
  loading ??= import('draco3dgltf').then((draco) => draco.default.createDecoderModule({ printErr: silent }));
  const draco = await loading;
  return (packed, compression, wanted, budget) => {
    const counts = dracoCounts(packed);
    if (!counts) throw compression.damaged('does not hold a Draco 2.2 triangle mesh');
    budget.check('triangles', counts.faces);
    budget.check('unpackedBytes', (counts.faces + counts.vertices) * BYTES_PER_ELEMENT);
    try {
      return decode(draco, packed, compression, wanted, budget);
    } catch (error) {
      if (error instanceof RequestError) throw error;
      // Bad data can leave the decoder's heap swollen or corrupt, so the next file gets a new one.
      loading = undefined;
      throw compression.damaged(`holds Draco data that cannot be decoded (${causeOf(error)})`);
    }
  };
}

function decode(
  draco: DecoderModule,
  ...[packed, compression, wanted, budget]: Parameters<DracoDecode>
): DracoGeometry {
  const [decoder, input, mesh] = [new draco.Decoder(), new draco.DecoderBuffer(), new draco.Mesh()];
  try {
    input.Init(new Int8Array(packed.buffer, packed.byteOffset, packed.length), packed.length);
    const status = decoder.DecodeBufferToMesh(input, mesh);
    if (!status.ok()) throw new Error(status.error_msg());

    const indices = allocate(budget, Uint32Array, mesh.num_faces() * 3);
    copyOut(draco, indices, (address) => decoder.GetTrianglesUInt32Array(mesh, indices.byteLength, address));
    const ids = compression.child('attributes') ?? compression.missing('attributes');
    const attributes = new Map<string, Stored>();
    for (const [name, accessor] of wanted) {
      const id = ids.count(name);
      if (id === undefined) continue;
      attributes.set(name, readAttribute(draco, decoder, mesh, id, componentTypeOf(accessor), budget));
    }
    return { indices, attributes };
  } finally {
    for (const object of [mesh, input, decoder]) draco.destroy(object);
  }
}

function readAttribute(
  draco: DecoderModule,
  decoder: Decoder,
  mesh: DracoMesh,
  id: number,
  type: ComponentType,
  budget: Budget,
): Stored {
  const attribute = decoder.GetAttributeByUniqueId(mesh, id);
  // The binding wraps a null pointer like any other.
  if ('ptr' in attribute && attribute.ptr === 0) throw new Error(`it has no attribute ${id}`);
  const [width, count] = [attribute.num_components(), mesh.num_points()];
  const components = allocate(budget, type.ArrayType, count * width);
  const dataType = dataTypeOf(draco, components);
  copyOut(draco, components, (address) =>
    decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, dataType, components.byteLength, address),
  );
  return { type, width, count, components, stride: width };
}

function dataTypeOf(draco: DecoderModule, components: Components): DataType {
  if (components instanceof Int8Array) return draco.DT_INT8;
  if (components instanceof Uint8Array) return draco.DT_UINT8;
  if (components instanceof Int16Array) return draco.DT_INT16;
  if (components instanceof Uint16Array) return draco.DT_UINT16;
  return components instanceof Uint32Array ? draco.DT_UINT32 : draco.DT_FLOAT32;
}

/** Fills `target` with what `write` puts in the decoder's heap. It answers false if it could not. */
function copyOut(draco: DecoderModule, target: Components, write: (address: number) => unknown): void {
  const address = draco._malloc(target.byteLength);
  if (address === 0 || write(address) === false) throw new Error('its values do not fit their accessor');
  new Uint8Array(target.buffer).set(draco.HEAPU8.subarray(address, address + target.byteLength));
  draco._free(address);
}
