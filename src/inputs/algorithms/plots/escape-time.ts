import { Type } from '@sinclair/typebox';
import { oneOf, optional, record, whole } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import { overFixedLimit } from '../../../base/limits.js';
import { Figure } from '../figures/figure.js';
import { Coordinate, checkedWindow, cornersOfWindow, PointField, WindowField } from '../inputs.js';
import { method } from '../method.js';

type Complex = [re: number, im: number];

const MOST_WORK = 3e8;
const SHADES = [
  '#eff6ff',
  '#dbeafe',
  '#bfdbfe',
  '#93c5fd',
  '#60a5fa',
  '#3b82f6',
  '#6366f1',
  '#a855f7',
  '#ec4899',
  '#fb923c',
  '#fde047',
];
const DEFAULT_WINDOW = { xMin: -2.2, yMin: -1.2, xMax: 1, yMax: 1.2 };

const Input = record({
  polynomial: optional(
    Type.Array(Type.Union([Coordinate, PointField]), { minItems: 3, maxItems: 9 }),
    'Coefficients from the highest power down, each a number or [re, im]. Default z².',
  ),
  set: optional(
    oneOf('mandelbrot', 'julia'),
    'mandelbrot starts at 0 and adds the point each time; julia starts at the point. Default julia if a polynomial is given.',
  ),
  window: optional(WindowField, 'The part of the complex plane.'),
  width: optional(whole(1, 512), 'Columns of counts. Default 160.'),
  height: optional(whole(1, 512), 'Rows of counts, from the top. Default 120.'),
  iterations: optional(whole(1, 10_000), 'The count of a point that never escapes. Default 100.'),
});

export const escapeTime = method({
  summary: 'Counts how often a polynomial can be applied to each point of a grid before the value escapes.',
  input: Input,
  example: { set: 'mandelbrot', polynomial: [1, 0, 0], width: 320, height: 240 },
  run(
    {
      polynomial,
      set = polynomial ? 'julia' : 'mandelbrot',
      window: given,
      width = 160,
      height = 120,
      iterations = 100,
    },
    steps,
  ) {
    const terms = (polynomial ?? [1, 0, 0]).map((term): Complex => (typeof term === 'number' ? [term, 0] : term));
    const [lead, ...rest] = terms.map((term) => Math.hypot(...term));
    if (!lead) throw invalid('/polynomial/0', 'Must not be zero.');
    const work = width * height * iterations * terms.length;
    if (work > MOST_WORK) throw overFixedLimit('multiplications', work, MOST_WORK, 'Use fewer points or iterations.');
    const window = checkedWindow(
      given ?? (set === 'julia' ? { ...DEFAULT_WINDOW, xMin: -1.6, xMax: 1.6 } : DEFAULT_WINDOW),
    );
    // Beyond this radius the leading term outgrows the others for good. With mandelbrot it must also outgrow the
    // point that is added, which is no larger than the radius, or than a value that has passed it.
    const radius = Math.max(2, ((set === 'julia' ? 1 : 2) + rest.reduce((sum, size) => sum + size)) / lead);
    const countAt = (re: number, im: number, onStep?: (z: Complex) => void): number => {
      const [addRe, addIm] = set === 'julia' ? [0, 0] : [re, im];
      let [x, y, count] = [re - addRe, im - addIm, 0];
      for (; count < iterations && x * x + y * y <= radius * radius; count++) {
        let u = 0;
        let v = 0;
        for (const term of terms) {
          const real = u * x - v * y + term[0];
          v = u * y + v * x + term[1];
          u = real;
        }
        x = u + addRe;
        y = v + addIm;
        onStep?.([x, y]);
      }
      return count;
    };
    const placeOf = (column: number, line: number): Complex => [
      window.xMin + ((column + 0.5) * (window.xMax - window.xMin)) / width,
      window.yMax - ((line + 0.5) * (window.yMax - window.yMin)) / height,
    ];
    const middle = placeOf(width >> 1, height >> 1);
    countAt(...middle, (z) => steps.add({ point: middle, z, size: Math.hypot(...z) }));
    return {
      counts: Array.from({ length: height }, (_, line) =>
        Array.from({ length: width }, (_, column) => countAt(...placeOf(column, line))),
      ),
      window,
      radius,
    };
  },
  figure({ iterations = 100 }, { counts, window: { xMin, yMin, xMax, yMax } }) {
    const [across, down] = [(xMax - xMin) / counts[0].length, (yMax - yMin) / counts.length];
    const shadeOf = (count: number): number =>
      count === iterations ? SHADES.length : Math.floor((Math.log1p(count) / Math.log1p(iterations)) * SHADES.length);
    const figure = new Figure(`${counts[0].length} by ${counts.length} points, up to ${iterations} iterations`);
    // Each shade covers all that are at least as deep, so that no seam shows between two.
    for (const [shade, color] of [...SHADES, '#111827'].entries()) {
      const bars = counts.flatMap((values, line) =>
        [
          ...values
            .map((count) => Number(shadeOf(count) >= shade))
            .join('')
            .matchAll(/1+/g),
        ].map(({ index, 0: run }) =>
          cornersOfWindow({
            xMin: xMin + index * across,
            xMax: xMin + (index + run.length) * across,
            yMin: yMax - (line + 1) * down,
            yMax: yMax - line * down,
          }),
        ),
      );
      figure.areas(bars, color, shade === SHADES.length ? 'never escapes' : undefined, {
        fillOpacity: 1,
        stroke: 'none',
        fillRule: 'nonzero',
      });
    }
    return figure;
  },
});
