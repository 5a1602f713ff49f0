// Vega-Lite writes out every view before it looks at the data, and repeats within repeats multiply.
import { overFixedLimit } from '../../base/limits.js';
import { type Fields, isFields } from './host.js';

const MOST_VIEWS = 600;
const COMPOSITIONS = ['layer', 'concat', 'hconcat', 'vconcat'];
/** The layers that each becomes. */
const COMPOSITE_MARKS = new Map([
  ['boxplot', 7],
  ['errorbar', 3],
  ['errorband', 3],
]);

function viewsIn(spec: unknown): number {
  if (!isFields(spec)) return 0;
  const { repeat, mark } = spec;
  const lists = isFields(repeat) ? Object.values(repeat) : [repeat];
  const copies = lists.reduce((product: number, list) => product * (Array.isArray(list) ? list.length || 1 : 1), 1);
  const parts = [spec.spec, ...COMPOSITIONS.flatMap((name) => spec[name])];
  const own = mark ? (COMPOSITE_MARKS.get(Object(mark).type ?? mark) ?? 1) : 0;
  return copies * parts.reduce((sum: number, part) => sum + viewsIn(part), own) || copies;
}

export function countViews(spec: Fields): void {
  const views = viewsIn(spec);
  if (views > MOST_VIEWS) throw overFixedLimit('views and layers, with every repeat counted,', views, MOST_VIEWS);
}
