import { Edge } from './constants';

/** Brings any index into 0 to `size - 1`. */
// @inline
export function wrapIndex(index: i32, size: i32, edge: Edge): i32 {
  if (u32(index) < u32(size)) return index;
  if (edge === Edge.Clamp) return index < 0 ? 0 : size - 1;
  const period = edge === Edge.Repeat ? size : size * 2;
  let place = index % period;
  if (place < 0) place += period;
  return place < size ? place : period - 1 - place;
}
