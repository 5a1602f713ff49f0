import type { Entry } from '../file/entry.js';

export type Components = Int8Array | Uint8Array | Int16Array | Uint16Array | Uint32Array | Float32Array;

export interface ComponentType {
  ArrayType: {
    new (length: number): Components;
    new (buffer: ArrayBufferLike, byteOffset: number, length: number): Components;
    BYTES_PER_ELEMENT: number;
  };
  /** The stored value that means 1 when an accessor is normalised. */
  one: number;
  isIndex: boolean;
}

const COMPONENT_TYPES = new Map<number | undefined, ComponentType>([
  [5120, { ArrayType: Int8Array, one: 0x7f, isIndex: false }],
  [5121, { ArrayType: Uint8Array, one: 0xff, isIndex: true }],
  [5122, { ArrayType: Int16Array, one: 0x7fff, isIndex: false }],
  [5123, { ArrayType: Uint16Array, one: 0xffff, isIndex: true }],
  [5125, { ArrayType: Uint32Array, one: 0xffffffff, isIndex: true }],
  [5126, { ArrayType: Float32Array, one: 1, isIndex: false }],
]);

const WIDTHS = new Map<string | undefined, number>([
  ['SCALAR', 1],
  ['VEC2', 2],
  ['VEC3', 3],
  ['VEC4', 4],
  ['MAT4', 16],
]);

/** The shape of an accessor's data: `count` elements of `width` components. */
export interface Layout {
  type: ComponentType;
  width: number;
  count: number;
}

/** An accessor's data as stored, with `stride` components from one element to the next. */
export interface Stored extends Layout {
  components: Components;
  stride: number;
}

export function componentTypeOf(entry: Entry): ComponentType {
  const type = COMPONENT_TYPES.get(entry.count('componentType'));
  if (!type) throw entry.damaged('is not a component type of glTF 2.0', 'componentType');
  return type;
}

export function layoutOf(accessor: Entry): Layout {
  const width = WIDTHS.get(accessor.text('type'));
  if (!width) throw accessor.damaged('must be SCALAR, VEC2, VEC3, VEC4 or MAT4', 'type');
  return { type: componentTypeOf(accessor), width, count: accessor.count('count') ?? accessor.missing('count') };
}

/** Copies the elements into `target` with no gaps between them. */
export function packInto<T extends Components>(target: T, { components, stride, width, count }: Stored): T {
  if (stride === width) {
    target.set(components);
    return target;
  }
  for (let k = 0; k < width; k++)
    for (let to = k, from = k, end = count * width; to < end; to += width, from += stride)
      target[to] = components[from];
  return target;
}
