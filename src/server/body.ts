// A body in one block of memory, and the blocks that are kept for the next.
import { freeNow, IDLE_MS } from '../base/memory.js';

const SMALLEST_BLOCK = 2 ** 16;
/** So that the next body fits even if it is a little longer. */
const HEADROOM = 1.1;

/** Blocks are kept for a moment, since the first touch of fresh memory costs more than the copy into it. */
export class SpareBlocks {
  private readonly spare: Uint8Array[] = [];
  /** Spares that are in use still count here: a body that has barely begun holds all of one. */
  private readonly lent = new Set<Uint8Array>();
  private readonly expiry = setTimeout(() => this.trim(0), IDLE_MS).unref();

  constructor(private readonly mostBytes: number) {}

  /** Fresh memory is not resident until it is written. */
  take(bytes: number): Uint8Array {
    const size = Math.max(bytes, SMALLEST_BLOCK);
    const index = this.spare.findIndex(({ length }) => length >= bytes && length <= size * 2);
    if (index < 0) return Buffer.allocUnsafeSlow(Math.ceil(size * HEADROOM));
    const [block] = this.spare.splice(index, 1);
    this.lent.add(block);
    return block;
  }

  give(block: Uint8Array): void {
    this.lent.delete(block);
    this.spare.unshift(block);
    this.trim(this.mostBytes);
    this.expiry.refresh();
  }

  private trim(mostBytes: number): void {
    let total = [...this.lent, ...this.spare].reduce((sum, { length }) => sum + length, 0);
    while (this.spare.length > (total > mostBytes ? 0 : 16)) {
      const block = this.spare.pop() as Uint8Array;
      total -= block.length;
      freeNow(block);
    }
  }
}

export class Body {
  isDone = false;
  private borrowers = 0;
  private readonly attached: Uint8Array[] = [];

  /** `expected` is the length that was declared. `recycle` gets the block once nothing reads it any more. */
  constructor(
    private block: Uint8Array,
    readonly expected = block.length,
    public length = block.length,
    private readonly recycle: (block: Uint8Array) => void = () => {},
  ) {}

  get bytes(): Uint8Array {
    return this.block.subarray(0, this.length);
  }

  /** Its bytes from `offset` on, and all that is attached. */
  partsFrom(offset: number): Uint8Array[] {
    return [this.bytes.subarray(offset), ...this.attached];
  }

  /** Lengthens a body that fills its block, with no copy. */
  attach(parts: Uint8Array[]): void {
    this.attached.push(...parts);
    for (const { length } of parts) this.length += length;
  }

  /** A body of no declared length moves once, to a block that could hold the largest. */
  append(chunk: Uint8Array, largest: number): void {
    if (this.length + chunk.length > this.block.length) {
      const [small, larger] = [this.block, Buffer.allocUnsafeSlow(largest)];
      larger.set(this.bytes);
      this.block = larger;
      this.recycle(small);
    }
    this.block.set(chunk, this.length);
    this.length += chunk.length;
  }

  /** Keeps the block until the function that it gives is called: a write may outlast the request. */
  borrow(): () => void {
    this.borrowers++;
    return () => {
      if (!--this.borrowers && this.isDone) this.recycle(this.block);
    };
  }

  release(): void {
    this.isDone = true;
    this.borrow()();
  }
}
