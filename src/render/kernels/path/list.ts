import { allocate } from '../memory';

/** The host throws. */
declare function refusePoints(most: i32): void;

const MOST_POINTS = 1 << 22;

/** Records that start in static memory, and move to a block of twice the size whenever they fill their room. */
@unmanaged
export class List {
  start: usize;
  end: usize;
  limit: usize;

  /** It must be reset before use, and again once the blocks that it moved to have been released. */
  // @inline
  reset(room: usize, bytes: usize): void {
    this.start = room;
    this.end = room;
    this.limit = room + bytes;
  }

  /** Gives the address of a new record at the end. Earlier ones may have moved. */
  // @inline
  add(bytes: usize): usize {
    if (this.end === this.limit) this.grow(bytes);
    const record = this.end;
    this.end = record + bytes;
    return record;
  }

  grow(recordBytes: usize): void {
    const bytes = this.limit - this.start;
    if (bytes / recordBytes >= usize(MOST_POINTS)) refusePoints(MOST_POINTS);
    const block = allocate(f64(bytes) * 2);
    memory.copy(block, this.start, bytes);
    this.reset(block, bytes * 2);
    this.end += bytes;
  }
}
