// One bump allocator holds everything a request uses, and is wound back when the lease ends.

/** The host waits for room, or throws. */
declare function beforeGrowing(more: f64, total: f64): void;

// Vector loops read, and write back unchanged, a little past the end of a block: three triangles at most.
const PADDING: f64 = 128;
const PAGE: f64 = 65536;
const START: usize = (__heap_base + 63) & ~63;

let top: usize = START;

/** The block is aligned to a cache line, and holds whatever was there before. */
export function allocate(bytes: f64): usize {
  const start = top;
  const end = f64(start) + Math.ceil(bytes / 64) * 64 + PADDING;
  const missing = Math.ceil(end / PAGE) - f64(memory.size());
  if (!(missing <= 0)) {
    beforeGrowing(Math.max(missing, 64) * PAGE, end);
    // Growing detaches the host's views, so grow in generous steps while there is room.
    if (memory.grow(i32(Math.max(missing, 64))) < 0 && memory.grow(i32(missing)) < 0) beforeGrowing(0, Infinity);
  }
  top = usize(end);
  return start;
}

export function allocateZeroed(bytes: f64): usize {
  const block = allocate(bytes);
  memory.fill(block, 0, usize(bytes));
  return block;
}

export function create<T>(): T {
  return changetype<T>(allocateZeroed(f64(offsetof<T>())));
}

export function mark(): usize {
  return top;
}

/** Frees everything allocated since `mark` returned `position`. */
export function release(position: usize): void {
  top = position;
}

export function releaseAll(): void {
  top = START;
}
