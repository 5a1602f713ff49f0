import { inflateSync } from 'node:zlib';
import { asBuffer } from '../../../base/encoding.js';
import { causeOf, damagedModel } from '../../../base/errors.js';
import type { Budget } from '../../../base/limits.js';
import { BYTES_OF, ByteReader, type ValueType } from '../common/byte-reader.js';
import { checkNesting, itemCounter } from '../scene-graph/tree-limits.js';
import { type FbxRecord, SUBJECT, type Value } from './record.js';

const [BYTE_ORDER_AT, VERSION_AT] = [22, 23];
/** From this version, the sizes of a record take eight bytes each. */
const WIDE_VERSION = 7500;
const SCALARS: Record<string, ValueType> = {
  B: 'uint8',
  C: 'uint8',
  Z: 'int8',
  Y: 'int16',
  I: 'int32',
  F: 'float32',
  D: 'float64',
};
/** Arrays of 64-bit integers hold only the times of keyframes, so their values do not matter. */
const ARRAYS: Record<string, ValueType> = {
  b: 'uint8',
  c: 'uint8',
  i: 'int32',
  l: 'float64',
  f: 'float32',
  d: 'float64',
};

export function parseBinaryFbx(bytes: Uint8Array, budget: Budget): FbxRecord {
  const isLittleEndian = !bytes[BYTE_ORDER_AT];
  const reader = new ByteReader(bytes, VERSION_AT, isLittleEndian, SUBJECT);
  const isWide = reader.read('uint32') >= WIDE_VERSION;
  const countItem = itemCounter(budget);

  const int64 = (): bigint => (isLittleEndian ? take(8).readBigInt64LE() : take(8).readBigInt64BE());
  const size = (): number => (isWide ? Number(int64()) : reader.read('uint32'));

  function take(length: number): Buffer {
    if (length > reader.remaining) throw damagedModel(`${SUBJECT} is truncated: it ends after ${bytes.length} bytes.`);
    reader.at += length;
    return asBuffer(bytes.subarray(reader.at - length, reader.at));
  }

  /** Version 6 may store an embedded file as a string. */
  function value(isFile: boolean): Value {
    countItem();
    const code = String.fromCharCode(reader.read('uint8'));
    if (SCALARS[code]) return reader.read(SCALARS[code]);
    if (code === 'S' && !isFile) return take(reader.read('uint32')).toString();
    if (code === 'R' || code === 'S') return take(reader.read('uint32'));
    if (code === 'L') {
      const whole = int64();
      return Number.isSafeInteger(Number(whole)) ? Number(whole) : whole;
    }
    if (!ARRAYS[code])
      throw damagedModel(`${SUBJECT} is damaged: the value at byte ${reader.at - 1} has no known type.`);
    const [count, isPacked] = [reader.read('uint32'), reader.read('uint32') !== 0];
    const data = take(reader.read('uint32'));
    return () => array(ARRAYS[code], count, data, isPacked);
  }

  function array(type: ValueType, count: number, data: Uint8Array, isPacked: boolean): Float64Array {
    const plain = isPacked ? inflate(data, count * BYTES_OF[type], budget) : data;
    if (plain.length < count * BYTES_OF[type]) throw damagedModel(`${SUBJECT} is damaged: an array is cut short.`);
    budget.reserve(count * 8, 'a list of numbers');
    const numbers = new Float64Array(count);
    const source = new ByteReader(plain, 0, isLittleEndian, SUBJECT);
    for (let i = 0; i < count; i++) numbers[i] = source.read(type);
    return numbers;
  }

  /** A record of zeroes ends each list. */
  function records(limit: number, depth: number): FbxRecord[] {
    checkNesting(depth);
    const list: FbxRecord[] = [];
    while (reader.at < limit) {
      countItem();
      const [end, count] = [size(), size(), size()];
      const name = take(reader.read('uint8')).toString('latin1');
      if (end === 0) break;
      if (end > bytes.length) take(end);
      const values: Value[] = [];
      while (values.length < count) values.push(value(name === 'Content'));
      if (end < reader.at || end > limit) throw damagedModel(`${SUBJECT} is damaged near byte ${reader.at}.`);
      list.push({ name, values, children: records(end, depth + 1) });
      reader.at = end;
    }
    return list;
  }

  return { name: '', values: [], children: records(bytes.length, 0) };
}

function inflate(packed: Uint8Array, size: number, budget: Budget): Uint8Array {
  budget.spend('unpackedBytes', size);
  try {
    return inflateSync(packed, { maxOutputLength: size + 1 });
  } catch (error) {
    throw damagedModel(`${SUBJECT} is damaged: an array cannot be unpacked (${causeOf(error)}).`);
  }
}
