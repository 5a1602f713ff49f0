import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { runAlgorithm } from '../../../src/index.js';
import { cornerPassed } from '../../../src/inputs/algorithms/clipping/maillot.js';
import { outcode } from '../../../src/inputs/algorithms/clipping/outcodes.js';
import { expectClose, sorted, worked } from '../../support.js';
import { result } from './support.js';

const digest = (pixels) =>
  createHash('sha256')
    .update(
      pixels
        .toSorted((a, b) => a[0] - b[0] || a[1] - b[1])
        .map((p) => `${p}\n`)
        .join(''),
    )
    .digest('hex');
const transposed = (rows) => rows[0].map((_, k) => rows.map((row) => row[k]));
const ellipseOf = ([rx, ry, cx, cy, phi]) => ({ rx, ry, cx, cy, rotation: (phi * 180) / Math.PI });
const ends = ({ from, to }) => ({ from, to });

describe('worked examples', () => {
  it('lines', async () => {
    for (const [id, key] of [
      ['bresenham-20-10', 'decision'],
      ['bresenham-15-3', 'd_at_test'],
    ]) {
      const { result, steps } = await runAlgorithm('line-bresenham', ends(worked[id]));
      expect(result.pixels).toEqual(worked[id].expected.pixels);
      expect(steps.map((step) => step.decision).slice(0, worked[id].expected[key].length)).toEqual(
        worked[id].expected[key],
      );
    }
    expect((await result('line-midpoint', ends(worked['bresenham-tie']))).pixels).toEqual(
      worked['bresenham-tie'].expected.tie_keeps_minor,
    );
    expect((await result('line-slope', ends(worked['slope-line-2-2']))).pixels).toEqual(
      worked['slope-line-2-2'].expected.pixels,
    );
    for (const example of [worked['dda-example'], worked['dda-exercise']]) {
      for (const [kind, { step, pixels }] of Object.entries(example.expected)) {
        expect(await result('line-dda', { ...ends(example), symmetric: kind === 'symmetric' })).toEqual({
          pixels,
          increment: step,
        });
      }
    }
    const real = await runAlgorithm('line-subpixel', ends(worked['bresenham-real-ends']));
    expect(real.result.pixels).toEqual(worked['bresenham-real-ends'].expected.pixels);
    expectClose(
      real.steps.map((step) => step.error),
      worked['bresenham-real-ends'].expected.error,
    );
  });

  it('circles and ellipses', async () => {
    expect(digest((await result('circle-midpoint', { center: [400, 200], radius: 100 })).pixels)).toBe(
      worked['circle-r100'].expected.sha256,
    );
    expect(digest((await result('ellipse-midpoint', { center: [300, 150], rx: 10, ry: 30 })).pixels)).toBe(
      worked['ellipse-10-30'].expected.sha256,
    );
    const { steps } = await runAlgorithm('circle-bresenham', { radius: 10 });
    expect(steps.map(({ x, y }) => [x, y])).toEqual(worked['circle-two-variants'].expected.best_fit[1]);
  });

  it('the edge table', async () => {
    const { polygon, expected } = worked['edge-table'];
    const { result, steps } = await runAlgorithm('fill-scanline', { polygon });
    expect(result.spans).toEqual(
      Object.entries(expected.spans_inclusive).flatMap(([y, spans]) => spans.map((span) => [Number(y), ...span])),
    );
    expect(Object.fromEntries(steps.map(({ y, active }) => [y, active]))).toEqual(expected.active_edges);
    expect((await runAlgorithm('convexity', { polygon })).result).toMatchObject({ convex: false, area: expected.area });
  });

  it('regions', async () => {
    const { expected } = worked['border-following'];
    const { steps } = await runAlgorithm('border-follow', { grid: ['##.', '#.#'] });
    expect(steps.map(({ k }) => k)).toEqual(expected.k_per_step);
    expect(steps.map(({ cell }) => cell.toReversed())).toEqual(expected.c_per_step);
    for (const [metric, rows] of Object.entries(worked['medial-axis-7x8'].expected)) {
      const { cells } = await result('medial-axis', { grid: Array(7).fill('########'), metric });
      expect(cells).toEqual(rows.flatMap((row, y) => row.flatMap((d, x) => (d ? [[x, y, d]] : []))));
    }
    const grid = ['###.', '###.', '###.', '....'];
    const counts = worked['quadtree-octree'].expected.inner_full_empty;
    expect(Object.values((await result('quadtree', { grid })).counts)).toEqual(counts.quadtree);
    expect(Object.values((await result('octree', { grids: [grid, grid, grid] })).counts)).toEqual(counts.octree);
  });

  it('clipping', async () => {
    const { points, expected } = worked.outcodes;
    expect(points.map((row) => row.map((point) => outcode(point, { xMin: -1, yMin: -1, xMax: 1, yMax: 1 })))).toEqual(
      expected.codes,
    );
    expect(cornerPassed(1, 6, true)).toBe(worked['maillot-tables'].expected.extra_corner_code);
    const { segment, clip, expected: kept } = worked['cyrus-beck-exercise'];
    expectClose((await result('clip-cyrus-beck', { segment, window: clip })).segment, kept.clipped);
    // The example's cube runs from 0 to 1, and ours from -1 to 1.
    const matrix = transposed(worked['camera-to-clip'].expected.matrix);
    const inClip = (point) =>
      matrix
        .map((row) => row.reduce((sum, entry, k) => sum + entry * (point[k] ?? 1), 0))
        .map((value, k, all) => (k < 3 ? 2 * value - all[3] : value));
    const { t, ndc } = await result('clip-homogeneous', {
      segment: worked['homogeneous-clip'].camera_segment.map(inClip),
    });
    expectClose(
      [t, ndc.map((point) => point.map((value) => (value + 1) / 2))],
      Object.values(worked['homogeneous-clip'].expected),
    );
    const squares = {
      polygon: [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ],
      window: { xMin: 1, yMin: 0, xMax: 2, yMax: 1 },
    };
    for (const name of ['clip-weiler-atherton', 'clip-greiner-hormann', 'clip-vatti']) {
      expect((await result(name, squares)).polygons).toEqual([]);
      expect((await result(name, { ...squares, operation: 'union' })).polygons.map(sorted)).toEqual([
        ['0,0', '0,1', '2,0', '2,1'],
      ]);
    }
  });

  it('points, bounds and intersections', async () => {
    const { vertices, points, expected } = worked['normals-test'];
    for (const [i, point] of points.entries())
      expect((await result('point-in-polygon', { polygon: vertices, point, method: 'normals' })).inside).toBe(
        expected.inside[i],
      );
    const { triangle } = worked['angle-counting'];
    const total = async (polygon, point) =>
      (await runAlgorithm('point-in-polygon', { polygon, point, method: 'winding' })).steps.at(-1).total;
    expect([
      await total(triangle, [1, 1]),
      await total(triangle.toReversed(), [1, 1]),
      await total(triangle, [3, 3]),
    ]).toEqual([4, -4, 0]);
    expect((await result('convexity', { polygon: worked['convexity-pentagram'].polygon })).convex).toBe(false);
    const slabs = worked['slabs-and-spheres'];
    const sets = { points: slabs.triangles[0], other: slabs.triangles[1] };
    expect((await result('bounds', sets)).meet).toBe(true);
    const found = await result('bounds', { ...sets, kind: 'slabs', normals: [slabs.normal] });
    expectClose(
      [found.slabs[0], found.other[0]].map(({ min, max }) => [min, max]),
      slabs.expected.slabs,
    );
    expect(found.meet).toBe(false);
    const { P, Q, normal, plane_point: point, expected: met } = worked['line-plane'];
    expectClose(
      (
        await result('intersect', {
          shapes: [
            { type: 'line', from: P, to: Q },
            { type: 'plane', point, normal },
          ],
        })
      ).points,
      [met.point],
    );
    const { A, B, C, D } = worked['line-line-3d'];
    expectClose(
      (
        await result('intersect', {
          shapes: [
            { type: 'line', from: A, to: B },
            { type: 'line', from: C, to: D },
          ],
        })
      ).points,
      [[1, 3, 2]],
    );
    const apart = [worked['collinear-segments'].AB, worked['collinear-segments'].PQ].map(([from, to]) => ({
      type: 'segment',
      from,
      to,
    }));
    expect(await result('intersect', { shapes: apart })).toEqual({ kind: 'none', points: [] });
    const planes = [
      [1, 0, 0],
      [1, 1, 0],
      [1, 1, 1],
    ].map((normal) => ({ type: 'plane', point: [1, 2, 3], normal }));
    expectClose((await result('intersect', { shapes: planes })).points, [[1, 2, 3]]);
  });

  it('ellipse areas', async () => {
    const { p1, p2, expected } = worked['ellipse-sector-segment'];
    for (const [from, to, areas] of [
      [p1, p2, expected.forward],
      [p2, p1, expected.reversed],
    ]) {
      for (const kind of ['sector', 'segment'])
        expectClose((await result(`ellipse-${kind}`, { ellipse: { rx: 4, ry: 2 }, from, to })).area, areas[kind], 1e-8);
    }
    const line = worked['ellipse-line'];
    const cut = await result('ellipse-cut', {
      ellipse: ellipseOf([line.A, line.B, ...line.centre, line.phi]),
      from: line.p1,
      to: line.p2,
    });
    expectClose([cut.area, cut.points], [line.expected.area_right, line.expected.entry, line.expected.exit], 1e-8);
    const { cases, expected: answers } = worked['ellipse-overlap-cases'];
    for (const [i, { e1, e2, case: name }] of cases.entries()) {
      const { area, crossings, points } = await result('ellipse-overlap', { ellipses: [e1, e2].map(ellipseOf) });
      const inOrder = (list) => list.toSorted((a, b) => a[0] + a[1] * 0.3 - b[0] - b[1] * 0.3);
      expectClose([area, inOrder(crossings)], [answers.cases[i].area, inOrder(answers.cases[i].crossings)], 1e-7);
      expect(points.length, name).toBe(Number.parseInt(name, 10) || 0);
    }
  });

  it('cameras, frames and rotations', async () => {
    const views = worked.reconstruction.matrices_4x3.map((matrix, i) => ({
      matrix: transposed(matrix),
      point: worked.reconstruction.image_points[i],
    }));
    expectClose((await result('reconstruct', { views })).point, worked.reconstruction.expected.point, 1e-8);
    const { world_points, image_points, expected } = worked.calibration;
    const camera = await result('calibrate', {
      pairs: world_points.map((world, i) => ({ world, image: image_points[i] })),
    });
    expectClose([transposed(camera.matrix), camera.position], Object.values(expected), 1e-7);
    for (const [i, links] of worked['forward-kinematics'].chains.entries()) {
      expectClose(
        transposed((await result('forward-kinematics', { links })).frames.at(-1)),
        worked['forward-kinematics'].expected.tool_to_base[i],
      );
    }
    for (const { axes, expected } of [worked['slerp-example'], worked['slerp-exercise']]) {
      const { quaternion, matrix } = await result('slerp', {
        from: { axis: axes[0], angle: 60 },
        to: { axis: axes[1], angle: 60 },
        t: 0.5,
      });
      expectClose([quaternion[3], quaternion.slice(0, 3), transposed(matrix)], [expected.q_half, expected.matrix]);
    }
    expectClose((await result('slerp', { from: [0, 0, 0, 1], to: [0, 0, 0, -1], t: 0.3 })).quaternion, [0, 0, 0, 1]);
    for (const [i, [forward, angle, grow]] of worked['turtle-polyspiral'].dist_angle_incr.entries()) {
      const commands = [{ repeat: 100, grow, commands: [{ forward }, { turn: -angle }] }];
      expectClose(
        (await result('turtle', { commands })).position,
        worked['turtle-polyspiral'].expected.end_points[i],
        1e-8,
      );
    }
  });
});
