// Open, smooth surfaces over a grid.
import type { ObjectOf } from '../../../../schemas/objects.js';
import { parseColor } from '../../../base/color.js';
import { invalid } from '../../../base/errors.js';
import type { Budget } from '../../../base/limits.js';
import { MeshBuilder, type Solid } from '../../../geometry/3d/mesh-builder.js';
import { bernstein, blend, sidesOfTricubic } from '../../../geometry/3d/tricubic.js';
import { cross, normalize, type Vec3 } from '../../../geometry/3d/vec3.js';
import { commonLength } from '../../../validation/rows.js';

const COLOR_MAPS = {
  viridis: ['#440154', '#472d7b', '#3b528b', '#2c728e', '#21918c', '#28ae80', '#5ec962', '#addc30', '#fde725'],
  plasma: ['#0d0887', '#4c02a1', '#7e03a8', '#aa2395', '#cc4778', '#e66c5c', '#f89540', '#fdc527', '#f0f921'],
  coolwarm: ['#3b4cc0', '#8db0fe', '#dddddd', '#f4987a', '#b40426'],
  terrain: ['#2f5f9e', '#4f9a62', '#a9bd6e', '#a98a5c', '#7d6a5c', '#ffffff'],
  grey: ['#202020', '#f4f4f4'],
};

export function heightField(
  { heights, size, colorMap }: ObjectOf<'heightField'>,
  budget: Budget,
  pointer: string,
): Solid {
  const [rows, columns] = [heights.length, commonLength(heights, `${pointer}/heights`, 'heights')];
  budget.spendMesh((rows - 1) * (columns - 1) * 2);
  const [width, depth] = size ?? [columns - 1, rows - 1];
  const builder = new MeshBuilder();
  const inOrder = heights.toReversed();
  builder.sheet(rows, columns, (row, column) => {
    const [u, v] = [column / (columns - 1), 1 - row / (rows - 1)];
    const [left, right, near, far] = [
      Math.max(0, column - 1),
      Math.min(columns - 1, column + 1),
      Math.max(0, row - 1),
      Math.min(rows - 1, row + 1),
    ];
    const perX = ((inOrder[row][right] - inOrder[row][left]) * (columns - 1)) / ((right - left) * width);
    const perZ = ((inOrder[near][column] - inOrder[far][column]) * (rows - 1)) / ((far - near) * depth);
    builder.vertex([(u - 0.5) * width, inOrder[row][column], (v - 0.5) * depth], [u, v], normalize([-perX, 1, -perZ]));
  });
  const solid = builder.finish(true);
  if (!colorMap) return solid;
  const stops = (typeof colorMap === 'string' ? COLOR_MAPS[colorMap] : colorMap).map((color, i) =>
    parseColor(color, `${pointer}/colorMap/${i}`),
  );
  const all = inOrder.flat();
  const [low, high] = [Math.min, Math.max].map((pick) => all.reduce((a, b) => pick(a, b)));
  const colors = new Uint8Array(all.length * 4).map((_, at) => {
    const place = (high > low ? (all[at >> 2] - low) / (high - low) : 0.5) * (stops.length - 1);
    const [from, to] = [stops[Math.floor(place)][at & 3], stops[Math.ceil(place)][at & 3]];
    return Math.round(255 * (from + (to - from) * (place % 1)));
  });
  return { ...solid, mesh: { ...solid.mesh, colors } };
}

const bernsteinSlope = (t: number): number[] => [
  -3 * (1 - t) ** 2,
  3 * (1 - t) * (1 - 3 * t),
  3 * t * (2 - 3 * t),
  3 * t * t,
];

export function bezierPatch(
  { points, segments = 24 }: { points: Vec3[]; segments?: number },
  budget: Budget,
  pointer: string,
): Solid {
  if (points.length % 16)
    throw invalid(`${pointer}/points`, `Needs 16 points for each patch, and has ${points.length}.`);
  budget.spendMesh((points.length / 16) * segments * segments * 2);
  const builder = new MeshBuilder();
  for (let first = 0; first < points.length; first += 16) {
    const controls = points.slice(first, first + 16);
    builder.sheet(segments + 1, segments + 1, (row, column) => {
      const [u, v] = [column / segments, row / segments];
      // A side that has collapsed to a point has no tangent, so the normal is taken from just inside.
      const [nearU, nearV] = [u, v].map((t) => 1e-4 + t * (1 - 2e-4));
      const normal = cross(
        blend(controls, bernsteinSlope(nearU), bernstein(nearV)),
        blend(controls, bernstein(nearU), bernsteinSlope(nearV)),
      );
      builder.vertex(blend(controls, bernstein(u), bernstein(v)), [u, v], normalize(normal));
    });
  }
  return builder.finish(true);
}

export const tricubic = ({ points, segments }: ObjectOf<'tricubic'>, budget: Budget, pointer: string): Solid =>
  bezierPatch({ points: sidesOfTricubic(points).flat(), segments }, budget, pointer);
