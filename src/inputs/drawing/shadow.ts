import type { Style } from '../../../schemas/drawing-style.js';
import { overFixedLimit } from '../../base/limits.js';
import { apply, maxStretch } from '../../geometry/2d/affine.js';
import type { Shadow } from '../../render/2d/display-list.js';
import { colorOf, type State, type Walk } from './state.js';

const WIDEST_BLUR = 2000;

export function shadowOf(
  { dx = 0, dy = 0, blur = 0, color = '#00000080' }: NonNullable<Style['shadow']>,
  pointer: string,
  { deviceFromUser: m }: State,
  walk: Walk,
): Shadow {
  const pixels = blur * maxStretch(m);
  if (pixels > WIDEST_BLUR) throw overFixedLimit(`pixels of blur at ${pointer}`, pixels, WIDEST_BLUR);
  const [x, y] = apply([m[0], m[1], m[2], m[3], 0, 0], dx, dy);
  return { dx: x, dy: y, sigma: pixels / 2, color: colorOf(color, `${pointer}/color`, walk) };
}
