// A page of HTML from its root element to its fragments, and from those to a display list.
import { type Rgba, TRANSPARENT } from '../base/color.js';
import { boxAt, NOWHERE, type Box as Rectangle, transformBox, union } from '../geometry/2d/box.js';
import type { Item } from '../render/2d/display-list.js';
import { type Box, isScrollContainer } from './boxes/box.js';
import { BoxBuilder } from './boxes/build.js';
import { type FigureSource, Figures } from './boxes/figures.js';
import type { Cascade } from './cascade/cascade.js';
import { changedStyle, colorIn, type Style } from './cascade/style.js';
import { type Element, isElement } from './element.js';
import { LayoutEngine } from './layout/engine.js';
import type { Fragment } from './layout/fragment.js';
import type { Layout } from './layout/layout.js';
import { isPrincipal, isTransformed, positioned, transformOf } from './layout/positioning.js';
import { backgroundItems } from './paint/backgrounds.js';
import { BoxPainter } from './paint/box.js';
import { type Space, square } from './paint/space.js';
import type { Size } from './values/scope.js';

const hasBackground = (style: Style): boolean =>
  colorIn(style.backgroundColor, style)[3] > 0 || style.backgroundImage.some((image) => image !== 'none');

/** The box around a fragment and what overflows it, which is what a browser would scroll over. */
export function scrollableArea(fragment: Fragment, x = 0, y = 0): Rectangle {
  const { width, height, style, role, children } = fragment;
  const own = boxAt(x, y, width, height);
  if (style.position === 'fixed' && isPrincipal(fragment)) return NOWHERE;
  let area = width > 0 || height > 0 ? own : NOWHERE;
  const isClipped =
    role === 'window' ||
    (role === 'box' && fragment.box.kind !== 'inline' && (isScrollContainer(style) || style.overflowY === 'clip'));
  for (const child of isClipped ? [] : children) area = union(area, scrollableArea(child, x + child.x, y + child.y));
  if (role === 'box' && style.overflowX === 'clip') area = { ...area, left: own.left, right: own.right };
  return isPrincipal(fragment) && isTransformed(fragment) ? transformBox(transformOf(fragment, own), area) : area;
}

export class StyledDocument {
  readonly figures: Figures;
  readonly builder: BoxBuilder;
  readonly root: Box;
  /** Whose background is the canvas's. */
  private readonly canvas: Style;

  constructor(
    readonly element: Element,
    readonly cascade: Cascade,
    source: FigureSource,
    private readonly quirks: Layout['quirks'],
  ) {
    const style = cascade.styleOf(element, cascade.initial);
    cascade.setRoot(cascade.initial.root, style.fontSize);
    this.figures = new Figures(source);
    this.builder = new BoxBuilder(cascade, this.figures);
    const body = element.children.filter(isElement).find(({ name }) => name === 'body');
    const bodyStyle = body && cascade.styleOf(body, style);
    const isFromBody = bodyStyle && bodyStyle.display !== 'none' && !hasBackground(style);
    this.canvas = isFromBody ? bodyStyle : style;
    // The canvas takes their background, and the viewport their overflow.
    const [painted, scrolled] = [
      isFromBody ? body : element,
      style.overflowX === 'visible' && style.overflowY === 'visible' ? body : element,
    ];
    this.root = this.builder.rootOf(element, style, (own, given) =>
      own !== painted && own !== scrolled
        ? given
        : changedStyle(given, {
            ...(own === painted && { backgroundColor: TRANSPARENT, backgroundImage: ['none'] }),
            ...(own === scrolled && { overflowX: 'visible', overflowY: 'visible' }),
          }),
    );
    if (bodyStyle) this.root.style = changedStyle(this.root.style, { direction: bodyStyle.direction });
  }

  /** The colour of the canvas, unless it is painted with more than a colour. */
  get canvasColor(): Rgba {
    return colorIn(this.canvas.backgroundColor, this.canvas);
  }

  get isDark(): boolean {
    const [allowsLight, allowsDark] = this.root.children[0]?.style.colorScheme ?? [];
    return Boolean(allowsDark && (this.cascade.settings.prefersDark || !allowsLight));
  }

  newLayout(): LayoutEngine {
    return new LayoutEngine(this.cascade.settings.fonts, this.quirks);
  }

  /** With `fixed`, what is fixed to the viewport goes there, and not into the tree. */
  layOut(
    { width, height }: Size,
    layout = this.newLayout(),
    fixed?: Fragment[],
    viewport: Size = { width, height },
  ): Fragment {
    const fragment = layout.fragmentOf(this.root, { container: { width, height }, width, height });
    return positioned(layout, fragment, boxAt(0, 0, viewport.width, viewport.height), fixed);
  }

  /** The images of the canvas's background, over `area`. They are placed against the root element. */
  canvasItems(root: Fragment, area: Rectangle, viewport: Rectangle, space: Space): Item[] {
    const own = root.children.find(({ box }) => box.element === this.element);
    const painter = new BoxPainter(own ?? root, root.x + (own?.x ?? 0), root.y + (own?.y ?? 0), space, viewport);
    const areas = {
      clip: () => square(area),
      origin: (name: string) => painter.origin(name),
      viewport,
      text: () => [],
    };
    return backgroundItems(changedStyle(this.canvas, { backgroundColor: TRANSPARENT }), areas, this.figures, space);
  }
}
