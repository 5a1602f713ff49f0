import { Type } from '@sinclair/typebox';
import { listOf, record, required } from '../../../../schemas/fields.js';
import type { Point } from '../../../geometry/2d/affine.js';
import type { Vec4 } from '../../../geometry/3d/mat4.js';
import { CLIP_PLANES, clipHomogeneous, mixPoints } from '../../../render/3d/clip.js';
import { Figure } from '../figures/figure.js';
import { BOLD, DASHED, INK, short } from '../figures/style.js';
import { Coordinate } from '../inputs.js';
import { method } from '../method.js';

const ClipPoint = listOf<[number, number, number, number], typeof Coordinate>(Coordinate, 4);

export const clipInClipSpace = method({
  summary: "Clips a segment to -w <= x, y, z <= w by Blinn's six boundary values, before the division.",
  input: record({
    segment: required(
      Type.Array(ClipPoint, { minItems: 2, maxItems: 2 }),
      'Its two ends, as [x, y, z, w]. An end may have w < 0.',
    ),
  }),
  example: {
    segment: [
      [-3, 0.5, 1, 4],
      [3, 0, -2, -1],
    ],
  },
  run({ segment: [from, to] }, steps) {
    const range = clipHomogeneous(from, to, (plane, atStart, atEnd, enter, exit) =>
      steps.add({ plane: CLIP_PLANES[plane], boundary: [atStart, atEnd], enter, exit }),
    );
    const segment = range?.map((t) => mixPoints(from, to, t)) ?? null;
    return {
      segment,
      t: range ?? null,
      ndc: segment?.map(([x, y, z, w]) => (w ? [x / w, y / w, z / w] : null)) ?? null,
    };
  },
  figure({ segment }, result) {
    const slice = ([x, , , w]: Vec4): Point => [x, w];
    const reach = Math.max(...segment.map(([, , , w]) => Math.abs(w))) * 1.1 || 1;
    const kept = result.segment?.map(slice) ?? [];
    const figure = new Figure(
      `Seen in the plane of x and w. ${result.t ? `t runs from ${short(result.t[0])} to ${short(result.t[1])}` : 'Nothing is inside'}`,
      { uprightName: 'w' },
    );
    figure
      .areas(
        [
          [
            [0, 0],
            [reach, reach],
            [-reach, reach],
          ],
        ],
        INK.window,
        '−w ≤ x ≤ w',
      )
      .lines([segment.map(slice)], INK.input, 'segment', DASHED)
      .dots(segment.map(slice), INK.input);
    figure.label([reach, reach], 'x = w', INK.window).label([-reach, reach], 'x = −w', INK.window);
    for (const t of new Set([0, ...(result.t ?? []), 1]))
      figure.label(slice(mixPoints(segment[0], segment[1], t)), `t = ${short(t)}`);
    return figure.lines([kept], INK.result, 'inside all six planes', BOLD).dots(kept, INK.result);
  },
});
