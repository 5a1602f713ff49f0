import { type Box, transformBox } from '../../geometry/2d/box.js';
import { Verb } from '../../geometry/2d/path.js';
import type { Item } from './display-list.js';

/** The clip as an upright box, if that is all it is. */
export function asBox([item, ...others]: Item[]): Box | undefined {
  if (others.length || item?.kind !== 'shape' || !item.fill || item.stroke) return undefined;
  const { path, deviceFromPath: m } = item;
  const v = path.values;
  const isRectangle =
    path.verbs.length === 5 &&
    v.length === 8 &&
    path.verbs[4] === Verb.Close &&
    path.verbs.lastIndexOf(Verb.Move) === 0;
  const startsAcross = v[1] === v[3] && v[2] === v[4] && v[5] === v[7] && v[6] === v[0];
  const startsDown = v[0] === v[2] && v[3] === v[5] && v[4] === v[6] && v[7] === v[1];
  return isRectangle && (startsAcross || startsDown) && !m[1] && !m[2] ? transformBox(m, path.hull()) : undefined;
}

export const isWholePixels = (box: Box): boolean => Object.values(box).every(Number.isInteger);

/** The clip as a box of whole pixels, if that is all it is. */
export function asPixelBox(clip: Item[]): Box | undefined {
  const box = asBox(clip);
  return box && isWholePixels(box) ? box : undefined;
}
