import { Type } from '@sinclair/typebox';
import { optional, record, required, Side } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { boxAround } from '../../../geometry/2d/box.js';
import { roundStep, ticksIn } from '../../../geometry/ticks.js';
import { Figure } from '../figures/figure.js';
import { counted, INK } from '../figures/style.js';
import { Coordinate, cornersOfWindow } from '../inputs.js';
import { method } from '../method.js';

export const functionGraph = method({
  summary: 'Maps samples of a function from their window to a viewport, with round ticks on both axes.',
  input: record({
    samples: required(
      Type.Array(Type.Array(Coordinate, { minItems: 1, maxItems: 2 }), { minItems: 1, maxItems: 10_000 }),
      'Each is [x, y]; a lone [x] is a gap, where the function has no value.',
    ),
    width: optional(Side, 'Of the viewport. Default 640.'),
    height: optional(Side, 'Of the viewport. Default 480.'),
  }),
  example: {
    samples: Array.from({ length: 49 }, (_, i) => [i / 4, Number((Math.sin(i / 2.5) * Math.exp(-i / 24)).toFixed(3))]),
  },
  run({ samples, width = 640, height = 480 }, steps) {
    const known = samples.filter((sample) => sample.length === 2);
    if (!known.length) throw invalid('/samples', 'Needs at least one [x, y].');
    const { left, top, right, bottom } = boxAround(known);
    const [xs, ys] = [
      [left, right],
      [top, bottom],
    ].map(([low, high]) => ticksAround(low, high));
    const window = { xMin: xs[0], yMin: ys[0], xMax: xs[xs.length - 1], yMax: ys[ys.length - 1] };
    const mapped = ([x, y]: readonly number[]): Point => [
      ((x - window.xMin) / (window.xMax - window.xMin)) * width,
      ((window.yMax - y) / (window.yMax - window.yMin)) * height,
    ];
    const polylines = runsOf(samples).map((run) => run.map(mapped));
    for (const sample of known) steps.add({ sample, viewport: mapped(sample) });
    const origin = [Math.min(window.xMax, Math.max(window.xMin, 0)), Math.min(window.yMax, Math.max(window.yMin, 0))];
    const axes = [
      [
        [window.xMin, origin[1]],
        [window.xMax, origin[1]],
      ],
      [
        [origin[0], window.yMin],
        [origin[0], window.yMax],
      ],
    ].map((axis) => axis.map(mapped));
    return { polylines, axes, ticks: { x: xs, y: ys }, window };
  },
  figure: ({ samples }, { window }) =>
    new Figure(counted(samples.length, 'sample'), { isStretched: true })
      .including(cornersOfWindow(window))
      .lines(runsOf(samples), INK.result, 'graph', { strokeWidth: 2.5 })
      .dots(runsOf(samples).flat(), INK.result, undefined, samples.length > 200 ? 2 : 5),
});

/** A value that never changes lies amid a range of a tenth of itself each way. */
function ticksAround(low: number, high: number): number[] {
  const margin = high - low > Math.abs(high) * 1e-9 ? 0 : Math.abs(high) / 10 || 1;
  const step = roundStep(high - low + 2 * margin, 10);
  return ticksIn(Math.floor((low - margin) / step) * step, Math.ceil((high + margin) / step) * step, step);
}

function runsOf(samples: number[][]): Point[][] {
  const runs: Point[][] = [[]];
  for (const [x, y] of samples) {
    if (y === undefined) runs.push([]);
    else runs[runs.length - 1].push([x, y]);
  }
  return runs.filter((run) => run.length);
}
