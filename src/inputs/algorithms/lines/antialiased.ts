import type { TSchema } from '@sinclair/typebox';
import { listOf, optional, record, required, whole } from '../../../../schemas/fields.js';
import type { Point } from '../../../geometry/2d/affine.js';
import { Figure } from '../figures/figure.js';
import { counted, INK, shadeOf } from '../figures/style.js';
import { method } from '../method.js';
import { turnOf } from '../plane.js';

const End = listOf<[number, number], TSchema>(whole(-500, 500), 2);

/** The share of a pixel's subsamples that lie within half a pixel of the line. */
function coverage([x, y]: Point, from: Point, to: Point, samples: number): number {
  const reach = Math.hypot(to[0] - from[0], to[1] - from[1]) / 2;
  const offsets = Array.from({ length: samples }, (_, i) => (i + 0.5) / samples - 0.5);
  return (
    offsets.flatMap((dx) => offsets.filter((dy) => Math.abs(turnOf(from, to, [x + dx, y + dy])) <= reach)).length /
    samples ** 2
  );
}

export const lineAntialiased = method({
  summary:
    "Wu's line, which shares each column's ink between two pixels; or the covered subsamples of a line one pixel wide.",
  input: record({
    from: required(End, 'The first pixel.'),
    to: required(End, 'The last pixel.'),
    samples: optional(whole(2, 16), "Counts this many subsamples each way, in place of Wu's method."),
  }),
  example: { from: [0, 0], to: [11, 4] },
  run({ from, to, samples }, steps) {
    const major = Number(Math.abs(to[1] - from[1]) > Math.abs(to[0] - from[0]));
    const count = Math.abs(to[major] - from[major]);
    const pixels = Array.from({ length: count + 1 }, (_, i) => {
      const along = from[major] + i * Math.sign(to[major] - from[major]);
      const ideal = from[1 - major] + (count && ((to[1 - major] - from[1 - major]) * i) / count);
      const column = [-1, 0, 1, 2].map((step) => {
        const across = Math.floor(ideal) + step;
        const pixel: Point = major ? [across, along] : [along, across];
        return [
          ...pixel,
          samples && count ? coverage(pixel, from, to, samples) : Math.max(0, 1 - Math.abs(across - ideal)),
        ];
      });
      const inked = column.filter(([, , intensity]) => intensity > 0);
      steps.add({ [major ? 'y' : 'x']: along, ideal, pixels: inked });
      return inked;
    });
    return { pixels: pixels.flat() };
  },
  figure({ from, to }, { pixels }) {
    const figure = new Figure(`${counted(pixels.length, 'pixel')}, with their intensities`, { hasCells: true });
    for (const [x, y, intensity] of pixels) figure.cells([[x, y]], shadeOf(intensity * 0.8));
    figure.lines([[from, to]], INK.ideal, 'ideal line', { strokeWidth: 1.25 });
    for (const [x, y, intensity] of pixels) figure.label([x, y], intensity.toFixed(2), INK.text, true);
    return figure;
  },
});
