// Text, with its shadows and the lines along it.
import { BLACK, type Rgba } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { type Affine, multiply, translation } from '../../geometry/2d/affine.js';
import { Path } from '../../geometry/2d/path.js';
import { contoursOf } from '../../geometry/2d/polygons.js';
import { PLAIN_STROKE } from '../../geometry/2d/stroke.js';
import { colorGlyphItems } from '../../render/2d/color-glyphs.js';
import type { Item, Lettering } from '../../render/2d/display-list.js';
import { Blend } from '../../render/kernels/constants.js';
import { GlyphRun } from '../../text/glyph-run.js';
import { colorIn, type Style } from '../cascade/style.js';
import type { Fragment, TextRun } from '../layout/fragment.js';
import { resolved } from '../values/lengths.js';
import { ruleItems } from './borders.js';
import { blurred } from './shadows.js';
import { Space } from './space.js';

const UNSEEN = /^\p{Default_Ignorable_Code_Point}+$/u;

function runOf({ glyphs, stack, size, gap, text }: TextRun): GlyphRun {
  const run = new GlyphRun();
  let x = 0;
  for (const { typeface, id, advance, dx, dy, text: own } of glyphs) {
    if (advance || !UNSEEN.test(own))
      run.add(typeface.outline(id, stack.isItalic && !typeface.isItalic), (x + dx) / size, dy / size, own);
    x += advance + (gap && (own === ' ' || own === '\u00a0') ? gap : 0);
  }
  run.text = text;
  return run;
}

/** The stretches, in ems, in which glyphs cross a band. */
function inkWithin({ glyphs }: GlyphRun, top: number, bottom: number): [number, number][] {
  return glyphs.flatMap(({ outline: { hull, path }, x, y }): [number, number][] => {
    if (hull.bottom + y <= top || hull.top + y >= bottom) return [];
    const xs = contoursOf(path, 0.005).flatMap((points) =>
      points.flatMap(([ax, ay], i) => {
        const [bx, by] = points[(i + 1) % points.length];
        const crossings = [top - y, bottom - y].flatMap((level) =>
          ay < level !== by < level ? [ax + ((bx - ax) * (level - ay)) / (by - ay)] : [],
        );
        return ay + y > top && ay + y < bottom ? [ax, ...crossings] : crossings;
      }),
    );
    return xs.length ? [[x + Math.min(...xs), x + Math.max(...xs)]] : [];
  });
}

export class TextPainter {
  private readonly run: GlyphRun;
  private readonly size: number;
  private readonly baseline: number;

  /** `x` and `y` are the fragment's corner. */
  constructor(
    private readonly fragment: Fragment,
    private readonly x: number,
    y: number,
    private readonly space: Space,
  ) {
    const text = fragment.text as TextRun;
    this.size = text.size;
    this.run = text.size ? runOf(text) : new GlyphRun();
    this.baseline = space.snap(y + (fragment.baseline ?? 0));
  }

  lettering(color: Rgba = BLACK, space = this.space): Lettering {
    const deviceFromEm: Affine = multiply(space.deviceFromPage, [this.size, 0, 0, this.size, this.x, this.baseline]);
    return {
      kind: 'lettering',
      run: this.run,
      deviceFromEm,
      fill: { paint: { kind: 'color', color }, opacity: 1 },
      blend: Blend.Normal,
    };
  }

  items(context: Context): Item[] {
    const { run, space } = this;
    const { style } = this.fragment;
    if (!this.size) return [];
    const letters = this.lettering(colorIn(style.textFillColor, style));
    const pictures =
      run.all.length > run.glyphs.length ? colorGlyphItems(run, letters.deviceFromEm, letters.fill, context) : [];
    if (!style.decorated.length && !style.textShadow.length && !style.textStrokeWidth)
      return run.all.length ? [letters, ...pictures] : [];
    const outlineIn = (own: Space, color: Rgba) =>
      own.shape(run.toPath([this.size, 0, 0, this.size, this.x, this.baseline]), color);
    const shadows = style.textShadow.toReversed().flatMap(({ dx, dy, blur, color: given }) => {
      const [moved, color] = [
        new Space(multiply(space.deviceFromPage, translation(dx, dy)), space.density),
        colorIn(given, style),
      ];
      const lines = [true, false].flatMap((isOver) => this.lines(isOver, moved, blur ? BLACK : color));
      return blur
        ? [blurred([this.lettering(BLACK, moved), ...lines], blur, color, space)]
        : [outlineIn(moved, color), ...lines];
    });
    const edge = style.textStrokeWidth ? outlineIn(space, colorIn(style.textStrokeColor, style)) : undefined;
    const stroke = edge
      ? [
          {
            ...edge,
            fill: undefined,
            stroke: edge.fill,
            strokeStyle: { ...PLAIN_STROKE, width: style.textStrokeWidth },
          },
        ]
      : [];
    const words =
      style.paintOrder.indexOf('stroke') < style.paintOrder.indexOf('fill')
        ? [...stroke, letters]
        : [letters, ...stroke];
    return [...shadows, ...this.lines(false, space), ...words, ...pictures, ...this.lines(true, space)];
  }

  /** A line through the text lies over it, and the others under. */
  private lines(isOver: boolean, space: Space, color?: Rgba): Item[] {
    return this.fragment.style.decorated.flatMap((style) =>
      style.textDecorationLine.flatMap((line) =>
        line !== 'blink' && (line === 'line-through') === isOver
          ? this.line(line, style, color ?? colorIn(style.textDecorationColor, style), space)
          : [],
      ),
    );
  }

  /** Its thickness and place are Chromium's. */
  private line(line: string, style: Style, color: Rgba, space: Space): Item[] {
    const { fragment, x, size, baseline } = this;
    const { textDecorationThickness: given, textUnderlineOffset: offset, textDecorationStyle: kind, fontSize } = style;
    const ascent = fragment.baseline ?? 0;
    const wanted =
      given === 'auto'
        ? fontSize / 10
        : given === 'from-font'
          ? (fragment.text?.stack.primary.metrics.lineThickness ?? 0) * fontSize
          : Math.round(resolved(given, fontSize));
    const thickness = Math.max(1, Math.floor(wanted));
    const under =
      (style.textUnderlinePosition ? fragment.height - ascent : 0) +
      (offset === 'auto' ? Math.max(1, Math.ceil(wanted / 2)) : Math.round(resolved(offset, fontSize)));
    const top = space.snap(
      baseline +
        (line === 'underline' ? under : line === 'overline' ? -ascent - thickness : -ascent / 3 - thickness / 2),
    );
    const gaps =
      line !== 'line-through' && fragment.style.textDecorationSkipInk
        ? inkWithin(this.run, (top + 0.5 - baseline) / size, (top + thickness - 0.5 - baseline) / size + 1e-6)
        : [];
    const [starts, ends] = [
      [0, ...gaps.map(([, end]) => end * size + thickness)],
      [...gaps.map(([start]) => start * size - thickness), fragment.width],
    ];
    return starts.flatMap((start, i) => {
      const [left, right] = [x + start, x + ends[i]];
      if (right <= left) return [];
      if (kind === 'wavy') return [wave(left, right, top + thickness * 1.5, thickness, color, space)];
      const bar = (y: number): Item[] =>
        kind === 'solid' || kind === 'double'
          ? [space.shape(new Path().rect(left, y, right - left, thickness), color)]
          : ruleItems(
              { left, right, top: y, bottom: y + thickness, style: kind, color, isVertical: false },
              0,
              0,
              space,
            );
      return kind === 'double'
        ? [...bar(top), ...bar(top + (thickness + 1) * (line === 'overline' ? -1 : 1))]
        : bar(top);
    });
  }
}

function wave(left: number, right: number, y: number, thickness: number, color: Rgba, space: Space): Item {
  const [step, path] = [2 + thickness * 1.5, new Path().moveTo(left, y)];
  for (let x = left, sign = 1; x + step / 2 < right; x += step, sign = -sign)
    path.quadraticTo(x + step / 2, y + sign * step * 0.8, x + step, y);
  const shape = space.shape(path, color);
  return { ...shape, fill: undefined, stroke: shape.fill, strokeStyle: { ...PLAIN_STROKE, width: thickness } };
}
