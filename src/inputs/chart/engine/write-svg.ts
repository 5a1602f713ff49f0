// Writes a view that has run as SVG, with the images and links that Vega would have left to a browser.
import type { DrawnChart, Stamps } from '../host.js';
import { Canvas } from './canvas.js';
import { current } from './current.js';
import { stampSymbols, thinLine } from './dense-marks.js';
import { LeanSvgRenderer } from './lean-svg.js';
import type { Item, Mark, View } from './vega-internals.js';

/** All of the items of one of these make one path. */
const PATH_MARKS = ['line', 'area', 'trail'];
const BYTES_AN_ELEMENT = 400;

export function* marksIn(mark: Mark): Generator<Mark> {
  yield mark;
  if (mark.marktype === 'group')
    for (const group of mark.items) for (const inner of group.items ?? []) yield* marksIn(inner);
}

async function imageOf({ url, image }: Item): Promise<object | undefined> {
  if (image instanceof Canvas) {
    const [width, height] = [Math.floor(image.width), Math.floor(image.height)];
    return { width, height, src: await current.host.pngDataUri(image.pixels, width, height) };
  }
  if (typeof url !== 'string' || !url) return undefined;
  const size = await current.host.imageSize(url);
  return size && { width: size.width, height: size.height, url, src: url };
}

async function loadImages(mark: Mark, loaded: Map<unknown, object | undefined>): Promise<void> {
  for (const item of mark.items) {
    const source = item.url ?? item.image;
    if (!loaded.has(source)) loaded.set(source, await imageOf(item));
    item.image = loaded.get(source);
  }
  mark.items = mark.items.filter(({ image }) => image);
}

/** The SVG reader counts them too, but only once the time has been spent on writing them. */
function checkElements(root: Mark): void {
  const countIn = ({ marktype, items }: Mark): number => (PATH_MARKS.includes(marktype) ? 1 : items.length);
  const count = [...marksIn(root)].reduce((sum, mark) => sum + countIn(mark), 0);
  current.host.budget.check('elements', count);
  current.host.budget.reserve(count * BYTES_AN_ELEMENT, 'the marks of a chart');
}

export async function writeSvg(view: View): Promise<Pick<DrawnChart, 'svg' | 'stamps'>> {
  const { root } = view.scenegraph();
  checkElements(root);
  const { left, top, right, bottom } = view.padding() as Record<string, number>;
  const [x, y] = view.origin();
  const [width, height] = [view._viewWidth + left + right, view._viewHeight + top + bottom];
  if (!Number.isFinite(width + height)) throw new Error('its width or height is not a number');
  const { width: wide = 0, height: high = 0, scale = 1 } = current.container;
  const zoom = scale * (Math.max(wide / width, high / height) || 1);
  const colors = new Set<unknown>();
  const [images, stamps]: [Map<unknown, object>, Stamps[]] = [new Map(), []];
  for (const mark of marksIn(root)) {
    if (mark.marktype === 'image') await loadImages(mark, images);
    if (mark.marktype === 'line') thinLine(mark, zoom);
    if (mark.marktype === 'symbol') stampSymbols(mark, stamps);
    for (const { fill, stroke } of mark.items) colors.add(fill).add(stroke);
  }
  for (const color of colors) if (typeof color === 'string') current.host.checkColor(color);
  const renderer = new LeanSvgRenderer();
  renderer.initialize(null, Math.max(1, width), Math.max(1, height), [left + x, top + y]);
  return { svg: renderer.render(root).svg(), stamps };
}
