import { cached } from '../../../../base/cached.js';
import type { Budget } from '../../../../base/limits.js';
import type { Entry } from '../file/entry.js';
import { allocate } from './allocate.js';
import type { Buffers } from './buffers.js';
import { componentTypeOf, type Layout, layoutOf, packInto, type Stored } from './layout.js';

/** `width` numbers for each of `count` elements. They may be shared, or be the upload's own bytes: never write them. */
export interface Attribute {
  values: Float32Array;
  width: number;
  count: number;
}

export interface IndexList {
  values: Uint32Array;
  /** The value that ends one strip, loop or fan and starts the next. */
  restart: number;
}

/** Stored components as floats, scaled to at most 1 if they are normalised integers. */
export function toAttribute(stored: Stored, isNormalized: boolean, budget: Budget): Attribute {
  const { components, stride, width, count, type } = stored;
  if (components instanceof Float32Array && stride === width) return { values: components, width, count };
  const values = packInto(allocate(budget, Float32Array, count * width), stored);
  if (isNormalized && type.one !== 1) {
    for (let i = 0; i < values.length; i++) values[i] = Math.max(values[i] / type.one, -1);
  }
  return { values, width, count };
}

/** Reads each accessor once, and in place where the file already holds the form that a mesh needs. */
export class Accessors {
  private readonly attributes = new Map<Entry, Attribute>();
  private readonly indexLists = new Map<Entry, IndexList>();

  constructor(
    private readonly buffers: Buffers,
    private readonly budget: Budget,
  ) {}

  /** `isFraction` is for colours, whose integers are normalised even if the exporter forgot to say so. */
  attribute(accessor: Entry, isFraction = false): Attribute {
    return cached(this.attributes, accessor, () =>
      toAttribute(this.stored(accessor), accessor.flag('normalized') || isFraction, this.budget),
    );
  }

  /** The accessor that `owner` names under `key`, if any, which must have `width` components. */
  linked(owner: Entry, key: string, width: number): Attribute | undefined {
    const accessor = owner.link(key, 'accessors');
    const attribute = accessor && this.attribute(accessor);
    if (attribute && attribute.width !== width) throw owner.damaged(`must have ${width} components`, key);
    return attribute;
  }

  indices(accessor: Entry): IndexList {
    return cached(this.indexLists, accessor, () => {
      const stored = this.stored(accessor);
      const { components, stride, width, count, type } = stored;
      if (!type.isIndex || width !== 1) throw accessor.damaged('holds indices, so it must be unsigned and scalar');
      const isReady = components instanceof Uint32Array && stride === 1;
      const values = isReady ? components : packInto(allocate(this.budget, Uint32Array, count), stored);
      return { values, restart: type.one };
    });
  }

  private stored(accessor: Entry): Stored {
    const layout = layoutOf(accessor);
    const sparse = accessor.child('sparse');
    const base = accessor.link('bufferView', 'bufferViews') && this.locate(accessor, layout);
    if (base && !sparse) return base;
    const components = allocate(this.budget, layout.type.ArrayType, layout.count * layout.width);
    const stored = { ...layout, components, stride: layout.width };
    if (base) packInto(components, base);
    if (sparse) this.substitute(stored, sparse);
    return stored;
  }

  private substitute({ components, type, width, count: total }: Stored, sparse: Entry): void {
    const count = sparse.count('count') ?? sparse.missing('count');
    if (count > total) throw sparse.damaged("is more than the accessor's own count", 'count');
    const indices = sparse.child('indices') ?? sparse.missing('indices');
    const places = this.locate(indices, { type: componentTypeOf(indices), width: 1, count });
    if (!places.type.isIndex) throw indices.damaged('must be an unsigned integer type', 'componentType');
    const values = this.locate(sparse.child('values') ?? sparse.missing('values'), { type, width, count });
    for (let i = 0; i < count; i++) {
      const place = places.components[i * places.stride];
      if (place >= total) throw indices.damaged(`names element ${place} of ${total}`);
      for (let k = 0; k < width; k++) components[place * width + k] = values.components[i * values.stride + k];
    }
  }

  /** The data at the `bufferView` and `byteOffset` of `owner`. */
  private locate(owner: Entry, layout: Layout): Stored {
    const { type, width, count } = layout;
    const size = type.ArrayType.BYTES_PER_ELEMENT;
    const view = owner.link('bufferView', 'bufferViews') ?? owner.missing('bufferView');
    const stride = (view.count('byteStride') ?? 0) / size || width;
    if (!Number.isInteger(stride) || stride < width) throw view.damaged(`does not fit ${owner.pointer}`, 'byteStride');

    const viewBytes = this.buffers.view(view);
    const length = count === 0 ? 0 : (count - 1) * stride + width;
    const start = owner.count('byteOffset') ?? 0;
    const end = start + length * size;
    if (end > viewBytes.length) throw owner.damaged(`ends at byte ${end} of a view that has ${viewBytes.length}`);
    const bytes = this.aligned(viewBytes.subarray(start, end), size);
    return { ...layout, stride, components: new type.ArrayType(bytes.buffer, bytes.byteOffset, length) };
  }

  /** A file inside a zip or a multipart body can start at any byte, and a typed array cannot. */
  private aligned(bytes: Uint8Array, size: number): Uint8Array {
    if (bytes.byteOffset % size === 0) return bytes;
    const copy = allocate(this.budget, Uint8Array, bytes.length);
    copy.set(bytes);
    return copy;
  }
}
