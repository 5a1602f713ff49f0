// An element's fields as the computed style that layout takes.
import type { BoxFields } from '../../../../schemas/box.js';
import { invalid } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import { PAINT } from '../../../css/cascade/properties/paint.js';
import { SIDES } from '../../../css/cascade/properties/property.js';
import type { StyleValues } from '../../../css/cascade/style.js';
import { type Color, color } from '../../../css/values/colors.js';
import { anyOrder, keyword, one } from '../../../css/values/grammar.js';
import { pixelExtent, share } from '../../../css/values/lengths.js';
import { cssValue } from '../css-values.js';
import type { State } from '../state.js';
import { areaOf, linesOf, templateOf, tracksOf } from './grid-fields.js';
import { definite, lengthOf, sidesOf } from './lengths.js';

const LENGTHS = new Set(
  'width height minWidth minHeight maxWidth maxHeight flexBasis top right bottom left'.split(' '),
);
const AS_GIVEN = new Set(
  'position flexDirection flexWrap justifyContent alignContent alignItems justifyItems alignSelf justifySelf flexGrow flexShrink'.split(
    ' ',
  ),
);
const FOR_ONE_LAYOUT = /^(grid|justifyItems|justifySelf|flex)/;

/** A grid's fields do nothing in a flex box, and the other way round. */
function warnOfUnused(
  key: string,
  fields: BoxFields,
  parent: BoxFields | undefined,
  pointer: string,
  warnings: Warnings,
): void {
  const isOwn = /^(gridTemplate|gridAuto|justifyItems|flexDirection|flexWrap)/.test(key);
  const needs = key.startsWith('flex') ? 'flex' : 'grid';
  if (((isOwn ? fields : parent)?.display ?? 'flex') !== needs)
    warnings.add(
      'unused_option',
      `${pointer}/${key} has no effect unless ${isOwn ? 'the' : "its box's"} display is "${needs}".`,
    );
}

const borderParts = anyOrder(one(pixelExtent), keyword('none', 'solid', 'dashed', 'dotted'), one(color));

export interface BorderFields {
  width: number;
  style: 'solid' | 'dashed' | 'dotted';
  color: Color | undefined;
}

/** `border` is a width, a style and a colour in any order. */
export function borderOf(text: string, pointer: string, state: State): BorderFields {
  const [width = PAINT.borderTopWidth.initial, style = 'solid', given] = cssValue(
    borderParts,
    text,
    pointer,
    'a border such as "2px solid gray". Its style is solid, dashed or dotted',
    state,
  );
  return style === 'none' ? { width: 0, style: 'solid', color: given } : { width, style, color: given };
}

function addEdges(style: Record<string, unknown>, fields: BoxFields, pointer: string, state: State): void {
  const widths = fields.borderWidth ?? (fields.border && borderOf(fields.border, `${pointer}/border`, state).width);
  const [margin, padding, border] = [fields.margin, fields.padding, widths].map((given) =>
    given ? sidesOf(given, state) : undefined,
  );
  for (const [i, side] of SIDES.entries()) {
    const [ownMargin, ownPadding] = [fields[`margin${side}`], fields[`padding${side}`]];
    const [outer, inner] = [
      ownMargin === undefined ? margin?.[i] : lengthOf(ownMargin, state),
      ownPadding === undefined ? padding?.[i] : lengthOf(ownPadding, state),
    ];
    if (outer) style[`margin${side}`] = outer;
    if (inner) style[`padding${side}`] = definite(inner, `${pointer}/padding`);
    const sideField = fields[`border${side}`];
    const width = sideField ? borderOf(sideField, `${pointer}/border${side}`, state).width : border?.[i];
    if (!width) continue;
    if (typeof width !== 'number') throw invalid(`${pointer}/borderWidth`, 'Must be in pixels.');
    [style[`border${side}Width`], style[`border${side}Style`]] = [definite(width, `${pointer}/borderWidth`), 'solid'];
  }
}

function addGrid(
  style: Record<string, unknown>,
  fields: BoxFields,
  parent: BoxFields | undefined,
  pointer: string,
  state: State,
): void {
  const { gridArea, gridRow, gridColumn, gridAutoFlow: flow } = fields;
  if (gridArea && parent?.display === 'grid')
    [style.gridRowStart, style.gridRowEnd, style.gridColumnStart, style.gridColumnEnd] = areaOf(
      gridArea,
      parent.gridTemplateAreas,
      `${pointer}/gridArea`,
    );
  for (const key of ['gridTemplateColumns', 'gridTemplateRows'] as const)
    if (fields[key] !== undefined) style[key] = templateOf(fields[key], `${pointer}/${key}`, state);
  for (const key of ['gridAutoColumns', 'gridAutoRows'] as const)
    if (fields[key] !== undefined) style[key] = tracksOf(fields[key], `${pointer}/${key}`, state);
  if (gridRow !== undefined) [style.gridRowStart, style.gridRowEnd] = linesOf(gridRow, `${pointer}/gridRow`, state);
  if (gridColumn !== undefined)
    [style.gridColumnStart, style.gridColumnEnd] = linesOf(gridColumn, `${pointer}/gridColumn`, state);
  if (flow) style.gridAutoFlow = { isByColumn: flow.includes('column'), isDense: flow.includes('dense') };
}

/** It adds to `defaults`. Sizes include the padding and the border, and every box is the containing block of its children. */
export function styleValuesOf(
  fields: BoxFields,
  parent: BoxFields | undefined,
  pointer: string,
  state: State,
  warnings: Warnings,
  defaults: Partial<StyleValues>,
): Partial<StyleValues> {
  const style: Record<string, unknown> = Object.assign(defaults, { boxSizing: 'border-box', position: 'relative' });
  const { flex, aspectRatio, gap, rowGap, columnGap, inset } = fields;
  if (state.style.direction === 'rtl') style.direction = 'rtl';
  else if (state.style.direction) style.direction = 'ltr';
  if (flex !== undefined) [style.flexGrow, style.flexBasis] = [flex, share(0)];
  if (inset !== undefined) [style.top, style.right, style.bottom, style.left] = sidesOf(inset, state);
  let [hasEdges, hasGrid] = [false, false];
  for (const key in fields) {
    const value = fields[key as keyof BoxFields];
    if (value === undefined) continue;
    if (LENGTHS.has(key))
      style[key] = value === 'auto' && key.startsWith('max') ? 'none' : lengthOf(value as number | string, state);
    else if (AS_GIVEN.has(key)) style[key] = value;
    if (FOR_ONE_LAYOUT.test(key)) warnOfUnused(key, fields, parent, pointer, warnings);
    hasEdges ||= /^(margin|padding|border)/.test(key);
    hasGrid ||= key.startsWith('grid');
  }
  if (hasEdges) addEdges(style, fields, pointer, state);
  if (hasGrid) addGrid(style, fields, parent, pointer, state);
  if ((gap ?? rowGap ?? columnGap) !== undefined) {
    const gaps = sidesOf(gap ?? 0, state);
    [style.rowGap, style.columnGap] = [rowGap, columnGap].map((own, i) =>
      definite(own === undefined ? gaps[i] : lengthOf(own, state), `${pointer}/gap`),
    );
  }
  if (aspectRatio)
    style.aspectRatio = {
      isAuto: false,
      ratio: `${aspectRatio}`
        .split('/')
        .map(Number)
        .reduce((over, under) => over / under),
    };
  if (fields.overflow === 'hidden') style.overflowX = style.overflowY = 'hidden';
  return style;
}
