// Our palettes, in place of the colours of PlantUML's default skin and C4's greys. Any other colour is the source's own, and stays.
import type { ThemeName } from '../../../../schemas/query.js';
import { cssColor, mixColors, parseColor, type Rgba, TRANSPARENT, tryParseColor } from '../../../base/color.js';
import type { Box } from '../../../geometry/2d/box.js';
import { over, textOn } from '../../theme/contrast.js';
import { PALETTES, type Palette } from '../../theme/palette.js';
import type { SvgNode } from './document.js';

export const OWN_THEME = /^\s*(!theme|skin)\s/;
/** Each text is tested against this many of the shapes before it. */
const MOST_SHAPES_BEHIND = 2000;

function replacements({ background, surface, border, line, text, mutedText, accent, series, tint }: Palette) {
  const soft = (hue: string): string => cssColor(mixColors(parseColor(background, ''), parseColor(hue, ''), tint));
  const greys = {
    '#181818': line,
    '#222222': line,
    '#000000': line,
    '#333333': line,
    '#444444': line,
    '#666666': line,
  };
  const panels = { '#EEEEEE': surface, '#DDDDDD': surface, '#FFFFFF': background, '#C0C0C0': border };
  const boxes = { '#F1F1F1': soft(accent), '#E2E2F0': soft(accent), '#FEFFDD': soft(series[5]) };
  const texts = {
    '#000000': text,
    '#181818': text,
    '#333333': text,
    '#444444': mutedText,
    '#666666': mutedText,
    '#0000FF': accent,
  };
  return { shapes: new Map(Object.entries({ ...greys, ...panels, ...boxes })), texts: new Map(Object.entries(texts)) };
}

/** Around the shape's points, with those that only steer a curve. */
function boxOf({ tagName, attributes }: SvgNode): Box {
  const { x, y, width, height, cx, cy, r, rx = r, ry = r, points, d = '' } = attributes;
  if (tagName === 'rect') return { left: +x, top: +y, right: +x + +width, bottom: +y + +height };
  if (cx) return { left: +cx - +rx, top: +cy - +ry, right: +cx + +rx, bottom: +cy + +ry };
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const [, px, py] of (points ?? d.replace(/A[\d.]+,[\d.]+/g, '')).matchAll(/(-?[\d.]+),(-?[\d.]+)/g)) {
    [box.left, box.right] = [Math.min(box.left, +px), Math.max(box.right, +px)];
    [box.top, box.bottom] = [Math.min(box.top, +py), Math.max(box.bottom, +py)];
  }
  return box;
}

/** `page` is the colour behind the diagram. A text turns light or dark to suit a fill that the source has set. */
export function applyTheme(root: SvgNode, name: ThemeName, page: string): void {
  const palette = PALETTES[name];
  const { shapes, texts } = replacements(palette);
  const paper = over(tryParseColor(page) ?? TRANSPARENT, parseColor(palette.background, ''));
  const filled: { box: Box; color: Rgba }[] = [];
  for (const node of root.descendants()) {
    const { attributes } = node;
    if (node.tagName !== 'text') {
      for (const paint of ['fill', 'stroke'])
        if (paint in attributes) attributes[paint] = shapes.get(attributes[paint]) ?? attributes[paint];
      const color = tryParseColor(attributes.fill ?? '');
      if (color?.[3]) filled.push({ box: boxOf(node), color });
      continue;
    }
    const color = texts.get(attributes.fill);
    const size = +attributes['font-size'];
    const [x, y] = [+attributes.x + size / 4, +attributes.y - size / 4];
    const behind = filled
      .slice(-MOST_SHAPES_BEHIND)
      .filter(({ box }) => x >= box.left && x <= box.right && y >= box.top && y <= box.bottom)
      .reduce((surface, shape) => over(shape.color, surface), paper);
    const readable = cssColor(textOn(behind));
    if (color) attributes.fill = readable === palette.text ? color : readable;
  }
}
