// Shares out spare room, as the alignment properties say.

/** How far from the start to the end each value puts something. `isReversed` is a flex container's. */
export function shareOf(alignment: string, free: number, isReversed = false): number {
  if (alignment.startsWith('safe ')) return free < 0 ? 0 : shareOf(alignment.slice(5), free, isReversed);
  if (alignment === 'center') return 0.5;
  if (alignment === 'start' || alignment === 'self-start' || alignment === 'left') return 0;
  if (alignment === 'end' || alignment === 'self-end' || alignment === 'right' || alignment === 'last baseline')
    return 1;
  if (alignment === 'space-around' || alignment === 'space-evenly') return free < 0 ? 0 : 0.5;
  return Number((alignment === 'flex-end') !== isReversed);
}

/** `left` and `right` as the start or the end of a line. */
export const alongLine = (alignment: string, isRightToLeft: boolean): string =>
  isRightToLeft ? alignment.replace(/left|right/, (side) => (side === 'left' ? 'end' : 'start')) : alignment;

/** Where the first of `count` things starts, and what is added between them. */
export function distribute(
  alignment: string,
  free: number,
  count: number,
  isReversed = false,
): { start: number; gap: number } {
  if (free > 0 && count > 0) {
    if (alignment === 'space-between' && count > 1) return { start: 0, gap: free / (count - 1) };
    if (alignment === 'space-around') return { start: free / count / 2, gap: free / count };
    if (alignment === 'space-evenly') return { start: free / (count + 1), gap: free / (count + 1) };
  }
  return { start: free * shareOf(alignment, free, isReversed), gap: 0 };
}

/** Where automatic margins put a box in its spare room, or undefined if it has none. */
export function autoMarginOffset(before: unknown, after: unknown, free: number): number | undefined {
  if (before !== 'auto' && after !== 'auto') return undefined;
  return before !== 'auto' ? 0 : Math.max(0, after === 'auto' ? free / 2 : free);
}
