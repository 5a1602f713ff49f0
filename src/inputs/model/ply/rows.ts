import { damagedModel, quote, type RequestError } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import { BYTES_OF, ByteReader, type ValueType } from '../common/byte-reader.js';
import type { Scanner } from '../common/scanner.js';
import { type PlyElement, SUBJECT } from './header.js';

/** The data after the header, in either encoding. */
export interface Rows {
  /** Refuses an element whose `fewest` rows cannot fit in the rest of the file, so its count may size an allocation. */
  checkFits(element: PlyElement, fewest: number): void;
  /** Asked between rows. */
  hasEnded(): boolean;
  beginRow(): void;
  read(type: ValueType): number;
  /** Reads an entry of a list so long that it may run over several lines. */
  readWrapped(type: ValueType): number;
  endRow(): void;
  finish(warnings: Warnings): void;
  damaged(problem: string): RequestError;
}

function truncated({ name, count }: PlyElement, remaining: number): RequestError {
  const declared = `it declares ${count} of the element ${quote(name)}`;
  return damagedModel(`${SUBJECT} is truncated: ${declared}, with only ${Math.max(0, remaining)} bytes left for them.`);
}

export class TextRows implements Rows {
  constructor(
    private readonly scanner: Scanner,
    private readonly length: number,
    private readonly warnings: Warnings,
  ) {}

  checkFits(element: PlyElement, fewest: number): void {
    const remaining = Math.max(0, this.length - this.scanner.at);
    if (fewest * element.properties.length * 2 > remaining + 1) throw truncated(element, remaining);
  }

  hasEnded(): boolean {
    return !this.seekData();
  }

  beginRow(): void {
    this.seekData();
  }

  read(): number {
    return this.scanner.number();
  }

  readWrapped(): number {
    this.seekData();
    return this.scanner.number();
  }

  endRow(): void {
    if (!this.scanner.hasWord()) return;
    if (!this.isAtComment())
      this.warnings.add('trailing_data', `${SUBJECT} has lines with more values than its header declares.`);
    this.scanner.skipLine();
  }

  finish(warnings: Warnings): void {
    if (this.seekData()) warnings.add('trailing_data', `${SUBJECT} has more lines than its header declares.`);
  }

  damaged(problem: string): RequestError {
    return this.scanner.damaged(problem);
  }

  /** Comments belong in the header, but some programs write them among the data. */
  private isAtComment(): boolean {
    return this.scanner.accept('comment');
  }

  private seekData(): boolean {
    while (this.scanner.seekWord()) {
      if (!this.isAtComment()) return true;
      this.scanner.skipLine();
    }
    return false;
  }
}

export class BinaryRows extends ByteReader implements Rows {
  checkFits(element: PlyElement, fewest: number): void {
    const rowBytes = element.properties.reduce((sum, { type, lengthType }) => sum + BYTES_OF[lengthType ?? type], 0);
    if (fewest * rowBytes > Math.max(0, this.remaining)) throw truncated(element, this.remaining);
  }

  readWrapped(type: ValueType): number {
    return this.read(type);
  }

  hasEnded(): boolean {
    return this.remaining === 0;
  }

  // Binary rows have no delimiters.
  beginRow(): void {}
  endRow(): void {}

  finish(warnings: Warnings): void {
    if (this.hasMoreData()) warnings.add('trailing_data', `${SUBJECT} has more data than its header declares.`);
  }

  damaged(problem: string): RequestError {
    return damagedModel(`${SUBJECT}, byte ${this.at}: ${problem}.`);
  }
}
