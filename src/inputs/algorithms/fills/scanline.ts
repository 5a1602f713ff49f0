import { type TSchema, Type } from '@sinclair/typebox';
import { between, listOf, oneOf, optional, record, required } from '../../../../schemas/fields.js';
import { overFixedLimit } from '../../../base/limits.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { EVERYWHERE } from '../../../geometry/2d/box.js';
import { type ScanEdge, scanPolygons } from '../../../render/2d/exact/scanline.js';
import { Figure } from '../figures/figure.js';
import { counted, INK } from '../figures/style.js';
import { method } from '../method.js';

const MOST_SPANS = 200_000;

export const fillScanline = method({
  summary: 'Fills a polygon row by row, with an edge table and an active edge list.',
  input: record({
    polygon: required(
      Type.Array(listOf<[number, number], TSchema>(between(-10_000, 10_000), 2), { minItems: 3, maxItems: 500 }),
      'Its vertices. Edge 1 leaves the first.',
    ),
    fillRule: optional(oneOf('evenodd', 'nonzero'), 'Default evenodd.'),
  }),
  example: {
    polygon: [
      [7, 11],
      [11, 11],
      [15, 7],
      [15, 3],
      [10, 3],
      [10, 5],
      [6, 5],
      [6, 3],
      [3, 3],
      [3, 7],
    ],
  },
  run({ polygon, fillRule }, steps) {
    const outline = { points: polygon.flat(), ends: [polygon.length], closed: [true] };
    const spans: [number, number, number][] = [];
    const onRow = (y: number, active: readonly ScanEdge[]): void => {
      const numberOf = (edge: ScanEdge): number => edge.index + 1;
      // A long list on every row of a tall polygon would swamp the answer.
      if (spans.length < MOST_SPANS / 10)
        steps.add({
          y,
          entering: active.filter((edge) => Math.ceil(edge.yLow) === y).map(numberOf),
          active: active.map(numberOf),
          x: active.map((edge) => edge.x),
        });
      else steps.warnings.add('steps_truncated', 'The steps of the later rows are left out. The result is whole.');
    };
    scanPolygons(outline, { isEvenOdd: fillRule !== 'nonzero', sampleOffset: 0, box: EVERYWHERE, onRow }, (...span) => {
      if (spans.push(span) > MOST_SPANS) throw overFixedLimit('spans', spans.length, MOST_SPANS);
    });
    return { spans };
  },
  figure({ polygon }, { spans }) {
    const count = spans.reduce((sum, [, first, last]) => sum + last - first + 1, 0);
    const figure = new Figure(`${counted(spans.length, 'span')}, ${counted(count, 'pixel')}`, { hasCells: true });
    const bars = spans.map(([y, first, last]): Point[] => [
      [first - 0.5, y - 0.5],
      [last + 0.5, y - 0.5],
      [last + 0.5, y + 0.5],
      [first - 0.5, y + 0.5],
    ]);
    return figure
      .areas(bars, INK.result, 'spans', { fillOpacity: 0.45, stroke: 'none' })
      .areas([polygon], INK.ideal, 'polygon', { fillOpacity: 0 });
  },
});
