import { record, required } from '../../../../schemas/fields.js';
import { Figure } from '../figures/figure.js';
import { brief, colorOf, DASHED, INK, named } from '../figures/style.js';
import { listed, PointField, polygonField } from '../inputs.js';
import { method } from '../method.js';
import { edgesOf, liesOn, turnOf } from '../plane.js';

export const barycentric = method({
  summary: "Writes a point as a weighted sum of a triangle's corners. A polygon is tested as a fan of triangles.",
  input: record({ polygon: polygonField, point: required(PointField, 'The point to weigh.') }),
  example: { polygon: listed('0 0, 6 -1, 9 3, 6 7, 1 6'), point: [5.5, 3.5] },
  run({ polygon, point }, steps) {
    let found: { triangle: number[]; weights: number[] } | undefined;
    // A concave polygon's fan overlaps itself, and its backward triangles take away. A diagonal is shared by two.
    let winding = 0;
    for (let i = 1; i + 1 < polygon.length; i++) {
      const [a, b, c] = [polygon[0], polygon[i], polygon[i + 1]];
      const area = turnOf(a, b, c);
      if (!area) continue;
      const weights = [turnOf(point, b, c), turnOf(a, point, c), turnOf(a, b, point)].map((part) => part / area + 0);
      const [triangle, holds] = [[0, i, i + 1], weights.every((weight) => weight >= 0)];
      steps.add({ triangle, weights, holds });
      if (holds) winding += Math.sign(area) * (weights.includes(0) ? 0.5 : 1);
      if (polygon.length === 3 || (holds && !found)) found = { triangle, weights };
    }
    const inside = winding !== 0 || edgesOf(polygon).some((edge) => liesOn(point, ...edge));
    return { triangle: found?.triangle ?? null, weights: found?.weights ?? null, inside };
  },
  figure({ polygon, point }, { triangle, weights, inside }) {
    const figure = new Figure(
      `${named(point)} is ${inside ? 'inside' : 'outside'}. Each weight is the share of the area opposite its corner.`,
    );
    const corners = triangle?.map((i) => polygon[i]) ?? [];
    figure.areas([polygon], INK.input, 'polygon').lines(
      polygon.slice(2, -1).map((corner) => [polygon[0], corner]),
      INK.input,
      'fan',
      DASHED,
    );
    for (const [i, corner] of corners.entries())
      figure
        .areas([corners.with(i, point)], colorOf(i), undefined, { fillOpacity: 0.7, stroke: INK.faint, strokeWidth: 1 })
        .dots([corner], colorOf(i), undefined, 16)
        .label(corner, brief(weights?.[i] ?? 0));
    return figure.dots([point], INK.ideal, 'point');
  },
});
