// What one box paints of itself: its shadows, background, border, outline and image.
import { boxAt, type Box as Rectangle, shift } from '../../geometry/2d/box.js';
import type { Item } from '../../render/2d/display-list.js';
import { hasContainment, isScrollContainer } from '../boxes/box.js';
import type { Figures } from '../boxes/figures.js';
import { colorIn } from '../cascade/style.js';
import { lineWidthOf } from '../layout/edges.js';
import type { Fragment } from '../layout/fragment.js';
import { resolved } from '../values/lengths.js';
import { type Areas, backgroundItems } from './backgrounds.js';
import { borderImageItems } from './border-image.js';
import { borderItems, linesOf } from './borders.js';
import { concreteSize, figureItems, fitted, sizeOf } from './figures.js';
import { boxShadowItems } from './shadows.js';
import { allSides, inset, type Outline, outlineOf, ringOf, type Space, square } from './space.js';
import { TextPainter } from './text.js';

const FAR = 2 ** 26;

function letteringsIn(fragment: Fragment, x: number, y: number, space: Space): Item[] {
  if (fragment.text) return [new TextPainter(fragment, x, y, space).lettering()];
  return fragment.children.flatMap((child) => letteringsIn(child, x + child.x, y + child.y, space));
}

export class BoxPainter implements Areas {
  readonly border: Outline;

  /** `x` and `y` are the fragment's corner. */
  constructor(
    private readonly fragment: Fragment,
    private readonly x: number,
    private readonly y: number,
    private readonly space: Space,
    readonly viewport: Rectangle,
  ) {
    const { width, height, style, cut, open } = fragment;
    const sides = style.boxDecorationBreak
      ? undefined
      : [Boolean(cut?.before), Boolean(open?.right), Boolean(cut?.after), Boolean(open?.left)];
    this.border = outlineOf(space.snapped(boxAt(x, y, width, height)), style, sides);
  }

  clip(name: string): Outline {
    const { edges, width, height } = this.fragment;
    if (name === 'padding-box') return inset(this.border, edges.border);
    if (name === 'margin-box') return inset(this.border, edges.margin, -1);
    if (name !== 'content-box' && name !== 'fill-box') return this.border;
    const { radii } = inset(this.border, [edges.top, edges.right, edges.bottom, edges.left]);
    return {
      ...this.space.snapped(boxAt(this.x + edges.left, this.y + edges.top, width - edges.across, height - edges.down)),
      radii,
    };
  }

  /** A box that is cut has one background, of which each part shows its own share. */
  origin(name: string): Rectangle {
    const [{ cut, style }, area] = [this.fragment, this.clip(name)];
    return cut && !style.boxDecorationBreak
      ? { ...area, top: area.top - cut.before, bottom: area.bottom + cut.after }
      : area;
  }

  text(): Item[] {
    return letteringsIn(this.fragment, this.x, this.y, this.space);
  }

  /** What its content is cut to, if anything. */
  overflowClip(): Outline | undefined {
    const { style, box, role } = this.fragment;
    if ((role !== 'box' && role !== 'grid') || /^(inline|row|rowGroup|replaced)$/.test(box.kind)) return undefined;
    const isBoth =
      isScrollContainer(style) ||
      (hasContainment(style) && !style.contain.includes('layout')) ||
      style.contain.includes('paint');
    const [across, down] = [isBoth || style.overflowX === 'clip', isBoth || style.overflowY === 'clip'];
    const area = this.clip('padding-box');
    if (across === down) return across ? area : undefined;
    return square(across ? { ...area, top: -FAR, bottom: FAR } : { ...area, left: -FAR, right: FAR });
  }

  decorations(figures: Figures): Item[] {
    const { fragment, space, border, x, y } = this;
    const { style, edges, box, role, backings = [] } = fragment;
    if (role !== 'box' && role !== 'grid') return [];
    if (box.kind === 'cell' && !style.emptyCells && !style.borderCollapse && !fragment.children.length) return [];
    const isRowPart = box.kind === 'row' || box.kind === 'rowGroup';
    const items = backings.flatMap((backing) => {
      const area = space.snapped(shift(backing.area, x, y));
      return backgroundItems(
        backing.style,
        { clip: () => border, origin: () => area, viewport: this.viewport, text: () => [] },
        figures,
        space,
      );
    });
    const isCovered =
      !isRowPart && colorIn(style.backgroundColor, style)[3] === 1 && style.backgroundClip.at(-1) === 'border-box';
    if (style.boxShadow.length)
      items.push(...boxShadowItems(style.boxShadow, false, border, style.color, isCovered, space));
    if (!isRowPart) items.push(...backgroundItems(style, this, figures, space));
    if (style.boxShadow.length)
      items.push(...boxShadowItems(style.boxShadow, true, this.clip('padding-box'), style.color, false, space));
    if (style.borderCollapse && (box.kind === 'cell' || box.kind === 'table')) return items;
    const image = figures.of(style.borderImageSource, style);
    if (image) return items.concat(borderImageItems(image, style, border, edges.border, space));
    return edges.border.some(Boolean) ? items.concat(this.borders()) : items;
  }

  outline(): Item[] {
    const { style } = this.fragment;
    const width = lineWidthOf(style.outlineWidth, style.outlineStyle);
    if (!width) return [];
    const line = { style: style.outlineStyle, color: colorIn(style.outlineColor, style) };
    return borderItems(
      inset(this.border, allSides(-Math.round(style.outlineOffset) - width)),
      allSides(width),
      Array(4).fill(line),
      this.space,
    );
  }

  image(): Item[] {
    const { style, box } = this.fragment;
    const { figure } = box;
    if (!figure) return [];
    const content = this.clip('content-box');
    const area = sizeOf(content);
    const [natural, contained] = [concreteSize(figure, area), fitted(figure.ratio, area, false)];
    const sizes = {
      fill: area,
      contain: contained,
      cover: fitted(figure.ratio, area, true),
      none: natural,
      'scale-down': natural.width < contained.width ? natural : contained,
    };
    const { width, height } = box.element?.name === 'svg' ? area : sizes[style.objectFit];
    const [x, y] = [
      resolved(style.objectPosition[0], area.width - width),
      resolved(style.objectPosition[1], area.height - height),
    ];
    return figureItems(
      figure,
      this.space.snapped(boxAt(content.left + x, content.top + y, width, height)),
      content,
      this.space,
      style.imageRendering,
    );
  }

  /** The top border of a field set runs through the middle of its legend, and stops for it. */
  private borders(): Item[] {
    const { fragment, space, border } = this;
    const { style, edges, box, children } = fragment;
    const legend =
      box.element?.name === 'fieldset' && children[0]?.box.element?.name === 'legend' ? children[0] : undefined;
    if (!legend) return borderItems(border, edges.border, linesOf(style), space);
    const items = borderItems(
      { ...border, top: space.snap(border.top + Math.max(0, legend.height - edges.border[0]) / 2) },
      edges.border,
      linesOf(style),
      space,
    );
    return space.clipped(
      items,
      ringOf(square(border), square(boxAt(this.x + legend.x, border.top, legend.width, legend.height))),
      true,
    );
  }
}
