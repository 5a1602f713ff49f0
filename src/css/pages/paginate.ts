// Cuts a document into pages. It is laid out as one strip for each width of page, and the strips are cut in turn.
import { cached } from '../../base/cached.js';
import { quote } from '../../base/errors.js';
import { overFixedLimit, WALK_LIMITS } from '../../base/limits.js';
import { type Box, hasColumns } from '../boxes/box.js';
import { type StyledDocument, scrollableArea } from '../document.js';
import { elementsFrom, textIn } from '../element.js';
import { type Breaking, pageNameOf } from '../layout/break-rules.js';
import { cutAt, reachOf } from '../layout/breaks.js';
import { type Fragment, visitFragments } from '../layout/fragment.js';
import { counterText } from '../values/counter-styles.js';
import type { Size } from '../values/scope.js';
import { areaOf, type PageOptions, type PageStyle, PageStyles } from './page-styles.js';

export interface Page {
  style: PageStyle;
  content: Fragment;
  /** Content that is too wide is drawn smaller. */
  zoom: number;
  /** Of `counter(page)`. */
  number: number;
  /** Each running string's value as the page starts, and then those that it is given on it. */
  strings: Map<string, string[]>;
}

interface Strip {
  fragment: Fragment;
  fixed: Fragment[];
}

const MOST_PAGES = 10_000;
/** As in Chromium. */
const MOST_SHRINKING = 1.5;
const MOST_PASSES = 4;
const BYTES_A_PAGE = 20_000;

const firstInFlow = ({ children }: Fragment): Fragment | undefined => children.find(({ box }) => box.isInFlow);

/** The box that a page starts with, unless it starts within lines, a table or the like. */
function startOf(fragment: Fragment): Box | undefined {
  if (!fragment.cut?.before) return fragment.box;
  const [child, ...others] = fragment.children
    .filter(({ box }) => !box.isAbsolute)
    .sort((a, b) => a.box.order - b.box.order);
  const isAlone = fragment.role === 'box' && fragment.box.kind === 'block' && !others.some(({ cut }) => cut?.before);
  return isAlone && (child?.role === 'box' || child?.role === 'wrapper') && !(child.cut?.before && child.box.float)
    ? startOf(child)
    : undefined;
}

function nameAtStartOf(fragment: Fragment): string {
  const child = fragment.cut?.before ? firstInFlow(fragment) : undefined;
  return child ? nameAtStartOf(child) : pageNameOf(fragment.box, 0);
}

/** What is left of a strip from a box on. */
function restFrom(fragment: Fragment, start: Box): Fragment | undefined {
  if (fragment.box === start) return fragment;
  const path = new Set<Box>();
  for (let box: Box | undefined = start; box; box = box.parent) path.add(box);
  const child = fragment.children.find(({ box, role }) => path.has(box) && (role === 'box' || role === 'wrapper'));
  const inner = child && restFrom(child, start);
  if (!child || !inner) return undefined;
  const top = inner === child ? Math.max(0, child.edges.margin[0]) : 0;
  const shift = top + inner.height - (child.y + child.height);
  const rest = fragment.copy();
  rest.children = fragment.children
    .filter(({ box, y }) => (box.isAbsolute ? y >= child.y : box.order >= child.box.order))
    .map((each) => (each === child ? inner.copy().at(each.x, top) : each.copy().at(each.x, each.y + shift)));
  return Object.assign(rest, {
    height: Math.max(0, rest.height + shift),
    edges: rest.edges.without(true, false, false),
    cut: { before: Math.max(1, -shift), after: 0 },
  });
}

/** Margins and empty boxes do not make a page of their own. */
const hasContent = (fragment: Fragment): boolean =>
  fragment.role === 'line' ||
  fragment.role === 'window' ||
  (!fragment.cut?.before && fragment.height > 0) ||
  fragment.children.some(hasContent) ||
  (!fragment.children.length && fragment.height > 1 && fragment.box.parent?.parent !== undefined);

function stripOf(document: StyledDocument, area: Size): Strip {
  const { budget, warnings } = document.cascade.settings.fonts.context;
  const laidOut = (zoom: number): Strip => {
    const fixed: Fragment[] = [];
    return {
      fragment: budget.refunding(WALK_LIMITS, () =>
        document.layOut({ width: area.width * zoom, height: area.height * zoom }, undefined, fixed),
      ),
      fixed,
    };
  };
  const plain = laidOut(1);
  const needed = Math.floor(scrollableArea(plain.fragment).right - 0.5) / area.width;
  if (needed > MOST_SHRINKING)
    warnings.add(
      'unsupported_feature',
      'The document is too wide for its pages even when drawn smaller, so it is cut off at the right.',
    );
  return needed > 1 ? laidOut(Math.min(needed, MOST_SHRINKING)) : plain;
}

function numberOf({ style }: PageStyle, before: number): number {
  const said = (list: typeof style.counterReset): number | undefined => list.findLast(([name]) => name === 'page')?.[1];
  return said(style.counterSet) ?? said(style.counterReset) ?? before + (said(style.counterIncrement) ?? 1);
}

function cutIntoPages(document: StyledDocument, styles: PageStyles): Page[] {
  const { budget } = document.cascade.settings.fonts.context;
  const [pages, strips, forces] = [[] as Page[], new Map<string, Strip>(), new WeakMap<Box, boolean>()];
  const stripFor = (area: Size): Strip =>
    cached(strips, `${area.width.toFixed(2)} ${area.height.toFixed(2)}`, () => stripOf(document, area));
  const add = (style: PageStyle, content: Fragment, zoom: number): void => {
    if (pages.length === MOST_PAGES) throw overFixedLimit('pages', MOST_PAGES + 1, MOST_PAGES);
    budget.reserve(BYTES_A_PAGE, 'pages');
    pages.push({ style, content, zoom, number: numberOf(style, pages.at(-1)?.number ?? 0), strings: new Map() });
  };
  let name = pageNameOf(document.root, 0);
  let laidOutFor = { name, ...areaOf(styles.of(name, 0, false)) };
  let strip = stripFor(laidOutFor);
  for (let rest: Fragment | undefined = strip.fragment; rest; ) {
    const style = styles.of(name, pages.length, false);
    const area = areaOf(style);
    const start: Box | undefined =
      Math.abs(area.width - laidOutFor.width) > 0.01 || name !== laidOutFor.name ? startOf(rest) : undefined;
    const again: Fragment | undefined = start && restFrom(stripFor(area).fragment, start);
    if (again) [rest, strip, laidOutFor] = [again, stripFor(area), { name, ...area }];
    const zoom = Math.min(1, area.width / rest.width);
    const breaking: Breaking = { kind: 'page', height: area.height / zoom, forces };
    // The root is as tall as the first page, and no later one need be.
    const whole: Fragment = Object.assign(rest.copy(), { height: 0 });
    const [head, tail] = reachOf(whole) > 0 ? cutAt(whole, breaking.height, breaking) : [whole];
    add(style, Object.assign(head.copy(), { children: [...head.children, ...strip.fixed] }), zoom);
    rest = tail && hasContent(tail) ? tail : undefined;
    if (!rest) break;
    name = nameAtStartOf(rest);
    if (breaking.forcedBy === (styles.isLeft(pages.length) ? 'right' : 'left'))
      add(styles.of(name, pages.length, true), Object.assign(head.copy(), { children: strip.fixed }), zoom);
  }
  return pages;
}

/** Gives each `target-counter` and `target-text` its text. False if they all had it already. */
function settleReferences({ builder, element, cascade }: StyledDocument, pages: Page[]): boolean {
  const numbers = new Map<string | undefined, number>();
  for (const { content, number } of pages.toReversed())
    visitFragments(content, ({ box }) => box.element && numbers.set(box.element.attributes.id, number));
  const byId = new Map(
    elementsFrom(element)
      .toReversed()
      .map((each) => [each.attributes.id, each]),
  );
  let isChanged = false;
  for (const { box, part, id } of builder.references) {
    const target = byId.get(id);
    if (!target)
      cascade.settings.fonts.context.warnings.add(
        'missing_reference',
        `The page refers to ${quote(`#${id}`)}, and no element has that id.`,
      );
    const value =
      part.kind === 'target' && part.name !== 'page' ? builder.countersAt.get(id)?.get(part.name) : numbers.get(id);
    const text = part.kind === 'targetText' ? textIn(target ?? '').trim() : counterText(value ?? 0, part.style);
    isChanged ||= text !== box.text;
    box.text = text;
  }
  return isChanged;
}

function noteStrings({ builder }: StyledDocument, pages: Page[]): void {
  const [latest, seen] = [new Map<string, string>(), new Set<Box>()];
  for (const { content, strings } of builder.strings.size ? pages : []) {
    for (const [name, text] of latest) strings.set(name, [text]);
    visitFragments(content, ({ box }) => {
      for (const [name, text] of (!seen.has(box) && builder.strings.get(box)) || []) {
        seen.add(box);
        cached(strings, name, () => ['']).push(text);
        latest.set(name, text);
      }
    });
  }
}

function breaksInColumns({ style, children }: Box, isInColumns = false): boolean {
  if (
    isInColumns &&
    !style.columnSpan &&
    [style.breakBefore, style.breakAfter].some((value) => /^(page|left|right)$/.test(value))
  )
    return true;
  return children.some((child) => child.kind !== 'text' && breaksInColumns(child, isInColumns || hasColumns(style)));
}

/** The images that the pages' own styles name are asked for, and must then be opened. */
export function paginate(document: StyledDocument, options: PageOptions): Page[] {
  const { cascade, builder, figures } = document;
  const styles = new PageStyles(cascade, cascade.styleInPlace(document.element), options);
  if (breaksInColumns(document.root))
    cascade.settings.fonts.context.warnings.add(
      'unsupported_feature',
      'A forced page break within columns is not taken.',
    );
  let pages = cutIntoPages(document, styles);
  for (let pass = 1; pass < MOST_PASSES && builder.references.length && settleReferences(document, pages); pass++)
    pages = cutIntoPages(document, styles);
  noteStrings(document, pages);
  for (const { style, marginBoxes } of new Set(pages.map((page) => page.style)))
    for (const each of [style, ...marginBoxes.values()]) {
      figures.wantImagesOf(each);
      for (const part of typeof each.content === 'string' ? [] : each.content)
        if (part.kind === 'image') figures.want(part.image);
    }
  return pages;
}
