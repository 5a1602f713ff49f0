// Elements whose content comes from elsewhere: images, inline SVG, and those that a picture cannot show.
import { quote } from '../../base/errors.js';
import type { Warnings } from '../../base/warnings.js';
import { warnOfUndrawn } from '../cascade/left-out.js';
import { changedStyle, type Style } from '../cascade/style.js';
import type { Element } from '../element.js';
import type { Image } from '../values/images.js';
import { withChildren } from './anonymous.js';
import { Box, textBox } from './box.js';
import type { Figures } from './figures.js';
import { blank } from './symbols.js';

/** The densest or widest of its candidates, unless it has a plain source. */
function imageOf({ name, attributes }: Element): Image | undefined {
  const url = (name === 'object' ? attributes.data : name === 'video' ? attributes.poster : attributes.src)?.trim();
  if (url) return { kind: 'url', url, density: 1 };
  const candidates = [...(attributes.srcset ?? '').matchAll(/([^\s,]\S*[^\s,])(?:\s+([\d.]+)([xw]))?/g)];
  const [best] = candidates.sort((a, b) => Number(b[2] ?? 1) - Number(a[2] ?? 1));
  return best && { kind: 'url', url: best[1], density: best[3] === 'x' ? Number(best[2]) || 1 : 1 };
}

/** An image that is missing keeps its size, and shows its other text. */
function showText(box: Box, text: string): void {
  const { style } = box;
  const isSized = style.width !== 'auto' && (style.height !== 'auto' || style.aspectRatio.ratio > 0);
  box.figure = blank(0, 0);
  if (!text) return;
  Object.assign(box, {
    kind: 'block',
    figure: undefined,
    style: isSized ? changedStyle(style, { overflowX: 'hidden', overflowY: 'hidden' }) : style,
  });
  withChildren(box, [textBox(text, style)]);
}

/** Undefined for any other element. */
export function embeddedBox(element: Element, style: Style, figures: Figures, warnings: Warnings): Box | undefined {
  const { name, space, attributes } = element;
  const isImage = name === 'img' || (name === 'input' && attributes.type === 'image');
  if (space === 'svg' ? name !== 'svg' : !isImage && !/^(object|embed|video|audio|iframe|canvas)$/.test(name))
    return undefined;
  const image = /^(iframe|audio|svg)$/.test(name) ? undefined : imageOf(element);
  if (name === 'object' && !image) return undefined;
  const box = new Box('replaced', style, element);
  if (image) figures.want(image);
  const [width, height] = [
    Number.parseInt(attributes.width ?? '', 10) || 300,
    Number.parseInt(attributes.height ?? '', 10) || 150,
  ];
  figures.whenOpened(() => {
    box.figure = name === 'svg' ? figures.source.inlineSvg(element, style) : image && figures.of(image, style);
    if (box.figure) return;
    if (isImage) return showText(box, attributes.alt ?? '');
    box.figure = name === 'canvas' ? blank(width, height, width / height) : name === 'audio' ? blank(300, 54) : blank();
    if (!image && (name !== 'iframe' || attributes.src || attributes.srcdoc))
      warnOfUndrawn(`The content of the element ${quote(name)}`, warnings);
  });
  return box;
}
