import { type Box, transformBox } from '../../geometry/2d/box.js';
import { Verb } from '../../geometry/2d/path.js';
import type { Item } from './display-list.js';

/** The clip as a box of whole pixels, if that is all it is. */
export function asPixelBox([item, ...others]: Item[]): Box | undefined {
  if (others.length || item?.kind !== 'shape' || !item.fill || item.stroke) return undefined;
  const { path, deviceFromPath: m } = item;
  const v = path.values;
  const isRectangle =
    path.verbs.length === 5 &&
    v.length === 8 &&
    path.verbs[4] === Verb.Close &&
    path.verbs.lastIndexOf(Verb.Move) === 0;
  if (!isRectangle || v[1] !== v[3] || v[2] !== v[4] || v[5] !== v[7] || v[6] !== v[0] || m[1] || m[2])
    return undefined;
  const box = transformBox(m, path.hull());
  return Object.values(box).every(Number.isInteger) ? box : undefined;
}
