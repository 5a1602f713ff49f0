// The boxes of `content`, and the markers of list items.
import type { FontBook } from '../../text/font-book.js';
import { fontStackOf, metricsOf } from '../cascade/font.js';
import { childStyle, type Style } from '../cascade/style.js';
import type { ContentPart } from '../values/content.js';
import { counterText, SYMBOLS } from '../values/counter-styles.js';
import type { Image } from '../values/images.js';
import { withChildren } from './anonymous.js';
import { Box, textBox } from './box.js';
import { bullet } from './symbols.js';

export interface Generator {
  textOf(part: ContentPart, style: Style): string;
  /** Gives the box its figure, now or once the image has been opened. */
  show(box: Box, image: Image): Box;
}

const inlineFigure = (style: Style): Box => Object.assign(new Box('replaced', style), { isInlineLevel: true });

export const contentBoxes = (parts: ContentPart[], style: Style, generator: Generator): Box[] =>
  parts.map((part) =>
    part.kind === 'image'
      ? generator.show(inlineFigure(childStyle(style)), part.image)
      : textBox(generator.textOf(part, style), style),
  );

const spaceAfter = (style: Style, marginLeft: number, marginRight: number): Partial<Style> =>
  style.direction === 'rtl' ? { marginLeft: marginRight, marginRight: marginLeft } : { marginLeft, marginRight };

/** The size and place of a bullet follow the font's ascent, as in Chromium. */
function bulletBox(kind: string, style: Style, fonts: FontBook): Box {
  const { ascent } = metricsOf(fontStackOf(style, fonts).primary, style.fontSize);
  const offset = Math.trunc((ascent * 2) / 3);
  const isTriangle = kind.startsWith('disclosure');
  const side = isTriangle ? style.fontSize * 0.66 : Math.trunc((offset + 1) / 2);
  const verticalAlign = isTriangle ? 0 : ascent - Math.trunc((3 * (ascent - offset)) / 2) - side;
  const gap = isTriangle
    ? style.fontSize * 0.4
    : style.listStylePosition === 'inside'
      ? style.fontSize + 1
      : offset + 7 - side;
  const box = inlineFigure(childStyle(style, { verticalAlign, ...spaceAfter(style, 0, gap) }));
  return Object.assign(box, { figure: bullet(kind, side, style.color) });
}

/** `own` is the style of `::marker`, if a rule is for it. */
export function markerBox(
  item: Style,
  own: Style | undefined,
  number: number,
  generator: Generator,
  fonts: FontBook,
): Box | undefined {
  const { listStyleType: type, listStyleImage: image, listStylePosition } = item;
  const values = {
    whiteSpaceCollapse: 'preserve',
    textWrapMode: 'nowrap',
    textIndent: 0,
    textTransform: 'none',
    unicodeBidi: 'isolate',
  } as const;
  const { content, color, fontSize, fontFamily, fontWeight, fontStyle } = own ?? childStyle(item);
  const style = childStyle(item, { ...values, color, fontSize, fontFamily, fontWeight, fontStyle });
  style.decorated = [];
  let children: Box[] = [];
  if (content !== 'normal') children = content === 'none' ? [] : contentBoxes(content, style, generator);
  else if (image !== 'none')
    children = [generator.show(inlineFigure(childStyle(style, spaceAfter(style, 0, 7))), image)];
  else if (typeof type !== 'string') children = [textBox(type.text, style)];
  else if (type !== 'none')
    children = [SYMBOLS.has(type) ? bulletBox(type, style, fonts) : textBox(`${counterText(number, type)}. `, style)];
  if (!children.length) return undefined;
  const box = new Box(listStylePosition === 'inside' ? 'inline' : 'block', style);
  return withChildren(Object.assign(box, { isInlineLevel: true, pseudo: 'marker' }), children);
}
