/** A grid that a fill spreads over. */
export interface FillRegion {
  /** Whether the pixel belongs to the region and is not filled yet; false beyond the grid. */
  isOpen(x: number, y: number): boolean;
  fill(y: number, firstX: number, lastX: number): void;
}

/**
 * Smith's span fill: fill the whole run through a seed, then seed each run that touches it above and below.
 * `onSpan` sees the stack, as x and y in turn, after each run.
 */
export function smithFill(
  region: FillRegion,
  seedX: number,
  seedY: number,
  connectivity: 4 | 8,
  onSpan?: (y: number, firstX: number, lastX: number, stack: readonly number[]) => void,
): void {
  const diagonal = connectivity === 8 ? 1 : 0;
  const stack = [seedX, seedY];
  while (stack.length) {
    const y = stack.pop() as number;
    let left = stack.pop() as number;
    if (!region.isOpen(left, y)) continue;
    let right = left;
    while (region.isOpen(left - 1, y)) left--;
    while (region.isOpen(right + 1, y)) right++;
    region.fill(y, left, right);
    for (let row = y - 1; row <= y + 1; row += 2) {
      let wasOpen = false;
      for (let x = left - diagonal; x <= right + diagonal; x++) {
        const isOpen = region.isOpen(x, row);
        if (isOpen && !wasOpen) stack.push(x, row);
        wasOpen = isOpen;
      }
    }
    onSpan?.(y, left, right, stack);
  }
}
