// Writing, reading and painting SVG for 100,000 points takes seconds. These make a dense mark small before it is written.
import { STAMP_LINK, type Stamps } from '../host.js';
import type { Item, Mark } from './vega-internals.js';

/** A mark with fewer items is left as it is. */
const MANY_ITEMS = 2000;
const COLUMNS_A_PIXEL = 3;
/** Curves that stay between the heights of their points. */
const THINNED_CURVES = /^(linear|monotone|step.*)$/;
const SYMBOL_STYLE = `shape size angle opacity blend fill fillOpacity stroke strokeOpacity strokeWidth strokeCap
  strokeJoin strokeDash strokeDashOffset strokeMiterLimit`.split(/\s+/);

/** Of each run of points in one narrow column, keeps the first, the last, the lowest and the highest: the M4 method. */
export function thinLine(mark: Mark, zoom: number): void {
  const { items } = mark;
  if (items.length < MANY_ITEMS) return;
  const [{ interpolate, strokeDash, strokeWidth }] = items;
  if (!THINNED_CURVES.test(String(interpolate ?? 'linear')) || Number(Object(strokeDash)[1]) > 0) return;
  // A thin line shows how many strokes lie in a pixel, so its columns are narrower still.
  const density = COLUMNS_A_PIXEL * Math.max(zoom, 1 / Number(strokeWidth ?? 1));
  const columnOf = ({ x, defined }: Item): number => (defined === false ? Number.NaN : Math.floor(Number(x) * density));
  mark.items = [];
  for (let first = 0, end = 1; first < items.length; first = end++) {
    let [low, high] = [first, first];
    for (const column = columnOf(items[first]); end < items.length && columnOf(items[end]) === column; end++) {
      if (Number(items[end].y) < Number(items[low].y)) low = end;
      if (Number(items[end].y) > Number(items[high].y)) high = end;
    }
    for (const i of new Set([first, Math.min(low, high), Math.max(low, high), end - 1])) mark.items.push(items[i]);
  }
}

/** Leaves one symbol of each style at the origin, under a link that names it, and adds where its copies go to `all`. */
export function stampSymbols(mark: Mark, all: Stamps[]): void {
  const { items } = mark;
  const isOwn = ({ href, zindex, fill, stroke }: Item): unknown =>
    href || zindex || Object(fill).stops || Object(stroke).stops;
  if (items.length < MANY_ITEMS || items.some(isOwn)) return;
  const stamps = { points: new Float64Array(items.length * 2), styles: new Uint32Array(items.length) };
  const keys = SYMBOL_STYLE.filter((key) => items.some((item) => item[key] !== items[0][key]));
  const styles = new Map<string, number>();
  mark.items = [];
  items.forEach((item, i) => {
    const key = keys.map((name) => item[name]).join('|');
    if (!styles.has(key)) {
      mark.items.push({ ...item, x: 0, y: 0, href: `${STAMP_LINK}${all.length}/${styles.size}` });
      styles.set(key, styles.size);
    }
    stamps.styles[i] = styles.get(key) as number;
    stamps.points[i * 2] = Number(item.x) || 0;
    stamps.points[i * 2 + 1] = Number(item.y) || 0;
  });
  all.push(stamps);
}
