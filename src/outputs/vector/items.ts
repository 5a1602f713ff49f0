// Questions about a display list's items that only a document has to ask.
import type { Budget } from '../../base/limits.js';
import type { Warnings } from '../../base/warnings.js';
import { IDENTITY, invert, maxStretch } from '../../geometry/2d/affine.js';
import { type Box, inflate, roundOut, transformBox } from '../../geometry/2d/box.js';
import { Path } from '../../geometry/2d/path.js';
import { contoursIn, polygonsOf } from '../../geometry/2d/polygons.js';
import { filledShape, type Ink, type Item, type Lettering, type Shape } from '../../render/2d/display-list.js';
import { onePixelOutline } from '../../render/2d/exact/outline.js';
import { Blend } from '../../render/kernels/constants.js';
import type { TextMark } from './marks.js';

const BYTES_A_POINT = 160;

/** Whether it works on the very pixels that lie under it: a seed fill, a write mode, or a blend that the format lacks. */
export function readsPixels(item: Item, hasPlusLighter: boolean): boolean {
  if (item.kind === 'seedFill' || item.blend >= (hasPlusLighter ? Blend.Copy : Blend.PlusLighter)) return true;
  if (
    item.kind !== 'group' ||
    item.opacity < 1 ||
    item.blend !== Blend.Normal ||
    item.isIsolated ||
    item.mask ||
    item.filter
  )
    return false;
  return item.items.some((inner) => readsPixels(inner, hasPlusLighter));
}

/** The same items, without the groups that do nothing. */
export function ungrouped(items: readonly Item[]): Item[] {
  return items.flatMap((item) => {
    if (item.kind !== 'group' || item.opacity < 1 || item.blend !== Blend.Normal || item.isIsolated) return [item];
    return item.clip || item.mask || item.filter || item.shadow || item.link || item.structure
      ? [item]
      : ungrouped(item.items);
  });
}

/** Whether it, or something in it, mixes with what lies under it. */
export const blends = (item: Item): boolean =>
  item.blend !== Blend.Normal || (item.kind === 'group' && !item.isIsolated && !item.filter && item.items.some(blends));

/** What an item says, unseen, to go with a picture of it. */
export function hiddenTextOf(item: Item): TextMark[] {
  if (item.kind === 'group') return item.shadow?.isAlone ? [] : item.items.flatMap(hiddenTextOf);
  const text = item.kind === 'lettering' ? item : item.kind === 'shape' ? item.text : undefined;
  return text ? [{ kind: 'text', run: text.run, deviceFromEm: text.deviceFromEm }] : [];
}

export const shapeOf = ({ run, deviceFromEm, fill, blend }: Lettering): Shape => ({
  ...filledShape(run.toPath(IDENTITY), deviceFromEm, fill.paint),
  fill,
  blend,
});

/** Whether a shape is nothing but its text's glyphs, filled. */
export function isPlainText({ text, stroke, antialias, path }: Shape): boolean {
  if (!text || stroke || !antialias || !text.run.glyphs.every(({ outline }) => outline.glyph)) return false;
  return path.verbs.length === text.run.glyphs.reduce((sum, { outline }) => sum + outline.path.verbs.length, 0);
}

const visiblePart = ({ deviceFromPath }: Shape, box: Box): Box =>
  transformBox(invert(deviceFromPath) ?? IDENTITY, inflate(box, 1));

/** A stroke as its filled outline, to within `tolerance` pixels. */
export function outlined(shape: Shape, stroke: Ink, box: Box, tolerance: number, budget: Budget): Shape {
  const { deviceFromPath, strokeStyle, antialias, role } = shape;
  const view = {
    transform: IDENTITY,
    visible: visiblePart(shape, box),
    tolerance: tolerance / maxStretch(deviceFromPath),
  };
  const [polygons, path] = [polygonsOf(shape.path, view, strokeStyle, budget), new Path()];
  budget.reserve((polygons.points.length / 2) * BYTES_A_POINT, 'the outline of a stroke');
  for (const contour of contoursIn(polygons)) {
    for (const [i, [x, y]] of contour.entries()) path[i ? 'lineTo' : 'moveTo'](x, y);
    path.close();
  }
  return { ...filledShape(path, deviceFromPath, stroke.paint), fill: stroke, antialias, role };
}

/** A stroke that is plotted pixel by pixel, as a square for each. */
export function plotted(shape: Shape, stroke: Ink, box: Box): Shape {
  const path = new Path();
  onePixelOutline(shape, visiblePart(shape, box), roundOut(box), (y, first, last) =>
    path.rect(first, y, last - first + 1, 1),
  );
  return { ...filledShape(path, IDENTITY, stroke.paint), fill: stroke, antialias: false };
}

/** As a URL parser writes it, so that no reader can take it for something else. */
export function safeLink(link: string | undefined, hasInnerLinks: boolean, warnings: Warnings): string | undefined {
  if (!link || (hasInnerLinks && link[0] === '#')) return link || undefined;
  const url = URL.canParse(link) ? new URL(link) : undefined;
  if (url && ['http:', 'https:', 'mailto:'].includes(url.protocol)) return url.href;
  warnings.add('unsupported_feature', 'Links that are not http, https or mailto are left out.');
  return undefined;
}
