// Translates simple XHTML into the boxes and texts of a typed drawing.
import type { Element, ElementOf } from '../../../../schemas/drawing.js';
import { warnOfFeature } from '../left-out.js';
import type { Walk } from '../state.js';
import { clamp, lengthOf, numberIn } from '../style/lengths.js';
import type { Style } from '../style/properties.js';
import type { XmlElement } from '../xml/element.js';
import { backgroundColorOf, backgroundOf, boxFieldsOf } from './box-fields.js';
import { defaultsOf } from './defaults.js';
import { InlineRun, type Marks } from './inline.js';

type Box = ElementOf<'box'>;

/** An element with its style, or words. What is not displayed is left out. */
export interface Styled {
  element: XmlElement;
  style: Style;
  children: (Styled | string)[];
}

const NOT_DRAWN = /^(input|select|textarea|canvas|video|audio|iframe|object|embed|svg|math)$/;
const BULLETS = new Map(Object.entries({ disc: '•', circle: '◦', square: '▪', none: '' }));
const SHIFTS = { sub: -0.2, super: 0.4 };

export function styledTree(element: XmlElement, style: Style, walk: Walk): Styled {
  const children = element.children.flatMap((child): (Styled | string)[] => {
    if (typeof child === 'string') return [child];
    walk.spend(1);
    const own = walk.document.cascade.styleOf(child, style, defaultsOf(child));
    if (own.display === 'none') return [];
    if (!NOT_DRAWN.test(child.name)) return [styledTree(child, own, walk)];
    warnOfFeature(walk.context, `the element ${child.name} in a foreignObject`);
    return [];
  });
  return { element, style, children };
}

const elementsIn = ({ children }: Styled): Styled[] => children.filter((child) => typeof child !== 'string');
const isInline = (node: Styled): boolean =>
  /^(inline|contents)$/.test(node.style.display) || (node.element.name === 'img' && node.style.display !== 'block');
const holdsBlock = (node: Styled): boolean => elementsIn(node).some((child) => !isInline(child) || holdsBlock(child));
const takesOwnWidth = ({ style }: Styled): boolean => /^(inline-|table)/.test(style.display);

function markerOf({ listStyleType: type }: Style, index: number): string {
  const letter = String.fromCharCode((type.startsWith('upper') ? 65 : 97) + ((index - 1) % 26));
  return BULLETS.get(type.split(' ')[0]) ?? `${/alpha|latin/.test(type) ? letter : index}.`;
}

function addImage({ element, style }: Styled, run: InlineRun, walk: Walk): void {
  const { src = '' } = element.attributes;
  const image = walk.document.imageAt(src);
  const [width, height] = [style.others?.width, style.others?.height].map(
    (text) => Math.max(0, lengthOf(text, style, 0) ?? 0) || undefined,
  );
  const natural = image && 'height' in image && !width ? image.height : undefined;
  if (image) run.add({ src: src.trim(), width, height: height ?? natural, verticalAlign: 'baseline' });
}

/** Its blocks, and between them its lines of text. */
export function flowOf(block: Styled, walk: Walk, outer: Marks = {}): Element[] {
  const flow: Element[] = [];
  const run = new InlineRun(walk.document.fonts);
  const isFlex = block.style.display.endsWith('flex');
  let index = numberIn(block.element.attributes.start) ?? 1;
  const visit = (parent: Styled, marks: Marks): void => {
    const isAlone = parent.children.filter((child) => typeof child !== 'string' || child.trim()).length === 1;
    for (const node of parent.children) {
      if (typeof node === 'string') {
        run.addText(node, parent.style, marks);
        continue;
      }
      const { element, style } = node;
      // Among words, an inline block is taken as more words.
      const isWords = isInline(node) || (style.display === 'inline-block' && !isAlone && !holdsBlock(node));
      if (element.name === 'br') run.addBreak(style);
      else if (element.name === 'img') addImage(node, run, walk);
      else if (isWords && !isFlex) {
        const { baselineShift: shift, fontSize } = style;
        visit(node, {
          background: backgroundColorOf(style) ?? marks.background,
          href: element.attributes.href ?? marks.href,
          baselineShift: (marks.baselineShift ?? 0) + (typeof shift === 'number' ? shift : SHIFTS[shift] * fontSize),
        });
      } else {
        const box = boxOf(node, isFlex, walk, marks.href);
        if (style.display === 'list-item') box.children?.push(...markerBox(markerOf(style, index++), style, walk));
        flow.push(...run.take(block.style), takesOwnWidth(node) && !isFlex ? inLine(box, node, block.style) : box);
      }
    }
  };
  visit(block, outer);
  return [...flow, ...run.take(block.style)];
}

function markerBox(marker: string, style: Style, walk: Walk): Element[] {
  const run = new InlineRun(walk.document.fonts);
  run.addText(marker, style, {});
  const paddingRight = style.fontSize * (marker.endsWith('.') ? 0.28 : 0.7);
  return [{ type: 'box', position: 'absolute', top: 0, right: '100%', paddingRight, children: run.take(style) }];
}

/** A box that is only as wide as its content, placed as a word would be. */
function inLine(box: Box, { style }: Styled, { textAlign }: Style): Box {
  const align = style.display.startsWith('table') ? 'start' : textAlign;
  const justifyContent = align === 'center' ? align : align === 'right' || align === 'end' ? 'end' : 'start';
  return { type: 'box', justifyContent, children: [box.width === undefined ? box : { ...box, flexShrink: 0 }] };
}

/** A table is a grid. Undefined if it has no rows. */
function gridOf(table: Styled, walk: Walk): Partial<Box> | undefined {
  const rows = elementsIn(table).flatMap((part) =>
    part.element.name === 'tr' ? [part] : elementsIn(part).filter(({ element }) => element.name === 'tr'),
  );
  const { border, cellpadding, cellspacing } = table.element.attributes;
  const span = (text: string | undefined): string => `span ${clamp(Math.trunc(numberIn(text) ?? 1), 1, 100)}`;
  const children = rows.slice(0, 1000).flatMap((row, i) =>
    elementsIn(row).map((cell): Box => {
      const [box, { colspan, rowspan }] = [boxOf(cell, false, walk), cell.element.attributes];
      const isAtTop = (cell.style.others?.['vertical-align'] ?? cell.element.attributes.valign) === 'top';
      return {
        ...box,
        ...(Number(border) > 0 && !box.borderColor && { borderWidth: 1, borderColor: 'gray' }),
        ...(Number(cellpadding) >= 0 && { padding: Math.min(1000, Number(cellpadding)) }),
        background: box.background ?? backgroundOf(row.style),
        display: 'flex',
        flexDirection: 'column',
        justifyContent: isAtTop ? 'start' : 'center',
        gridRow: `${i + 1} / ${span(rowspan)}`,
        gridColumn: span(colspan),
      };
    }),
  );
  if (rows.length > 1000) warnOfFeature(walk.context, 'the part of a table past 1000 rows');
  const gap = table.style.others?.['border-collapse'] === 'collapse' ? 0 : clamp(numberIn(cellspacing) ?? 2, 0, 1000);
  return rows.length ? { display: 'grid', gap, padding: gap, children } : undefined;
}

function boxOf(node: Styled, isFlexItem: boolean, walk: Walk, href?: string): Box {
  const { style, element } = node;
  const isFlex = style.display.endsWith('flex');
  if (style.display.endsWith('grid') || style.transform || style.others?.float)
    warnOfFeature(walk.context, 'HTML with a grid, a float or a transform');
  const grid = element.name === 'table' ? gridOf(node, walk) : undefined;
  return {
    type: 'box',
    ...boxFieldsOf(style, isFlex, isFlexItem),
    background: backgroundOf(style),
    opacity: style.opacity,
    ...(grid ?? { display: isFlex ? 'flex' : 'block', children: flowOf(node, walk, { href }) }),
  };
}
