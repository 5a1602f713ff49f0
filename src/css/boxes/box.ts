// The box tree: what layout takes, whether it comes from HTML or from a drawing.
import type { Affine } from '../../geometry/2d/affine.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import type { Item, Paint } from '../../render/2d/display-list.js';
import type { Style } from '../cascade/style.js';
import type { Element } from '../element.js';
import type { Size } from '../values/scope.js';

export type BoxKind =
  | ('block' | 'flex' | 'grid' | 'table' | 'replaced' | 'leaf' | 'inline' | 'text' | 'break')
  | ('rowGroup' | 'row' | 'cell' | 'caption' | 'columnGroup' | 'column');

/** An image with whatever it knows of its own size. It is pixels, a gradient, or something that draws itself at any size. */
export type Figure = Partial<Size> & { ratio?: number } & (
    | { bitmap: EncodedImage }
    | { paint(size: Size, deviceFromFigure: Affine): Paint }
    | { items(size: Size, deviceFromFigure: Affine): Item[] }
  );

/** The narrowest that something can be without overflowing, and the widest that it would like to be. */
export interface Widths {
  min: number;
  max: number;
}

/** Content that measures itself, as the text of a drawing does. */
export interface Leaf {
  widths(): Widths;
  measure(width: number): { height: number; baseline: number };
}

const NO_BOXES: Box[] = [];

export class Box {
  children = NO_BOXES;
  parent: Box | undefined = undefined;
  /** Its place in the order of the document. */
  order = 0;
  isInlineLevel = false;
  readonly float: 'left' | 'right' | undefined;
  readonly isAbsolute: boolean;
  /** It is a child of a flex or grid container. */
  isItem = false;
  /** It stands for something that the author wrote, and is not anonymous. */
  isNamed: boolean;
  /** Its children are inline-level, or out of the flow. */
  hasLines = false;
  /** The pseudo-element of `element` that it is. */
  pseudo = '';
  /** An inline box is cut in two by a block within it. */
  lacksStart = false;
  lacksEnd = false;
  text = '';
  figure: Figure | undefined = undefined;
  leaf: Leaf | undefined = undefined;
  /** The width of a form control's content, whatever it holds. */
  naturalWidth: number | undefined = undefined;
  /** Of a list item, if it stands outside. */
  marker: Box | undefined = undefined;
  firstLine: Style | undefined = undefined;

  constructor(
    public kind: BoxKind,
    public style: Style,
    readonly element?: Element,
    isInFlow = false,
  ) {
    const { position, float, direction } = style;
    this.isNamed = element !== undefined;
    this.isAbsolute = !isInFlow && (position === 'absolute' || position === 'fixed');
    const isLeft = float === 'left' || float === (direction === 'rtl' ? 'inline-end' : 'inline-start');
    this.float = isInFlow || this.isAbsolute || float === 'none' ? undefined : isLeft ? 'left' : 'right';
  }

  get isInFlow(): boolean {
    return !this.isAbsolute && (!this.float || this.isItem);
  }

  adopt(children: Box[]): this {
    this.children = children.slice();
    for (const child of children) child.parent = this;
    return this;
  }
}

export function textBox(text: string, style: Style): Box {
  return Object.assign(new Box('text', style, undefined, true), { text, isInlineLevel: true });
}

/** Where the nearest link around a box leads. */
export const linkOf = (box: Box | undefined): string | undefined =>
  box &&
  (box.element?.name === 'a' && box.element.attributes.href !== undefined
    ? box.element.attributes.href.trim()
    : linkOf(box.parent));

export const hasColumns = ({ columnCount, columnWidth }: Style): boolean =>
  columnCount !== 'auto' || columnWidth !== 'auto';

const scrolls = (overflow: Style['overflowX']): boolean => overflow !== 'visible' && overflow !== 'clip';
export const isScrollContainer = ({ overflowX, overflowY }: Style): boolean => scrolls(overflowX) || scrolls(overflowY);

export const hasContainment = ({ contain, contentVisibility }: Style): boolean =>
  !contentVisibility || (contain.length > 0 && (contain.includes('layout') || contain.includes('paint')));

/** Whether it keeps floats and margins to itself. */
export function isFormattingRoot(box: Box): boolean {
  const { style } = box;
  if (box.kind !== 'block' || box.isInlineLevel || box.isItem || !box.isInFlow || !box.parent) return true;
  if (box.element && !box.element.parent && !box.pseudo) return true;
  if (style.isPlain) return false;
  const isApart =
    style.display === 'flow-root' ||
    style.display === '-webkit-box' ||
    style.alignContent !== 'normal' ||
    style.columnSpan;
  return isApart || isScrollContainer(style) || hasColumns(style) || hasContainment(style) || style.lineClamp > 0;
}
