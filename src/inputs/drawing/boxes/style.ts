// An element's fields as the layout library's style.
import type { StylePropertyValues } from 'taffy-layout';
import type { BoxFields } from '../../../../schemas/box.js';
import { invalid } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import { areaOf, linesOf, templateOf, tracksOf } from './grid.js';
import { definite, type Length, lengthOf, sidesOf } from './lengths.js';
import { taffy } from './taffy.js';

const SIDES = ['Top', 'Right', 'Bottom', 'Left'] as const;
const LENGTHS = [
  'width',
  'height',
  'minWidth',
  'minHeight',
  'maxWidth',
  'maxHeight',
  'flexBasis',
  'top',
  'right',
  'bottom',
  'left',
] as const;
/** Each field that is a keyword, with the library's enum for it. */
const ENUMS = {
  display: 'Display',
  position: 'Position',
  flexDirection: 'FlexDirection',
  flexWrap: 'FlexWrap',
  justifyContent: 'JustifyContent',
  alignContent: 'AlignContent',
  alignItems: 'AlignItems',
  justifyItems: 'AlignItems',
  alignSelf: 'AlignSelf',
  justifySelf: 'AlignSelf',
  gridAutoFlow: 'GridAutoFlow',
} as const;
const OTHER_SPELLINGS: Record<string, string> = { nowrap: 'no-wrap', dense: 'row dense' };

const memberOf = (keyword: string): string =>
  (OTHER_SPELLINGS[keyword] ?? keyword).replace(/(?:^|[- ])(.)/g, (_, letter: string) => letter.toUpperCase());

/** A grid's fields do nothing in a flex box, and the other way round. */
function warnOfUnused(fields: BoxFields, parent: BoxFields | undefined, pointer: string, warnings: Warnings): void {
  for (const key in fields) {
    const isOwn = /^(gridTemplate|gridAuto|justifyItems|flexDirection|flexWrap)/.test(key);
    const needs = /^(grid|justifyItems|justifySelf)/.test(key) ? 'grid' : key.startsWith('flex') ? 'flex' : undefined;
    if (needs && ((isOwn ? fields : parent)?.display ?? 'flex') !== needs)
      warnings.add(
        'unused_option',
        `${pointer}/${key} has no effect unless ${isOwn ? 'the' : "its box's"} display is "${needs}".`,
      );
  }
}

export function styleOf(
  fields: BoxFields,
  parent: BoxFields | undefined,
  pointer: string,
  warnings: Warnings,
): StylePropertyValues {
  warnOfUnused(fields, parent, pointer, warnings);
  const library = taffy();
  const style: Record<string, unknown> = { display: library.Display.Flex };
  const { flex, aspectRatio, gap, inset, gridArea } = fields;
  if (flex !== undefined) Object.assign(style, { flexGrow: flex, flexBasis: '0%' });
  if (inset !== undefined) [style.top, style.right, style.bottom, style.left] = sidesOf(inset);
  for (const key of LENGTHS) if (fields[key] !== undefined) style[key] = lengthOf(fields[key]);
  for (const key of ['flexGrow', 'flexShrink'] as const) if (fields[key] !== undefined) style[key] = fields[key];
  for (const [key, name] of Object.entries(ENUMS)) {
    const keyword = fields[key as keyof typeof ENUMS];
    if (keyword && keyword !== 'auto') style[key] = (library[name] as Record<string, unknown>)[memberOf(keyword)];
  }
  const [margin, padding, border] = [fields.margin, fields.padding, fields.borderWidth].map((given) =>
    sidesOf(given ?? 0),
  );
  const set = (key: string, length: Length): void => {
    if (length) style[key] = length;
  };
  for (const [i, side] of SIDES.entries()) {
    set(`margin${side}`, lengthOf(fields[`margin${side}`] ?? margin[i]));
    set(`padding${side}`, definite(lengthOf(fields[`padding${side}`] ?? padding[i]), `${pointer}/padding`));
    if (typeof border[i] !== 'number') throw invalid(`${pointer}/borderWidth`, 'Must be in pixels.');
    set(`border${side}`, definite(border[i], `${pointer}/borderWidth`));
  }
  // Here the library differs from a browser: a least size could squeeze the padding, and a reversed row ignores stretch.
  for (const [key, sides] of [
    ['minWidth', ['Left', 'Right']],
    ['minHeight', ['Top', 'Bottom']],
  ] as const) {
    const frame = sides
      .flatMap((side) => [style[`padding${side}`], style[`border${side}`]])
      .reduce((sum: number, part) => sum + (Number(part) || 0), 0);
    if (typeof style[key] === 'number') style[key] = Math.max(style[key], frame);
  }
  if (fields.justifyContent === 'stretch' && fields.display !== 'grid')
    style.justifyContent = library.JustifyContent.FlexStart;
  const [rowGap, columnGap] = sidesOf(gap ?? 0);
  set('rowGap', definite(lengthOf(fields.rowGap ?? rowGap), `${pointer}/gap`));
  set('columnGap', definite(lengthOf(fields.columnGap ?? columnGap), `${pointer}/gap`));
  if (aspectRatio)
    style.aspectRatio = `${aspectRatio}`
      .split('/')
      .map(Number)
      .reduce((over, under) => over / under);
  if (fields.overflow === 'hidden') style.overflowX = style.overflowY = library.Overflow.Hidden;
  if (gridArea && parent?.display === 'grid')
    Object.assign(style, areaOf(gridArea, parent.gridTemplateAreas, `${pointer}/gridArea`));
  for (const key of ['gridTemplateColumns', 'gridTemplateRows'] as const)
    if (fields[key] !== undefined) style[key] = templateOf(fields[key], `${pointer}/${key}`);
  for (const key of ['gridAutoColumns', 'gridAutoRows'] as const)
    if (fields[key] !== undefined) style[key] = tracksOf(fields[key], `${pointer}/${key}`);
  for (const key of ['gridColumn', 'gridRow'] as const)
    if (fields[key] !== undefined) style[key] = linesOf(fields[key], `${pointer}/${key}`);
  return style;
}
