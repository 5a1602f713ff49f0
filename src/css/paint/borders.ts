// Borders, outlines and rules, in each style of line.
import type { Rgba } from '../../base/color.js';
import type { Point } from '../../geometry/2d/affine.js';
import { Path } from '../../geometry/2d/path.js';
import { PathRuler } from '../../geometry/2d/path-ruler.js';
import { PLAIN_STROKE } from '../../geometry/2d/stroke.js';
import type { Item } from '../../render/2d/display-list.js';
import type { LineStyle } from '../cascade/properties/paint.js';
import { SIDES } from '../cascade/properties/property.js';
import { colorIn, type Style } from '../cascade/style.js';
import type { Rule } from '../layout/fragment.js';
import type { Sides } from '../values/grammar.js';
import { inset, type Outline, pathOf, ringOf, type Space, square } from './space.js';

export interface Line {
  style: LineStyle;
  color: Rgba;
}

const GREY: Rgba = [238 / 255, 238 / 255, 238 / 255, 1];
const isRelief = (style: LineStyle): boolean =>
  style === 'inset' || style === 'outset' || style === 'groove' || style === 'ridge';
const areAlike = (a: Line, b: Line): boolean =>
  a.style === b.style && a.color.every((channel, i) => channel === b.color[i]);

export const linesOf = (style: Style): Line[] =>
  SIDES.map((side) => {
    const [line, color] = [style[`border${side}Style`], style[`border${side}Color`]];
    return {
      style: line,
      color:
        color === 'currentcolor' && isRelief(line) && !style.display.includes('table') ? GREY : colorIn(color, style),
    };
  });

/** The shaded or the lit side of a line in relief, as Chromium makes them. */
function shaded([r, g, b, a]: Rgba, isDark: boolean): Rgba {
  const value = Math.max(r, g, b);
  if (!isDark && value > 0.33) return [r, g, b, a];
  const factor = value ? Math.max(0, Math.min(1, value + (isDark ? -0.33 : 0.33))) / value : 0;
  return value || isDark ? [r * factor, g * factor, b * factor, a] : [0.33, 0.33, 0.33, a];
}

/** Gaps are stretched so that a line starts and ends with a dash or a dot. */
function brokenLine(
  path: Path,
  length: number,
  width: number,
  { style, color }: Line,
  isClosed: boolean,
  space: Space,
): Item {
  const isRound = style === 'dotted' && width > 3;
  const [dash, wanted] = style === 'dotted' ? [width, width] : width < 3 ? [width * 3, width * 2] : [width * 2, width];
  const count = Math.max(2, Math.round((length + (isClosed ? 0 : wanted)) / (dash + wanted)));
  const gap = style === 'dotted' && !isRound ? wanted : (length - count * dash) / (isClosed ? count : count - 1);
  const shape = space.shape(path, color);
  const pattern =
    gap > 0
      ? {
          dashes: isRound ? [0, dash + gap] : [dash, gap],
          dashOffset: isRound ? -width / 2 : 0,
          cap: isRound ? ('round' as const) : ('butt' as const),
        }
      : {};
  return { ...shape, fill: undefined, stroke: shape.fill, strokeStyle: { ...PLAIN_STROKE, width, ...pattern } };
}

const cornersOf = ({ left, top, right, bottom }: Outline): Point[] => [
  [left, top],
  [right, top],
  [right, bottom],
  [left, bottom],
];

class Border {
  private readonly inner: Outline;

  constructor(
    private readonly outer: Outline,
    private readonly widths: Sides,
    private readonly lines: Line[],
    private readonly space: Space,
  ) {
    this.inner = inset(outer, widths);
  }

  items(): Item[] {
    const { widths, lines } = this;
    const left = [0, 2, 1, 3].filter((side) => widths[side] && lines[side].color[3]);
    const items: Item[] = [];
    while (left.length) {
      const line = lines[left[0]];
      const isLit = (side: number): boolean => side % 3 === 0;
      const sides = left.filter(
        (side) => areAlike(line, lines[side]) && (!isRelief(line.style) || isLit(side) === isLit(left[0])),
      );
      for (const side of sides) left.splice(left.indexOf(side), 1);
      // An opaque side that comes later covers its half of a corner, so no seam shows between them.
      const covered = left.filter(
        (side) => lines[side].color[3] === 1 && /^(solid|inset|outset)$/.test(lines[side].style),
      );
      items.push(...this.sidesItems(sides, line, isLit(sides[0]), covered));
    }
    return items;
  }

  /** The part of the border that belongs to these sides. */
  private wedges(sides: number[], covered: number[]): Path {
    const [outer, inner] = [cornersOf(this.outer), cornersOf(this.inner)];
    const [width, height] = [this.inner.right - this.inner.left, this.inner.bottom - this.inner.top];
    const path = new Path();
    for (const side of sides) {
      const ends = [side, (side + 1) % 4].map((corner, k): Point => {
        const [[x, y], [innerX, innerY]] = [outer[corner], inner[corner]];
        if (!this.outer.radii && covered.includes((side + (k ? 1 : 3)) % 4))
          return side % 2 ? [innerX, y] : [x, innerY];
        // Round corners reach further in, along the same line.
        const reach = this.outer.radii
          ? 1 + Math.max(0, Math.min(width / 2 / Math.abs(innerX - x), height / 2 / Math.abs(innerY - y)))
          : 1;
        return Number.isFinite(reach) ? [x + (innerX - x) * reach, y + (innerY - y) * reach] : [innerX, innerY];
      });
      const middle: Point[] = this.outer.radii ? [[this.inner.left + width / 2, this.inner.top + height / 2]] : [];
      path.polygon([outer[side], outer[(side + 1) % 4], ends[1], ...middle, ends[0]]);
    }
    return path;
  }

  private sidesItems(sides: number[], line: Line, isLit: boolean, covered: number[]): Item[] {
    const { outer, inner, widths, space } = this;
    const { style } = line;
    const isAll = widths.every((width, side) => !width || sides.includes(side));
    const cut = (items: Item[]): Item[] => (isAll ? items : space.clipped(items, this.wedges(sides, covered)));
    if (style === 'dashed' || style === 'dotted') return cut(this.brokenSides(sides, line));
    const colorOf = (isSunk: boolean): Rgba => (isRelief(style) ? shaded(line.color, isSunk === isLit) : line.color);
    const within = (share: (width: number) => number): Outline => inset(outer, widths.map(share) as unknown as Sides);
    const ring = (from: Outline, to: Outline, color: Rgba): Item => space.shape(ringOf(from, to), color, true);
    // A ring whose edges meet leaves a hairline there in some readers of PDF.
    if (style === 'solid' && isAll && !outer.radii && widths.includes(0))
      return [space.shape(this.wedges(sides, []), line.color)];
    if (style === 'groove' || style === 'ridge') {
      const middle = within((width) => Math.ceil(width / 2));
      return cut([ring(outer, middle, colorOf(style === 'groove')), ring(middle, inner, colorOf(style === 'ridge'))]);
    }
    if (style === 'double' && sides.every((side) => widths[side] >= 3))
      return cut([
        ring(
          outer,
          within((width) => Math.round(width / 3)),
          line.color,
        ),
        ring(
          within((width) => Math.round((width * 2) / 3)),
          inner,
          line.color,
        ),
      ]);
    const color = colorOf(style === 'inset');
    return isAll || outer.radii ? cut([ring(outer, inner, color)]) : [space.shape(this.wedges(sides, covered), color)];
  }

  private brokenSides(sides: number[], line: Line): Item[] {
    const { outer, inner, widths, space } = this;
    const middle = inset(outer, widths, 0.5);
    if (outer.radii) {
      const [path, width] = [pathOf(middle), Math.max(...sides.map((side) => widths[side]))];
      const stroke = brokenLine(path, new PathRuler(path).length, width, line, true, space);
      return widths.every((own) => own === width) ? [stroke] : space.clipped([stroke], ringOf(outer, inner), true);
    }
    return sides.map((side) => {
      const y = side ? middle.bottom : middle.top;
      const x = side === 1 ? middle.right : middle.left;
      const ends: Point[] =
        side % 2
          ? [
              [x, outer.top],
              [x, outer.bottom],
            ]
          : [
              [outer.left, y],
              [outer.right, y],
            ];
      return brokenLine(
        new Path().polyline(ends),
        side % 2 ? outer.bottom - outer.top : outer.right - outer.left,
        widths[side],
        line,
        false,
        space,
      );
    });
  }
}

export const borderItems = (outer: Outline, widths: Sides, lines: Line[], space: Space): Item[] =>
  new Border(outer, widths, lines, space).items();

/** It is drawn as the left or the top side of a border. */
export function ruleItems(rule: Rule, x: number, y: number, space: Space): Item[] {
  const box = square(
    space.snapped({ left: rule.left + x, top: rule.top + y, right: rule.right + x, bottom: rule.bottom + y }),
  );
  if (rule.style === 'solid') return [space.shape(pathOf(box), rule.color)];
  const line = {
    color: rule.color,
    style: rule.style === 'inset' ? 'ridge' : rule.style === 'outset' ? 'groove' : rule.style,
  } as const;
  return borderItems(
    box,
    rule.isVertical ? [0, 0, 0, box.right - box.left] : [box.bottom - box.top, 0, 0, 0],
    Array(4).fill(line),
    space,
  );
}
