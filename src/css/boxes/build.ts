// From elements and their styles to the box tree.
import type { Cascade } from '../cascade/cascade.js';
import { changedStyle, childStyle, type Style } from '../cascade/style.js';
import { type Element, isElement, textIn } from '../element.js';
import type { ContentPart } from '../values/content.js';
import type { Image } from '../values/images.js';
import { cutAtBlocks, withChildren } from './anonymous.js';
import { Box, type BoxKind, textBox } from './box.js';
import { controlBox, isControl } from './controls.js';
import { Counters } from './counters.js';
import { embeddedBox } from './embedded.js';
import type { Figures } from './figures.js';
import { holderOfFirstLine, markFirstLetter } from './first-letter.js';
import { contentBoxes, type Generator, markerBox } from './generated.js';
import { blank } from './symbols.js';
import { warnOfUndrawnStyle } from './unsupported.js';

const KINDS: Partial<Record<Style['display'], BoxKind>> = {
  inline: 'inline',
  flex: 'flex',
  'inline-flex': 'flex',
  grid: 'grid',
  'inline-grid': 'grid',
  table: 'table',
  'inline-table': 'table',
  'table-row-group': 'rowGroup',
  'table-header-group': 'rowGroup',
  'table-footer-group': 'rowGroup',
  'table-row': 'row',
  'table-cell': 'cell',
  'table-column-group': 'columnGroup',
  'table-column': 'column',
  'table-caption': 'caption',
};
const BYTES_A_BOX = 2500;

const isOldFlex = ({ display, boxOrient, lineClamp }: Style): boolean =>
  display.startsWith('-webkit') && !(boxOrient && lineClamp);

/** The flexbox of 2009 in the terms of today's. */
function modernised(style: Style, parent: Style): Style {
  const item = isOldFlex(parent)
    ? changedStyle(style, { flexGrow: style.boxFlex, flexShrink: style.boxFlex, order: style.boxOrdinalGroup })
    : style;
  if (!isOldFlex(style)) return item;
  const flexDirection = `${style.boxOrient ? 'column' : 'row'}${style.boxDirection ? '-reverse' : ''}` as const;
  return changedStyle(item, {
    flexDirection,
    flexWrap: 'nowrap',
    justifyContent: style.boxPack,
    alignItems: style.boxAlign,
  });
}

/** Gives each box its place in the order of painting. */
function numbered(root: Box): Box {
  let count = 0;
  const visit = (box: Box): void => {
    box.order = count++;
    const orderOf = ({ isItem, style }: Box): number => (isItem ? style.order : 0);
    for (const child of box.kind === 'flex' || box.kind === 'grid'
      ? box.children.toSorted((a, b) => orderOf(a) - orderOf(b))
      : box.children)
      visit(child);
  };
  visit(root);
  return root;
}

/** A link's text or counter that is known only once the whole document has been walked, or cut into pages. */
export interface CrossReference {
  box: Box;
  part: Extract<ContentPart, { kind: 'target' | 'targetText' }>;
  id: string;
}

export class BoxBuilder {
  readonly references: CrossReference[] = [];
  /** The counters at each element that has an id. They are kept only if `target-counter` is used. */
  readonly countersAt = new Map<string, Map<string, number>>();
  /** The running strings that each box sets. */
  readonly strings = new Map<Box, [name: string, text: string][]>();
  private readonly counters = new Counters();
  private adjust: ((element: Element, style: Style) => Style) | undefined;

  constructor(
    private readonly cascade: Cascade,
    private readonly figures: Figures,
  ) {}

  /** `adjust` may change the style of an element's own box, and not what its children inherit. */
  rootOf(element: Element, style: Style, adjust?: (element: Element, style: Style) => Style): Box {
    this.adjust = adjust;
    const boxes: Box[] = [];
    this.addElement(
      element,
      style.display === 'contents' ? changedStyle(style, { display: 'block' }) : style,
      boxes,
      true,
      0,
    );
    return numbered(
      withChildren(new Box('block', childStyle(this.cascade.initial, { direction: style.direction })), boxes),
    );
  }

  /** A block with the content of an element that is not itself HTML. */
  blockWithin(element: Element, style: Style): Box {
    const own = childStyle(style, { display: 'flow-root' });
    return numbered(withChildren(new Box('block', own), this.childrenOf(element, style, false, 0)));
  }

  generatorFor(element: Element | undefined): Generator {
    return {
      textOf: (part, style) => this.counters.textOf(part, style, element),
      show: (box, image) => this.show(box, image),
    };
  }

  private show(box: Box, image: Image): Box {
    this.figures.want(image);
    this.figures.whenOpened(() => {
      box.figure = this.figures.of(image, box.style) ?? blank(0, 0);
    });
    return box;
  }

  private addElement(
    element: Element,
    style: Style,
    siblings: Box[],
    isItem: boolean,
    depth: number,
    pseudo = '',
  ): void {
    if (style.display === 'none') return;
    const { cascade, figures } = this;
    const { budget, warnings } = cascade.settings.fonts.context;
    budget.reserve(BYTES_A_BOX, 'boxes');
    warnOfUndrawnStyle(style, element, warnings);
    this.counters.enter(style, pseudo ? undefined : element, depth);
    if (!pseudo && element.attributes.id && cascade.sheets.readsTargets)
      this.countersAt.set(element.attributes.id, this.counters.snapshot());
    const contentWithin = (hasItems: boolean): Box[] =>
      pseudo ? this.generated(element, style) : this.childrenOf(element, style, hasItems, depth + 1);
    if (style.display === 'contents') {
      for (const child of contentWithin(isItem)) siblings.push(child);
      return;
    }
    figures.wantImagesOf(style);
    const own = pseudo ? style : (this.adjust?.(element, style) ?? style);
    const special = pseudo ? undefined : this.specialBox(element, own);
    const box = special ?? new Box(isOldFlex(style) ? 'flex' : (KINDS[style.display] ?? 'block'), own, element);
    const isBlockified = isItem || box.isAbsolute || box.float !== undefined;
    const isAtomic = element.name === 'button' && !pseudo;
    box.pseudo = pseudo;
    box.isInlineLevel =
      box.kind === 'break' ||
      (!isBlockified && (style.display.includes('inline') || (Boolean(special) && style.display.startsWith('table-'))));
    if (!special) {
      if ((isBlockified || isAtomic) && (box.kind === 'inline' || style.display.startsWith('table-')))
        box.kind = 'block';
      if (isAtomic && box.kind === 'block') box.style = changedStyle(own, { alignContent: 'center' });
      if (style.stringSet.length) this.setStrings(box, element);
      const marker = style.display === 'list-item' ? this.markerOf(element, style, pseudo) : undefined;
      const children = style.contentVisibility ? contentWithin(box.kind === 'flex' || box.kind === 'grid') : [];
      if (marker?.kind === 'inline') children.unshift(marker);
      else if (marker) box.marker = Object.assign(marker, { parent: box });
      withChildren(box, children);
      if (!pseudo && /^(block|cell|caption)$/.test(box.kind)) this.styleFirsts(box, element);
    }
    for (const part of box.kind === 'inline' ? cutAtBlocks(box) : [box]) siblings.push(part);
  }

  private specialBox(element: Element, style: Style): Box | undefined {
    if (element.name === 'br') return new Box('break', style, element, true);
    const [only, extra] = typeof style.content === 'string' ? [] : style.content;
    if (only?.kind === 'image' && !extra) return this.show(new Box('replaced', style, element), only.image);
    const embedded = embeddedBox(element, style, this.figures, this.cascade.settings.fonts.context.warnings);
    return embedded ?? (isControl(element) ? controlBox(element, style, this.cascade) : undefined);
  }

  private childrenOf(element: Element, style: Style, hasItems: boolean, depth: number): Box[] {
    const { cascade } = this;
    const boxes: Box[] = [];
    const [before, after] = ['before', 'after'].map((pseudo) => cascade.pseudoStyleOf(element, pseudo, style));
    const addPseudo = (own: Style | undefined, pseudo: string): void => {
      if (own && typeof own.content !== 'string')
        this.addElement(element, modernised(own, style), boxes, hasItems, depth, pseudo);
    };
    addPseudo(before, 'before');
    const hidesText = element.name === 'details' && element.attributes.open === undefined;
    for (const child of element.children) {
      if (!isElement(child) || child.name === 'wbr') {
        if (!hidesText) boxes.push(textBox(isElement(child) ? '\u200b' : child, style));
      } else if (child.space !== 'svg' || child.name === 'svg')
        this.addElement(child, modernised(cascade.styleOf(child, style), style), boxes, hasItems, depth);
    }
    addPseudo(after, 'after');
    this.counters.leave(depth);
    return boxes;
  }

  private generated(element: Element, style: Style): Box[] {
    const parts = style.content as ContentPart[];
    const boxes = contentBoxes(parts, style, this.generatorFor(element));
    for (const [i, part] of parts.entries()) {
      if (part.kind !== 'target' && part.kind !== 'targetText') continue;
      const link = part.attribute ? (element.attributes[part.attribute] ?? '') : part.url;
      // It stands in until the true text is known, so that the line is there.
      boxes[i].text = '0';
      this.references.push({ box: boxes[i], part, id: link.replace(/^#/, '') });
    }
    return boxes;
  }

  private markerOf(element: Element, style: Style, pseudo: string): Box | undefined {
    const own = pseudo ? undefined : this.cascade.pseudoStyleOf(element, 'marker', style);
    return markerBox(
      style,
      own,
      this.counters.valuesOf('list-item').at(-1) ?? 0,
      this.generatorFor(element),
      this.cascade.settings.fonts,
    );
  }

  private setStrings(box: Box, element: Element): void {
    const textOf = (part: ContentPart): string =>
      part.kind === 'own' ? textIn(element).trim() : this.counters.textOf(part, box.style, element);
    this.strings.set(
      box,
      box.style.stringSet.map(([name, parts]) => [name, parts.map(textOf).join('')]),
    );
  }

  private styleFirsts(box: Box, element: Element): void {
    const { cascade } = this;
    const holder = cascade.sheets.stylesFirsts ? holderOfFirstLine(box) : undefined;
    if (!holder) return;
    holder.firstLine ??= cascade.pseudoStyleOf(element, 'first-line', holder.style);
    markFirstLetter(holder, (parent) => {
      const style = cascade.pseudoStyleOf(element, 'first-letter', parent);
      if (style) this.figures.wantImagesOf(style);
      return style;
    });
  }
}
