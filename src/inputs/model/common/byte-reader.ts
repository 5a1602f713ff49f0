import { damagedModel } from '../../../base/errors.js';

export const BYTES_OF = { int8: 1, uint8: 1, int16: 2, uint16: 2, int32: 4, uint32: 4, float32: 4, float64: 8 };

export type ValueType = keyof typeof BYTES_OF;

const PADDING = new Set(Buffer.from('\0\t\n\r \x1a'));

/** Reads binary numbers in turn, and refuses to read past the end. */
export class ByteReader {
  private readonly view: DataView;
  private readonly length: number;

  constructor(
    bytes: Uint8Array,
    public at: number,
    private readonly isLittleEndian: boolean,
    private readonly subject: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.length = bytes.length;
  }

  get remaining(): number {
    return this.length - this.at;
  }

  /** Whether more than padding is left. */
  hasMoreData(): boolean {
    for (let at = this.at; at < this.length; at++) if (!PADDING.has(this.view.getUint8(at))) return true;
    return false;
  }

  read(type: ValueType): number {
    const { view, isLittleEndian } = this;
    switch (type) {
      case 'float32':
        return view.getFloat32(this.take(4), isLittleEndian);
      case 'uint8':
        return view.getUint8(this.take(1));
      case 'int32':
        return view.getInt32(this.take(4), isLittleEndian);
      case 'uint32':
        return view.getUint32(this.take(4), isLittleEndian);
      case 'float64':
        return view.getFloat64(this.take(8), isLittleEndian);
      case 'uint16':
        return view.getUint16(this.take(2), isLittleEndian);
      case 'int16':
        return view.getInt16(this.take(2), isLittleEndian);
      case 'int8':
        return view.getInt8(this.take(1));
    }
  }

  private take(size: number): number {
    const { at } = this;
    if (at + size > this.length)
      throw damagedModel(`${this.subject} is truncated: it ends after ${this.length} bytes.`);
    this.at = at + size;
    return at;
  }
}
