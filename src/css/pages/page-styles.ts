// What `@page` and the request say of each page: its size, its margins, and the styles of the boxes in them.
import { cached } from '../../base/cached.js';
import { invalid, quote } from '../../base/errors.js';
import type { Cascade } from '../cascade/cascade.js';
import { warnOfRule, warnOfSelector, warnOfValue } from '../cascade/left-out.js';
import { type Declaration, parseDeclarations } from '../cascade/statements.js';
import type { Style } from '../cascade/style.js';
import { pixelExtent, resolved } from '../values/lengths.js';
import { plainScope, type Size } from '../values/scope.js';
import { isDelim, parseValues, textOf, type Values, wordOf } from '../values/tokens.js';

/** What a request says, which outweighs `@page`. */
export interface PageOptions {
  paper?: string;
  landscape?: boolean;
  margin?: string;
  width?: number;
  height?: number;
}

export interface PageShape extends Size {
  /** From the top, clockwise. */
  margins: number[];
}

export interface PageStyle extends PageShape {
  style: Style;
  /** Those that have content, by name. */
  marginBoxes: Map<string, Style>;
}

const [INCH, MILLIMETRE] = [96, 96 / 25.4];
const IN_INCHES: Record<string, number[]> = {
  letter: [8.5, 11],
  legal: [8.5, 14],
  ledger: [11, 17],
  tabloid: [11, 17],
};
const LARGEST_IN_SERIES: Record<string, number[]> = { a: [841, 1189], b: [1000, 1414], 'jis-b': [1030, 1456] };
const MARGIN_BOX = /^((top|bottom)-(left|right)(-corner)?|(top|bottom)-center|(left|right)-(top|middle|bottom))$/;
const SMALLEST_AREA = 8;

function paperNamed(name: string): number[] | undefined {
  if (Object.hasOwn(IN_INCHES, name)) return IN_INCHES[name].map((side) => side * INCH);
  const [, series, number] = /^(a|b|jis-b)(\d|10)$/.exec(name) ?? [];
  let sides = LARGEST_IN_SERIES[series];
  for (let i = 0; i < Number(number); i++) sides = [Math.floor(sides[1] / 2), sides[0]];
  return sides?.map((side) => side * MILLIMETRE);
}

const A4 = paperNamed('a4') as number[];
const turned = (sides: number[], isLandscape: boolean): number[] =>
  sides.toSorted((a, b) => (isLandscape ? b - a : a - b));

function sidesOf(values: Values): number[] | undefined {
  const lengths = values.map((value) => pixelExtent(value, plainScope(false)) ?? 0);
  if (lengths.length && lengths.length <= 2 && lengths.every(Boolean)) return [lengths[0], lengths[1] ?? lengths[0]];
  const words = values.map(wordOf);
  const [name = 'auto', extra] = words.filter((word) => word !== 'landscape' && word !== 'portrait');
  const sides = extra === undefined ? (name === 'auto' ? A4 : paperNamed(name)) : undefined;
  return sides && turned(sides, words.includes('landscape'));
}

function askedSides({ paper, landscape, width, height }: PageOptions, own: number[]): number[] {
  const [, across, acrossUnit, down, unit] = /^([\d.]+)([a-z]{2})?[x ]([\d.]+)([a-z]{2})$/.exec(paper ?? '') ?? [];
  const named =
    paper === undefined ? own : sidesOf(parseValues(across ? `${across}${acrossUnit ?? unit} ${down}${unit}` : paper));
  if (!named) throw invalid('/paper', `${quote(paper ?? '')} is not a paper such as A4, or a size such as 100x150mm.`);
  const sides = landscape === undefined ? named : turned(named, landscape);
  return [width ?? sides[0], height ?? sides[1]];
}

function askedMargins({ margin }: PageOptions): number[] | undefined {
  if (margin === undefined) return undefined;
  const sides = parseValues(margin)
    .filter((value) => !isDelim(value, ','))
    .map((value) => pixelExtent(value, plainScope(true)));
  if (!sides.length || sides.length > 4 || sides.includes(undefined))
    throw invalid('/margin', 'Must be one to four lengths, such as 2cm or "1in 0.5in".');
  const [top, right = top, bottom = top, left = right] = sides as number[];
  return [top, right, bottom, left];
}

/** A page whose two sides are given in pixels is a picture, which has no margin. */
const usualMargin = ({ width, height }: PageOptions): number => (width && height ? 0 : 10 * MILLIMETRE);

export function plainPageOf(options: PageOptions): PageShape {
  const [width, height] = askedSides(options, A4);
  return { width, height, margins: askedMargins(options) ?? Array(4).fill(usualMargin(options)) };
}

export const areaOf = ({ width, height, margins: [top, right, bottom, left] }: PageShape): Size => ({
  width: Math.max(1, width - left - right),
  height: Math.max(1, height - top - bottom),
});

function defaultsOf(name: string): Declaration[] {
  const [side, place, corner] = name.split('-');
  const isBeside = side === 'left' || side === 'right';
  const textAlign = isBeside ? 'center' : corner ? (place === 'left' ? 'right' : 'left') : place;
  return parseDeclarations(`text-align: ${textAlign}; vertical-align: ${isBeside ? place : 'middle'}`);
}

export class PageStyles {
  private readonly known = new Map<string, PageStyle>();

  constructor(
    private readonly cascade: Cascade,
    private readonly root: Style,
    private readonly options: PageOptions,
  ) {}

  isLeft(index: number): boolean {
    return index % 2 === (this.root.direction === 'rtl' ? 0 : 1);
  }

  of(name: string, index: number, isBlank: boolean): PageStyle {
    const classes = [this.isLeft(index) ? 'left' : 'right', index ? '' : 'first', isBlank ? 'blank' : ''];
    return cached(this.known, `${classes} ${name}`, () => this.compute(name, classes));
  }

  /** Its specificity, or -1 if it is not for this page. */
  private weightOf(selector: Values, name: string, classes: string[]): number {
    const [, own, pseudo] = /^([^:\s]*)((?::(?:first|left|right|blank))*)$/i.exec(textOf(selector).trim()) ?? [];
    if (own === undefined) warnOfSelector(`@page ${textOf(selector)}`, this.cascade.settings.fonts.context.warnings);
    const wanted = pseudo?.toLowerCase().split(':').slice(1) ?? [];
    if (own === undefined || (own && own !== name) || !wanted.every((each) => classes.includes(each))) return -1;
    return wanted.reduce((sum, each) => sum + (each === 'first' || each === 'blank' ? 100 : 1), own ? 10_000 : 0);
  }

  private compute(name: string, classes: string[]): PageStyle {
    const { cascade, options } = this;
    const { warnings } = cascade.settings.fonts.context;
    const rules = cascade.sheets.pages
      .map((rule) => ({
        ...rule,
        weight: Math.max(
          ...(rule.selectors.length ? rule.selectors : [[]]).map((selector) => this.weightOf(selector, name, classes)),
        ),
      }))
      .filter(({ weight }) => weight >= 0)
      .sort((a, b) => a.weight - b.weight);
    const declarations = rules.flatMap((rule) => rule.declarations);
    let sides = A4;
    for (const size of declarations.filter((each) => each.name === 'size')) {
      const own = sidesOf(size.values);
      if (!own) warnOfValue(size, warnings);
      sides = own ?? sides;
    }
    const [width, height] = askedSides(options, sides);
    const style = cascade.styleFrom(
      [
        ...parseDeclarations(`margin: ${usualMargin(options)}px`),
        ...declarations.filter((each) => each.name !== 'size'),
      ],
      this.root,
    );
    const own = [style.marginTop, style.marginRight, style.marginBottom, style.marginLeft];
    const margins =
      askedMargins(options) ??
      own.map((margin, i) => (margin === 'auto' ? 0 : resolved(margin, i % 2 ? width : height)));
    const marginBoxes = new Map<string, Style>();
    const said = rules.flatMap((rule) => rule.marginBoxes);
    for (const box of new Set(said.map(([each]) => each))) {
      if (!MARGIN_BOX.test(box)) warnOfRule(box, warnings);
      const boxStyle =
        MARGIN_BOX.test(box) &&
        cascade.styleFrom([...defaultsOf(box), ...said.flatMap(([each, list]) => (each === box ? list : []))], style);
      if (boxStyle && typeof boxStyle.content !== 'string') marginBoxes.set(box, boxStyle);
    }
    const page = { width, height, margins, style, marginBoxes };
    const area = areaOf(page);
    if (Math.min(area.width, area.height) < SMALLEST_AREA)
      throw invalid(
        '/margin',
        `The margins leave no room on a page of ${Math.round(width)} by ${Math.round(height)} pixels.`,
      );
    return page;
  }
}
