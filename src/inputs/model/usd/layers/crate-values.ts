// A value in a crate is known by eight bytes: its type, three flags, and either the value itself or where it lies.
import type { Budget } from '../../../../base/limits.js';
import type { ValueType } from '../../common/byte-reader.js';
import { CrateStream, damagedCrate } from './crate-stream.js';
import type { Value } from './layer.js';
import { EDITS, type Item } from './list-edits.js';

export interface Crate {
  bytes: Uint8Array;
  /** The minor number: the major is zero. */
  version: number;
  tokens: string[];
  strings: string[];
  paths: string[];
  budget: Budget;
}

type Scalar = ValueType | 'half' | 'int64';

const [IS_ARRAY, IS_INLINE, IS_PACKED] = [0x80, 0x40, 0x20];
const [STRING, TOKEN, ASSET, MATRIX, FIRST_QUATERNION, FIRST_VECTOR] = [10, 11, 12, 15, 16, 19];
const [PATH_EDITS, REFERENCE_EDITS, SPECIFIER, SELECTIONS, TIME_SAMPLES] = [34, 35, 42, 45, 46];
const [TOKEN_EDITS, STRING_EDITS, INT64_EDITS, TOKEN_LIST] = [32, 33, 37, 41];
const [PAYLOAD, STRING_LIST, PAYLOAD_EDITS, PATH_EXPRESSION, RELOCATES] = [47, 50, 55, 57, 58];
/** The types from 1 to 9. */
const SCALARS: Scalar[] = ['uint8', 'uint8', 'int32', 'uint32', 'int64', 'int64', 'half', 'float32', 'float64'];
/** Quaternions and each size of vector come in this order. */
const COMPONENTS: Scalar[] = ['float64', 'float32', 'half', 'int32'];
/** Whether each of `EDITS` has items, which are stored in that order. */
const EDIT_FLAGS = [2, 4, 32, 64, 8, 16];
const IS_EXPLICIT = 1;
const FEWEST_PACKED = 16;

function shapeOf(type: number): [scalar: Scalar, size: number] | undefined {
  if (type >= 1 && type <= SCALARS.length) return [SCALARS[type - 1], 1];
  if (type === SPECIFIER) return ['int32', 1];
  if (type === MATRIX) return ['float64', 16];
  if (type < FIRST_QUATERNION || type >= FIRST_VECTOR + 12) return undefined;
  if (type < FIRST_VECTOR) return [COMPONENTS[type - FIRST_QUATERNION], 4];
  return [COMPONENTS[(type - FIRST_VECTOR) % 4], 2 + ((type - FIRST_VECTOR) >> 2)];
}

function scalarIn(stream: CrateStream, scalar: Scalar): number {
  if (scalar === 'int64') return stream.int64();
  if (scalar !== 'half') return stream.read(scalar);
  const bits = stream.read('uint16');
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  return (bits & 0x8000 ? -1 : 1) * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
}

function scalarsIn(stream: CrateStream, scalar: Scalar, count: number, budget: Budget): Float64Array {
  if (count > stream.remaining) throw damagedCrate('an array is cut short');
  budget.reserve(count * 8, 'a list of numbers');
  const numbers = new Float64Array(count);
  for (let i = 0; i < count; i++) numbers[i] = scalarIn(stream, scalar);
  return numbers;
}

/** Floats are packed if they are all whole, or if few differ. */
function packedScalars(stream: CrateStream, scalar: Scalar, count: number, budget: Budget): Float64Array {
  const isByTable = !scalar.includes('int') && stream.read('uint8') === 't'.charCodeAt(0);
  const table = isByTable ? scalarsIn(stream, scalar, stream.read('uint32'), budget) : undefined;
  const numbers = new Float64Array(stream.packedIntegers(count));
  return table ? numbers.map((index) => table[index]) : numbers;
}

/** Small vectors and diagonal matrices fit as a byte a number, and doubles as floats. */
function inlineNumbers(own: CrateStream, scalar: Scalar, size: number): Float64Array {
  if (size === 1)
    return Float64Array.of(scalarIn(own, scalar === 'float64' ? 'float32' : scalar === 'int64' ? 'int32' : scalar));
  if (size === 2 && scalar === 'half') return Float64Array.of(scalarIn(own, scalar), scalarIn(own, scalar));
  return new Float64Array(size).map((_, i) => (size < 16 || i % 5 === 0 ? own.read('int8') : 0));
}

/** `handle` is the eight bytes. Types that no picture depends on give nothing. */
export function valueIn(crate: Crate, handle: Uint8Array): Value {
  const { budget, version } = crate;
  const own = new CrateStream(handle, 0, budget);
  const [offset, type, flags] = [
    own.read('uint32') + own.read('uint16') * 2 ** 32,
    own.read('uint8'),
    own.read('uint8'),
  ];
  own.at = 0;
  const stream = flags & IS_INLINE ? own : new CrateStream(crate.bytes, offset, budget);
  const shape = shapeOf(type);
  const isText = (type >= STRING && type <= ASSET) || type === PATH_EXPRESSION;
  if (!shape && !isText) return flags & IS_INLINE ? {} : structureIn(crate, type, stream);
  let count = flags & IS_ARRAY ? 0 : 1;
  if (flags & IS_ARRAY && offset > 0) {
    if (version < 5) stream.read('uint32');
    count = version < 7 ? stream.read('uint32') : stream.count();
  }
  if (!shape) {
    const table = type === TOKEN || (type === ASSET && flags & IS_INLINE) ? crate.tokens : crate.strings;
    return { texts: Array.from(scalarsIn(stream, 'uint32', count, budget), (index) => table[index] ?? '') };
  }
  const [scalar, size] = shape;
  if (flags & IS_INLINE) return { numbers: inlineNumbers(own, scalar, size) };
  if (flags & IS_PACKED && count >= FEWEST_PACKED) return { numbers: packedScalars(stream, scalar, count, budget) };
  const numbers = scalarsIn(stream, scalar, count * size, budget);
  const isQuaternion = type >= FIRST_QUATERNION && type < FIRST_VECTOR;
  return { numbers: isQuaternion ? numbers.map((_, i) => numbers[i % 4 ? i - 1 : i + 3]) : numbers };
}

function structureIn(crate: Crate, type: number, stream: CrateStream): Value {
  const string = (): string => crate.strings[stream.read('uint32')] ?? '';
  const path = (): string => crate.paths[stream.read('uint32')] ?? '';
  /** Passes over the data of a nested value, to its handle. */
  const jump = (): void => {
    const length = stream.count();
    stream.slice(Math.max(0, length - 8));
  };
  const token = (): string => crate.tokens[stream.read('uint32')] ?? '';
  const edits = (item: () => Item): Value => {
    const flags = stream.read('uint8');
    const lists = EDITS.flatMap((edit, i) => (flags & EDIT_FLAGS[i] ? [[edit, stream.list(item)]] : []));
    return { edits: { ...(flags & IS_EXPLICIT && { explicit: [] }), ...Object.fromEntries(lists) } };
  };
  const arc = (): Item => {
    const target = { text: string(), path: path() };
    if (type === REFERENCE_EDITS || crate.version >= 8) stream.slice(16);
    if (type === REFERENCE_EDITS) stream.list(() => [string(), jump(), stream.slice(8)]);
    return target;
  };
  if (type === PATH_EDITS) return edits(() => ({ text: '', path: path() }));
  if (type === TOKEN_EDITS) return edits(() => ({ text: token(), path: '' }));
  if (type === STRING_EDITS) return edits(() => ({ text: string(), path: '' }));
  if (type === INT64_EDITS) return edits(() => ({ text: `${stream.int64()}`, path: '' }));
  if (type === REFERENCE_EDITS || type === PAYLOAD_EDITS) return edits(arc);
  if (type === PAYLOAD) return { edits: { explicit: [arc()].filter((item) => item.text || item.path) } };
  if (type === RELOCATES) return { paths: stream.list(() => [path(), path()]).flat() };
  if (type === TOKEN_LIST) return { texts: stream.list(token) };
  if (type === STRING_LIST) return { texts: stream.list(string) };
  if (type === SELECTIONS) return { texts: stream.list(() => `${string()}=${string()}`) };
  if (type === TIME_SAMPLES) {
    jump();
    stream.slice(8);
    jump();
    const first = stream.count() > 0 ? stream.slice(8) : undefined;
    return first && first[6] !== TIME_SAMPLES ? valueIn(crate, first) : {};
  }
  return {};
}
