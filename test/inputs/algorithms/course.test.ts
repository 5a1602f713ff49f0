// Worked examples, which are model-labelled, and checks against brute force.
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { withManifold } from '../../../src/geometry/manifold.js';
import { renderAlgorithm, runAlgorithm } from '../../../src/index.js';
import { listed } from '../../../src/inputs/algorithms/inputs.js';
import { signedArea } from '../../../src/inputs/algorithms/plane.js';
import { METHODS } from '../../../src/inputs/algorithms/registry.js';
import { boxOf } from '../../../src/inputs/algorithms/solids/polyhedron.js';
import { draw, expectClose, randomFrom, refusal, sorted } from '../../support.js';
import { result } from './support.js';

const { real, whole, list, pick } = randomFrom(24);
const box = (xMin, yMin, xMax, yMax) => ({ xMin, yMin, xMax, yMax });
const areaOf = (rings) => Math.abs(rings.reduce((sum, ring) => sum + signedArea(ring), 0));
const column = async (name, input, key) => (await runAlgorithm(name, input)).steps.map((row) => row[key]);
const TETRAHEDRON = { vertices: listed('0 0 0, 1 0 0, 0 1 0, 0 0 1'), faces: listed('0 2 1, 0 1 3, 1 2 3, 0 3 2') };
const ELL = listed('0 0, 2 0, 2 1, 1 1, 1 2, 0 2');

describe('clipping', () => {
  it('gives trapezoids by the sweep', async () => {
    const { trapezoids } = await result('clip-vatti', { polygon: listed('0 0, 4 0, 2 4'), window: box(0, 0, 4, 2) });
    expect(trapezoids).toEqual([listed('0 0, 4 0, 3 2, 1 2')]);
  });

  it("sweeps tangled polygons to Clipper2's area", async () => {
    for (let round = 0; round < 40; round++) {
      const [polygon, window] = [0, 1].map(() => list(whole(3, 25), () => [real(0, 100), real(0, 100)]));
      const operation = pick(['intersection', 'union', 'difference']);
      const expected = await withManifold(({ CrossSection }, keep) =>
        keep(
          CrossSection[operation]([polygon, window].map((ring) => keep(new CrossSection([ring], 'EvenOdd')))),
        ).area(),
      );
      const { polygons, trapezoids } = await result('clip-vatti', { polygon, window, operation });
      expectClose([areaOf(polygons), areaOf(trapezoids)], [expected, expected], 1e-2);
    }
  });

  it.each(['vatti', 'weiler-atherton', 'greiner-hormann'])('takes holes, by %s', async (name) => {
    const polygon = [listed('0 0, 6 0, 6 6, 0 6'), listed('2 2, 4 2, 4 4, 2 4')];
    const { polygons } = await result(`clip-${name}`, { polygon, window: box(3, 0, 9, 6) });
    expect([polygons.map((ring) => ring.length), areaOf(polygons)]).toEqual([[8], 16]);
    const { shapes } = await result(`clip-${name}`, { polygon, window: box(1, 1, 9, 9) });
    expect(shapes.map(({ outline, holes }) => [areaOf([outline]), areaOf(holes)])).toEqual([[25, 4]]);
  });

  it('lists where the subject enters and leaves', async () => {
    const { entering, leaving } = await result('clip-weiler-atherton', {
      polygon: listed('0 0, 4 0, 4 2, 0 2'),
      window: box(1, -1, 3, 5),
    });
    expect([entering, leaving]).toEqual([listed('1 0, 3 2'), listed('3 0, 1 2')]);
  });

  it('keeps whole characters or whole strings', async () => {
    const kept = async (mode) => (await result('clip-text', { text: 'HELLO', window: box(5, 0, 42, 10), mode })).text;
    expect([await kept('character'), await kept('string')]).toEqual(['ELL', '']);
  });

  it('gives each line clipper a figure of its own', async () => {
    const names = ['cohen-sutherland', 'liang-barsky', 'nicholl-lee-nicholl', 'cyrus-beck'];
    const { example } = METHODS['clip-liang-barsky'];
    const below = async (name) =>
      sharp((await renderAlgorithm(`clip-${name}`, example)).bytes)
        .extract({ left: 0, top: 80, width: 960, height: 480 })
        .raw()
        .toBuffer();
    expect(new Set((await Promise.all(names.map(below))).map((pixels) => pixels.toString('latin1'))).size).toBe(4);
  });
});

describe('pixels', () => {
  it("has Bresenham's own decisions, and the midpoint method's pixels", async () => {
    expect(await column('circle-bresenham', { radius: 10 }, 'decision')).toEqual([-17, -11, -1, 13, -5, 17, 11, 13]);
    expect(await column('circle-bresenham', { radius: 5, crude: true }, 'y')).toEqual([5, 5, 4, 4, 4]);
    for (let radius = 0; radius < 60; radius++)
      expect(await result('circle-bresenham', { radius })).toEqual(await result('circle-midpoint', { radius }));
  });

  it.each(listed('1 30, 1 8, 2 40, 3 60'))(
    'draws an ellipse of %i by %i as the transpose of its twin',
    async (rx, ry) => {
      const twin = (await result('ellipse-midpoint', { rx: ry, ry: rx })).pixels.map(([x, y]) => [y, x]);
      expect(sorted((await result('ellipse-midpoint', { rx, ry })).pixels)).toEqual(sorted(twin));
    },
  );

  it('shares ink between two rows, or counts subsamples', async () => {
    const { pixels } = await result('line-antialiased', { from: [0, 0], to: [4, 1] });
    expect(pixels.filter(([, y]) => y === 1).map(([, , ink]) => ink)).toEqual([0.25, 0.5, 0.75, 1]);
    const counted = (await result('line-antialiased', { from: [0, 0], to: [-29, 40], samples: 16 })).pixels;
    expectClose(
      counted.reduce((sum, [, , ink]) => sum + ink, 0),
      (Math.hypot(29, 40) * 41) / 40,
      0.1,
    );
  });

  it('convolves as sharp does', async () => {
    const kernel = listed('1 2 1, 2 4 2, 1 2 1');
    expect(
      (await result('convolve', { grid: listed('0 0 0, 0 160 160, 0 160 160'), kernel, divisor: 16 })).grid[1][1],
    ).toBe(90);
    const [grid, uneven] = [list(6, () => list(7, () => whole(0, 255))), listed('1 0 3, 0 2 0, 2 0 0')];
    const theirs = await sharp(Buffer.from(grid.flat()), { raw: { width: 7, height: 6, channels: 1 } })
      .convolve({ width: 3, height: 3, kernel: uneven.flat() })
      .toColourspace('b-w')
      .raw()
      .toBuffer();
    expectClose((await result('convolve', { grid, kernel: uneven, divisor: 8, edge: 'clamp' })).grid, [...theirs], 1);
  });

  it('fills from a quadrilateral', async () => {
    const { pixels } = await result('fill-bilinear', {
      polygon: listed('0 0, 4 0, 4 2, 0 2'),
      top: listed('0 0, 8 0'),
      bottom: listed('2 4, 6 4'),
    });
    expect([pixels.length, pixels.find(({ pixel }) => `${pixel}` === '1,1').uv]).toEqual([15, [2.5, 2]]);
  });

  it('copies a block as if from a spare copy', async () => {
    for (let round = 0; round < 50; round++) {
      const [grid, [x, y, dx, dy]] = [list(5, () => list(5, () => whole(0, 99))), list(4, () => whole(-2, 2))];
      const sourceOf = (i, j) => (i >= x && i < x + 4 && j >= y && j < y + 4 ? (grid[j]?.[i] ?? 0) : 0);
      const copied = await result('bit-blit', {
        grid,
        rectangle: { x, y, width: 4, height: 4 },
        offset: [dx, dy],
        mode: 'xor',
      });
      expect(copied.grid).toEqual(grid.map((row, j) => row.map((value, i) => value ^ sourceOf(i - dx, j - dy))));
    }
  });

  it('cycles a palette, and shows bit planes', async () => {
    const framesOf = async (input) =>
      (await result('palette-animation', { palette: ['red', 'green', 'blue'], ...input })).frames.map(([row]) =>
        row.map((color) => color[0]).join(''),
      );
    expect(await framesOf({ indices: [[0, 1, 2]] })).toEqual(['rgb', 'brg', 'gbr']);
    expect(await framesOf({ indices: [[5]], mode: 'planes' })).toEqual(['g', 'r', 'g']);
    expect(await framesOf({ indices: [[1]], mode: 'swap', tables: [['red', 'white']] })).toEqual(['g', 'w']);
  });

  it('combines trees as their cells combine, and rebuilds a shape from its axis', async () => {
    const noise = () => list(8, () => list(8, () => pick('###.')).join(''));
    for (const metric of ['taxicab', 'max']) {
      const [first, second] = [noise(), noise()];
      const grid = first.map((row, y) => [...row].map((cell, x) => (second[y][x] === '#' ? '#' : cell)).join(''));
      expect((await result('tree-boolean', { first, second, operation: 'union' })).tree).toEqual(
        (await result('quadtree', { grid })).tree,
      );
      const rebuilt = await result('medial-rebuild', {
        cells: (await result('medial-axis', { grid, metric })).cells,
        metric,
      });
      expect(rebuilt.grid).toEqual(grid);
    }
    expect((await result('tree-boolean', { first: [['#.'], ['#.']], second: [['.#']] })).tree).toEqual({
      state: 'empty',
      at: [0, 0, 0],
      size: 2,
    });
  });

  it('takes HSV wherever it takes a colour', async () => {
    for (const background of ['hsv(210, 50%, 80%)', 'hsv(210deg 50% 80% / 100%)'])
      expect((await draw([], { background })).at(0, 0)).toEqual([102, 153, 204, 255]);
  });
});

describe('geometry', () => {
  it('counts angles round a window', async () => {
    const changes = (text) => column('window-surround', { polygon: listed(text), window: box(-1, -1, 1, 1) }, 'change');
    expect([await changes('3 3, -3 3, -3 -3, 3 -3'), await changes('2 2, 5 0, 5 5')]).toEqual([
      [2, 2, 2, 2],
      [-1, 1, 0],
    ]);
    expect(
      (await result('window-surround', { polygon: listed('-9 -2, 2 9, 9 -9'), window: box(-1, -1, 1, 1) })).total,
    ).toBe(-8);
  });

  it('weighs a point, and tests a concave polygon as a fan', async () => {
    expect((await result('barycentric', { polygon: listed('0 0, 4 0, 0 4'), point: [1, 2] })).weights).toEqual([
      0.25, 0.25, 0.5,
    ]);
    const polygon = [...ELL.slice(2), ...ELL.slice(0, 2)];
    for (let i = 0; i < 121; i++) {
      const [x, y] = [(i % 11) / 4 - 0.25, Math.floor(i / 11) / 4 - 0.25];
      expect((await result('barycentric', { polygon, point: [x, y] })).inside).toBe(
        Math.min(x, y) >= 0 && Math.max(x, y) <= 2 && Math.min(x, y) <= 1,
      );
    }
  });

  it('finds points in convex and concave solids', async () => {
    expect(
      (await result('point-in-polyhedron', { ...TETRAHEDRON, points: listed('0.2 0.2 0.2, 0.5 0.5 0.5, 0.5 0.5 0') }))
        .places,
    ).toEqual(['in', 'out', 'on']);
    const vertices = [0, 1].flatMap((z) => ELL.map(([x, y]) => [x, y, z]));
    const faces = [
      [5, 4, 3, 2, 1, 0],
      [6, 7, 8, 9, 10, 11],
      ...ELL.map((_, i) => [i, (i + 1) % 6, ((i + 1) % 6) + 6, i + 6]),
    ];
    const points = listed('0.5 1.5 0.5, 1.5 1.5 0.5, 1.5 1.5 1, 1 1.5 0.5, -1 0.5 0.5');
    expect(await result('point-in-polyhedron', { vertices, faces, points })).toMatchObject({
      method: 'ray',
      places: ['in', 'out', 'out', 'on', 'out'],
    });
  });

  it('classifies a point on both operands', async () => {
    const places = (operation) =>
      column(
        'csg-membership',
        { tree: { operation, children: [box(0, 0, 1, 1), box(1, 0, 2, 1)] }, point: [1, 0.5] },
        'place',
      );
    expect([await places('union'), await places('intersection')]).toEqual([
      ['on', 'on', 'in'],
      ['on', 'on', 'out'],
    ]);
  });

  it('turns a boundary into cells', async () => {
    const { halfPlanes, cells } = await result('boundary-to-csg', { polygon: ELL });
    expect([halfPlanes.length, sorted(cells.map(({ center }) => center))]).toEqual([
      6,
      ['0.5,0.5', '0.5,1.5', '1.5,0.5'],
    ]);
  });

  it('bounds a compound', async () => {
    const children = ['0 0, 3 1', '2 0, 5 1'].map((text) => ({ points: listed(text) }));
    const rangeOf = async (operation) =>
      (await result('bounds', { tree: { operation, children }, normals: [[1, 0]] })).slabs.map(({ min, max }) => [
        min,
        max,
      ]);
    expect([await rangeOf('union'), await rangeOf('intersection')]).toEqual([[[0, 5]], [[2, 3]]]);
  });

  it('walks all nine relations of winged edges', async () => {
    const { edges } = await result('winged-edge', { faces: TETRAHEDRON.faces });
    const named = ({ face, before, after }) => [face, `${edges[before].ends}`, `${edges[after].ends}`];
    expect([named(edges[0].forward), named(edges[0].backward)]).toEqual([
      [1, '0,3', '1,3'],
      [0, '1,2', '0,2'],
    ]);
    const { faces } = boxOf([0, 0, 0], [1, 1, 1]);
    const parts = {
      vertex: list(8, (_, i) => [i]),
      edge: (await result('winged-edge', { faces })).edges.map(({ ends }) => ends),
      face: faces,
    };
    for (const of of Object.keys(parts)) {
      for (const wanted of Object.keys(parts)) {
        const shared = (other) => other.filter((vertex) => parts[of][3].includes(vertex)).length;
        const touches = (other, i) =>
          of !== wanted
            ? shared(other) === Math.min(other.length, parts[of][3].length)
            : i !== 3 && (of === 'vertex' ? [1, 2, 4].includes(i ^ 3) : shared(other) > 0);
        const { neighbours } = await result('winged-edge', { faces, query: { of, index: 3, wanted } });
        expect(sorted(neighbours), `${of} ${wanted}`).toEqual(
          sorted(parts[wanted].flatMap((other, i) => (touches(other, i) ? [i] : []))),
        );
      }
    }
  });

  it('grows a closed tetrahedron by Euler operators, and undoes it', async () => {
    const { moves } = METHODS['euler-operators'].example;
    const undone = [
      { killFace: [3, 2] },
      { killFace: [1, 3] },
      { killVertex: 3 },
      { killFace: [0, 2] },
      { killVertex: 2 },
      { killVertex: 1 },
    ];
    const { steps } = await runAlgorithm('euler-operators', { moves: [...moves, ...undone] });
    expect(steps.map(({ vertices, edges, faces }) => `${vertices}${edges}${faces}`).join(' ')).toBe(
      '211 321 332 442 453 464 453 442 332 321 211 101',
    );
    expect((await result('winged-edge', { faces: steps[5].loops })).edges).toHaveLength(6);
    expect((await refusal(runAlgorithm('euler-operators', { moves: [{ makeFace: [0, 1] }] }))).pointer).toBe(
      '/moves/0',
    );
  });

  it('makes surfaces', async () => {
    const counts = async (faces) =>
      Object.values(
        await result('fractal-surface', {
          vertices: listed('0 0 0, 1 0 0, 0 0 1, 1 0 1').slice(0, faces.length + 2),
          faces,
        }),
      ).map(({ length }) => length);
    expect([await counts(listed('0 1 2')), await counts(listed('0 1 2, 2 1 3'))]).toEqual([
      [6, 7],
      [9, 14],
    ]);
    const points = list(64, (_, i) => [i & 3, (i >> 2) & 3, (i >> 4) + (i === 21 ? 8 : 0)]);
    expect((await result('tricubic', { points })).point).toEqual([1.5, 1.5, 1.921875]);
    const transforms = [0, 1].map((v) => [{ translate: [0, v, 0] }, { scale: 1 - v / 2 }]);
    const { vertices } = await result('generative-surface', { curve: listed('1 0 0, 0 0 1'), transforms, segments: 2 });
    expect(vertices).toEqual(listed('1 0 0, 0 0 1, 0.75 0.5 0, 0 0.5 0.75, 0.5 1 0, 0 1 0.5'));
  });
});

describe('motion', () => {
  it('folds a turtle over the edges of a cube', async () => {
    const { polyline, heading } = await result('turtle-on-cube', {
      start: [0.5, 0.25, 1],
      heading: [0.8, 0.6, 0],
      commands: [{ forward: 1 }],
    });
    expectClose([polyline, heading], [listed('0.5 0.25 1, 1 0.625 1, 1 0.85 0.7'), [0, 0.6, -0.8]]);
    const walk = (way) => result('turtle-on-cube', { start: [0.5, 0.5, 1], heading: way, commands: [{ forward: 4 }] });
    expectClose((await walk([1, 0, 0])).position, [0.5, 0.5, 1]);
    expect((await walk([1, 1, 0])).stoppedAtCorner).toBe(true);
  });

  it('follows a field, a grammar and a path', async () => {
    const { polyline } = await result('integral-curve', {
      field: { x: [0, 0, -1], y: [0, 1] },
      start: [1, 0],
      step: 0.5,
      count: 3,
    });
    expect(polyline).toEqual(listed('1 0, 1 0.5, 0.75 1, 0.25 1.375'));
    const { segments } = await result('l-system', { axiom: 'F', rules: { F: 'F[+F]F' }, depth: 2 });
    expect([segments.length, segments[8][1]]).toEqual([9, [0, 4]]);
    const { poses } = await result('follow-path', { path: listed('0 0, 2 0, 2 2'), speed: 1 });
    expectClose(
      poses.slice(1, 4).map(({ position, heading }) => [position, heading]),
      listed('1 0 0, 2 0 45, 2 1 90'),
    );
  });

  it('plays billiards, and no ball ever overlaps another or a cushion', async () => {
    const { events } = await result('billiards', {
      table: box(0, 0, 10, 4),
      balls: [[2, 2]],
      shot: [6, 0],
      deceleration: 1.5,
    });
    expectClose(
      events.map(({ time, position }) => [time, position[0]]),
      [
        [1.418, 9],
        [4, 4],
      ],
      1e-3,
    );
    const split = await result('billiards', {
      table: box(-99, -99, 99, 99),
      balls: listed('0 0, 5 1, 5 -1'),
      shot: [6, 0],
      deceleration: 1,
    });
    const way = (36 - 2 * (5 - Math.sqrt(3))) / 8;
    expectClose(
      split.resting,
      [[5 - Math.sqrt(3), 0], ...[1, -1].map((side) => [5 + (way * Math.sqrt(3)) / 2, side * (1 + way / 2)])],
      1e-4,
    );
    for (let round = 0; round < 30; round++) {
      const balls = list(8, (_, i) => [2 + (i % 4) * 3 + real(0, 1), 2 + (i >> 2) * 3 + real(0, 1)]);
      const { frames } = await result('billiards', {
        table: box(0, 0, 14, 8),
        balls,
        shot: [real(-20, 20), real(-20, 20)],
        deceleration: 1,
      });
      const gaps = frames.flatMap(({ balls: now }) =>
        now.flatMap(([x, y], i) => [
          x - 1,
          13 - x,
          y - 1,
          7 - y,
          ...now.slice(0, i).map(([u, v]) => Math.hypot(x - u, y - v) - 2),
        ]),
      );
      expect(Math.min(...gaps)).toBeGreaterThan(-0.02);
    }
  });

  it.each(['billiards', 'follow-path', 'palette-animation'])('moves the figure of %s', async (name) => {
    const { bytes } = await renderAlgorithm(name, METHODS[name].example, { format: 'gif', scale: 0.15 });
    const frame = (page) => sharp(bytes, { page }).raw().toBuffer();
    expect((await frame(0)).equals(await frame(3))).toBe(false);
  });
});

describe('visibility', () => {
  it("hides by Roberts' method what a line of sight finds hidden", async () => {
    const bodies = [boxOf([-1, -1, -1], [1, 1, 1])];
    const visible = async (edge, eye) => (await result('roberts', { bodies, edges: [edge], eye })).edges[0].visible;
    expectClose(await visible(listed('-6 0 -5, 6 0 -5'), [0, 0, 5]), [
      [0, 7 / 24],
      [17 / 24, 1],
    ]);
    expect(
      (await result('roberts', { bodies, eye: [3, 4, 5] })).edges.filter((edge) => edge.visible.length),
    ).toHaveLength(9);
    for (let round = 0; round < 100; round++) {
      const [[a, b], eye, t] = [
        list(2, () => list(3, () => real(-2.5, 2.5))),
        [real(-3, 3), real(-3, 3), 3],
        real(0, 1),
      ];
      const point = a.map((value, k) => value + (b[k] - value) * t);
      const slabs = point.map((value, k) =>
        [-1, 1].map((side) => (side - value) / (eye[k] - value)).sort((p, q) => p - q),
      );
      const isHidden = Math.max(0, ...slabs.map(([low]) => low)) < Math.min(1, ...slabs.map(([, high]) => high));
      expect((await visible([a, b], eye)).some(([start, end]) => t >= start && t <= end)).toBe(!isHidden);
    }
  });

  it.each(['z-buffer', 'painter', 'bsp', 'warnock'])(
    'shows the nearest triangle at each pixel, by %s',
    async (name) => {
      for (let round = 0; round < 10; round++) {
        const polygons = list(5, () => list(3, () => [whole(0, 16) + 0.25, whole(0, 16) + 0.125, real(0, 9)]));
        const nearestAt = (x, y) => {
          const depths = polygons.map((corners) => {
            const weights = corners.map(
              (_, i) => signedArea(corners.with(i, [x + 0.5, y + 0.5])) / signedArea(corners),
            );
            return weights.includes(0)
              ? Number.NaN
              : weights.every((weight) => weight > 0)
                ? weights.reduce((sum, weight, i) => sum + weight * corners[i][2], 0)
                : -1;
          });
          return depths.includes(Number.NaN)
            ? undefined
            : Math.max(...depths) < 0
              ? null
              : depths.indexOf(Math.max(...depths));
        };
        const { shown } = await result(name, { polygons });
        expect(
          shown.flatMap((row, y) => row.filter((index, x) => ![index, undefined].includes(nearestAt(x, y)))),
        ).toEqual([]);
      }
    },
  );

  it('hides a row behind the side of those before it', async () => {
    const { polylines } = await result('floating-horizon', { heights: listed('0 0 0, 1 1 1, 0.5 0.5 0.5'), rise: 0 });
    expectClose(polylines[2][0][0], 2.1875);
  });
});
