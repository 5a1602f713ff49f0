// A theme's text may land on any fill that the source sets, even a table's cell. Only after layout is it known which.
import type { Element } from '../../../schemas/drawing.js';
import type { Paint } from '../../../schemas/drawing-style.js';
import { cssColor, parseColor, type Rgba, TRANSPARENT, tryParseColor } from '../../base/color.js';
import type { Box } from '../../geometry/2d/box.js';
import { over, textOn } from '../theme/contrast.js';
import type { Palette } from '../theme/palette.js';

/** A filled shape, by the box around it. */
export interface Patch {
  box: Box;
  fill: Paint;
}

function colorOf(paint: Paint): Rgba {
  const stops = typeof paint === 'object' && 'stops' in paint ? paint.stops : [];
  const text = typeof paint === 'string' ? paint : (stops[stops.length >> 1]?.color ?? '');
  return tryParseColor(text) ?? TRANSPARENT;
}

/** Turns each text that has the palette's colour light or dark, to suit what is behind it. */
export function keepTextReadable(elements: Element[], patches: Patch[], background: Paint, palette: Palette): void {
  const page = over(colorOf(background), parseColor(palette.background, ''));
  for (const element of elements) {
    if (element.type !== 'text' || element.fill !== palette.text) continue;
    const { x = 0, y = 0 } = element;
    const behind = patches.filter(({ box }) => x >= box.left && x <= box.right && y >= box.top && y <= box.bottom);
    element.fill = cssColor(textOn(behind.reduce((surface, { fill }) => over(colorOf(fill), surface), page)));
  }
}
