// Placed clusters to display-list items, span by span.

import { cached } from '../../../base/cached.js';
import { colorIn } from '../../../css/cascade/style.js';
import type { Element } from '../../../css/element.js';
import { blurred } from '../../../css/paint/shadows.js';
import { Space } from '../../../css/paint/space.js';
import { type Affine, apply, invert, multiply, scaling, translation } from '../../../geometry/2d/affine.js';
import { type Box, NOWHERE, transformBox, union } from '../../../geometry/2d/box.js';
import { Path } from '../../../geometry/2d/path.js';
import { colorGlyphItems } from '../../../render/2d/color-glyphs.js';
import { type Item, plainGroup } from '../../../render/2d/display-list.js';
import { movedItems } from '../../../render/2d/moved-items.js';
import { Blend } from '../../../render/kernels/constants.js';
import { GlyphRun } from '../../../text/glyph-run.js';
import { hasEffects, withEffects } from '../effects.js';
import { warnOfFeature } from '../left-out.js';
import { inkOf } from '../paints/ink.js';
import { inPaintOrder, styledShape } from '../shapes.js';
import type { Painted, State, Walk } from '../state.js';
import { rectangleShape } from '../units.js';
import { charactersOf, type TextSpan } from './characters.js';
import { ancestryOf } from './clusters.js';
import { fontOf } from './fonts.js';
import { layOutText, type PlacedCluster } from './layout.js';

/** A long line is cut into runs of 256 characters, so that those out of sight cost nothing to paint. */
const RUN_BITS = 8;

/** Splits a list where neighbours do not belong together. */
function stretchesOf<T>(list: T[], areJoined: (before: T, after: T) => boolean): T[][] {
  const stretches: T[][] = [];
  for (const [i, each] of list.entries()) {
    if (!i || !areJoined(list[i - 1], each)) stretches.push([]);
    stretches[stretches.length - 1].push(each);
  }
  return stretches;
}

const areParallel = (m: Affine, n: Affine): boolean => m[0] === n[0] && m[1] === n[1] && m[2] === n[2] && m[3] === n[3];

/** Around the cells of the glyphs, which are as high as their font. */
function boxAroundCells(clusters: PlacedCluster[]): Box {
  return clusters.reduce((box, { font: { stack, size }, width, userFromGlyphs }) => {
    const cell = { left: 0, top: -stack.primary.ascent * size, right: width, bottom: stack.primary.descent * size };
    return union(box, transformBox(userFromGlyphs, cell));
  }, NOWHERE);
}

/** The clusters face the same way and have one font. */
function runItems(clusters: PlacedCluster[], painted: Painted, walk: Walk): Item[] {
  const { size, stack } = clusters[0].font;
  const userFromEm = multiply(clusters[0].userFromGlyphs, scaling(size));
  const emFromUser = invert(userFromEm);
  if (!emFromUser) return [];
  const run = new GlyphRun();
  for (const { glyphs, userFromGlyphs } of clusters) {
    let [x, y] = apply(emFromUser, userFromGlyphs[4], userFromGlyphs[5]);
    for (const { typeface, id, dx, dy, advance, text } of glyphs) {
      run.add(typeface.outline(id, stack.isItalic && !typeface.isItalic), x + dx / size, y + dy / size, text);
      x += advance / size;
    }
  }
  const inOrder = clusters.toSorted((a, b) => a.index - b.index);
  run.text = inOrder.flatMap(({ glyphs }) => glyphs.map(({ text }) => text)).join('');
  const { state } = painted;
  const deviceFromEm = multiply(state.deviceFromUser, userFromEm);
  const fill = inkOf('fill', painted, walk);
  const pictures = fill ? colorGlyphItems(run, deviceFromEm, fill, walk.context) : [];
  if (state.style.stroke === 'none' && state.style.textRendering)
    return fill ? [{ kind: 'lettering', run, deviceFromEm, fill, blend: Blend.Normal }, ...pictures] : [];
  const shape = {
    ...styledShape(run.toPath(userFromEm), painted, walk),
    isEvenOdd: false,
    antialias: state.style.textRendering,
  };
  const layers = inPaintOrder(shape, [], state).map((item, i) => (i ? item : { ...item, text: { run, deviceFromEm } }));
  return [...layers, ...pictures];
}

/** A line takes its paint and its font from the element that asks for it. */
function decorationItems(line: string, clusters: PlacedCluster[], { state, boxOf }: Painted, walk: Walk): Item[] {
  const outermost = ancestryOf(clusters[0].character.span)[0].state.style;
  const asking = state.style.decorated.findLast(({ textDecorationLine }) =>
    textDecorationLine.includes(line as 'underline'),
  );
  if (!asking) return [];
  const own = { ...state, style: outermost.decorated.includes(asking) ? outermost : asking };
  const { stack, size } = fontOf(own, walk.document.fonts);
  const { ascent, metrics } = stack.primary;
  const middle = line === 'underline' ? metrics.underline : line === 'overline' ? -ascent : metrics.lineThrough;
  const follows = (before: PlacedCluster, { userFromLine: m }: PlacedCluster): boolean => {
    const [x, y] = apply(before.userFromLine, before.advance / before.stretch, 0);
    return areParallel(before.userFromLine, m) && Math.hypot(x - m[4], y - m[5]) < size * 1e-6;
  };
  const path = new Path();
  for (const stretch of stretchesOf(clusters, follows)) {
    const length = stretch.reduce((sum, { advance, stretch }) => sum + advance / (stretch || 1), 0);
    const bar = new Path().rect(0, (middle - metrics.lineThickness / 2) * size, length, metrics.lineThickness * size);
    path.append(bar, stretch[0].userFromLine);
  }
  return inPaintOrder({ ...styledShape(path, { state: own, boxOf }, walk), isEvenOdd: false }, [], own);
}

function wordItems(clusters: PlacedCluster[], painted: Painted, walk: Walk): Item[] {
  if (painted.state.style.visibility !== 'visible') return [];
  const lines = (...names: string[]): Item[] => names.flatMap((line) => decorationItems(line, clusters, painted, walk));
  const runs = stretchesOf(
    clusters,
    (a, b) =>
      a.index >> RUN_BITS === b.index >> RUN_BITS &&
      a.font.size === b.font.size &&
      areParallel(a.userFromGlyphs, b.userFromGlyphs),
  );
  const items = [
    ...lines('underline', 'overline'),
    ...runs.flatMap((run) => runItems(run, painted, walk)),
    ...lines('line-through'),
  ];
  const { style, deviceFromUser: m, purpose } = painted.state;
  if (!style.textShadow.length || purpose !== 'paint') return items;
  const shadows = style.textShadow.toReversed().map(({ dx, dy, blur, color }) => {
    const moved = movedItems(items, translation(m[0] * dx + m[2] * dy, m[1] * dx + m[3] * dy));
    return blurred(moved, blur, colorIn(color, style), new Space(m, walk.scale));
  });
  return [...shadows, ...items];
}

export function textItems(element: Element, state: State, walk: Walk): Item[] {
  if (state.style.width !== 'auto') warnOfFeature(walk.context, 'text that wraps at an inline-size');
  const { root, characters } = charactersOf(element, state, walk);
  const all = layOutText(root, characters, walk);
  if (!all.length) return [];
  const box = boxAroundCells(all);
  walk.geometry.shapes.push(rectangleShape(box, state.deviceFromUser));
  if (state.purpose === 'measure') return [];
  const ancestries = new Map<TextSpan, TextSpan[]>();
  const spanItems = (span: TextSpan, clusters: PlacedCluster[], depth: number): Item[] => {
    const childOf = ({ character }: PlacedCluster): TextSpan | undefined =>
      cached(ancestries, character.span, () => ancestryOf(character.span))[depth + 1];
    const items = stretchesOf(clusters, (a, b) => childOf(a) === childOf(b)).flatMap((own) => {
      const child = childOf(own[0]);
      return child ? spanItems(child, own, depth + 1) : wordItems(own, { state: span.state, boxOf: () => box }, walk);
    });
    const link = span.element.name === 'a' ? span.element.attributes.href : undefined;
    const linked = link ? [{ ...plainGroup(items), link }] : items;
    if (span === root || !hasEffects(span.state.style)) return linked;
    return withEffects(linked, { state: span.state, boxOf: () => box }, walk);
  };
  return spanItems(root, all, 0);
}
