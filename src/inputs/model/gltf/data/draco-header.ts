import { asBuffer } from '../../../../base/encoding.js';

const HEADER_BYTES = 11;
const TRIANGLE_MESH = 1;
const SEQUENTIAL = 0;
const HAS_METADATA = 0x8000;

/**
 * The counts from which the Draco decoder sizes its tables, read without it so that they can be checked first.
 * Undefined for anything but a triangle mesh in bitstream 2.2, which is all that glTF allows.
 */
export function dracoCounts(packed: Uint8Array): { faces: number; vertices: number } | undefined {
  const bytes = asBuffer(packed);
  if (bytes.length < HEADER_BYTES || bytes.toString('latin1', 0, 7) !== 'DRACO\x02\x02') return undefined;
  if (bytes[7] !== TRIANGLE_MESH) return undefined;

  const cursor = new Cursor(bytes);
  if (bytes.readUInt16LE(9) & HAS_METADATA) skipMetadata(cursor);
  const isSequential = bytes[8] === SEQUENTIAL;
  // Edgebreaker starts with the kind of its traversal, and gives its counts in the other order.
  if (!isSequential) cursor.byte();
  const [first, second] = [cursor.varint(), cursor.varint()];
  if (cursor.isPastEnd()) return undefined;
  return isSequential ? { faces: first, vertices: second } : { faces: second, vertices: first };
}

class Cursor {
  private at = HEADER_BYTES;

  constructor(private readonly bytes: Uint8Array) {}

  isPastEnd(): boolean {
    return this.at > this.bytes.length;
  }

  skip(length: number): void {
    this.at += length;
  }

  byte(): number {
    return this.bytes[this.at++] ?? 0;
  }

  varint(): number {
    let value = 0;
    for (let shift = 0; shift < 35; shift += 7) {
      const byte = this.byte();
      value += (byte & 0x7f) * 2 ** shift;
      if (byte < 0x80) break;
    }
    return value;
  }
}

/** A tree for each attribute that has one, after that attribute's id, and then a tree for the mesh. */
function skipMetadata(cursor: Cursor): void {
  for (let attributes = cursor.varint(); attributes > 0 && !cursor.isPastEnd(); attributes--) {
    cursor.varint();
    skipTree(cursor);
  }
  skipTree(cursor);
}

function skipTree(cursor: Cursor): void {
  for (let pending = 1; pending > 0 && !cursor.isPastEnd(); ) {
    for (let pairs = cursor.varint(); pairs > 0 && !cursor.isPastEnd(); pairs--) {
      cursor.skip(cursor.byte());
      cursor.skip(cursor.varint());
    }
    pending += cursor.varint() - 1;
    // Every branch but the root starts with its name.
    if (pending > 0) cursor.skip(cursor.byte());
  }
}
