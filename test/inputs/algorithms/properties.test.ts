// Small whole coordinates, so that shared vertices, shared edges and touching are common.
import { describe, expect, it } from 'vitest';
import { Warnings } from '../../../src/base/warnings.js';
import { Steps } from '../../../src/inputs/algorithms/method.js';
import { METHODS } from '../../../src/inputs/algorithms/registry.js';
import { expectClose, randomFrom, sorted } from '../../support.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 400);
const run = (name, input) => METHODS[name].run(input, new Steps(new Warnings()));
const cross = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
const edges = (polygon) => polygon.map((a, i) => [a, polygon[(i + 1) % polygon.length]]);
function windingAt(polygons, p) {
  let winding = 0;
  for (const polygon of polygons)
    for (let i = 0; i < polygon.length; i++) {
      const a = polygon[i];
      const b = polygon[(i + 1) % polygon.length];
      if (a[1] <= p[1] && b[1] > p[1] && cross(a, b, p) > 0) winding++;
      if (b[1] <= p[1] && a[1] > p[1] && cross(a, b, p) < 0) winding--;
    }
  return winding;
}
const areaOf = (polygon) => edges(polygon).reduce((sum, [a, b]) => sum + cross([0, 0], a, b) / 2, 0);
/** Off every line through two small whole points. */
const PROBES = Array.from({ length: 400 }, (_, i) => [
  (i % 20) * 0.41237 - 1.0071,
  Math.floor(i / 20) * 0.40913 - 1.0133,
]);

function property(name, check) {
  it(name, async () => {
    for (let seed = 1; seed <= RUNS; seed++) {
      const random = randomFrom(seed);
      const point = () => [random.whole(0, 6), random.whole(0, 6)];
      const [x, y] = [random.whole(1, 3), random.whole(1, 3)];
      const shapes = {
        point,
        polygon: () => random.list(random.whole(3, 7), point),
        window: { xMin: x, yMin: y, xMax: x + random.whole(1, 3), yMax: y + random.whole(1, 3) },
      };
      await (async () => check({ ...random, ...shapes }))().catch((error) => {
        error.message = `seed ${seed}: ${error.message}`;
        throw error;
      });
    }
  }, 300_000);
}

const isIn = ({ xMin, yMin, xMax, yMax }, [x, y]) => x >= xMin && x <= xMax && y >= yMin && y <= yMax;

describe('families agree with each other and with brute force', () => {
  property('lines', ({ whole }) => {
    const [from, to] = [0, 1].map(() => [whole(-9, 9), whole(-9, 9)]);
    const longest = Math.max(Math.abs(to[0] - from[0]), Math.abs(to[1] - from[1]));
    const { pixels } = run('line-bresenham', { from, to });
    expect(run('line-double-step', { from, to }).pixels).toEqual(pixels);
    expect(run('line-bresenham', { from: to, to: from }).pixels).toEqual(pixels.toReversed());
    for (const name of ['line-bresenham', 'line-slope', 'line-dda']) {
      const found = run(name, { from, to }).pixels;
      expectClose([found.length, found[0], found.at(-1)], [longest + 1, from, to]);
      expect(found.every((pixel) => Math.abs(cross(from, to, pixel)) <= longest / 2)).toBe(true);
    }
  });

  property('circles and ellipses', ({ whole }) => {
    const [radius, ry] = [whole(0, 30), whole(0, 30)];
    for (const name of ['circle-cartesian', 'circle-polar', 'circle-dda', 'circle-midpoint', 'circle-bresenham']) {
      const { pixels } = run(name, { radius });
      expect(sorted(pixels).length).toBe(pixels.length);
      expect(pixels.every((pixel) => Math.abs(Math.hypot(...pixel) - radius) < 1)).toBe(true);
    }
    const { pixels } = run('ellipse-midpoint', { rx: radius, ry });
    expect(sorted(pixels)).toEqual(
      expect.arrayContaining(
        sorted([
          [radius, 0],
          [-radius, 0],
          [0, ry],
          [0, -ry],
        ]),
      ),
    );
    expect(
      pixels.every(
        ([x, y], i) => Math.max(Math.abs(x - pixels.at(i - 1)[0]), Math.abs(y - pixels.at(i - 1)[1])) <= 1,
      ) ||
        radius < 6 ||
        ry < 6,
    ).toBe(true);
    if (radius < 3) return;
    const traced = run('conic-trace', {
      coefficients: [1, 0, 1, 0, 0, -radius * radius],
      start: [radius, 0],
      window: { xMin: -40, yMin: -40, xMax: 40, yMax: 40 },
    });
    expect(traced.closed && traced.pixels.every((pixel) => Math.abs(Math.hypot(...pixel) - radius) < 0.71)).toBe(true);
  });

  property('seed fills and components', ({ list, whole, pick }) => {
    const grid = list(7, () => list(9, () => pick('..#')).join(''));
    const [seed, connectivity] = [[whole(0, 8), whole(0, 6)], pick([4, 8])];
    const value = grid[seed[1]][seed[0]];
    const reached = new Set([`${seed}`]);
    for (const key of reached) {
      const [x, y] = key.split(',').map(Number);
      for (const dx of [-1, 0, 1])
        for (const dy of [-1, 0, 1])
          if ((connectivity === 8 || !dx || !dy) && grid[y + dy]?.[x + dx] === value)
            reached.add(`${[x + dx, y + dy]}`);
    }
    for (const name of ['fill-flood', 'fill-smith', 'fill-fishkin', ...(value === '.' ? ['fill-boundary'] : [])]) {
      expect(run(name, { grid, seed, connectivity }).pixels.map(String).sort(), name).toEqual([...reached].sort());
    }
    const { labels } = run('components', { grid, connectivity });
    if (value === '#')
      expect(labels.flat().filter((label) => label === labels[seed[1]][seed[0]]).length).toBe(reached.size);
    expect(run('border-follow', { grid }).pixels.every(([x, y]) => grid[y][x] === '#')).toBe(true);
  });

  property('scan-line fill and point in polygon', ({ polygon: make, point: anyPoint }) => {
    const [polygon, point] = [make(), anyPoint()];
    const filled = run('fill-scanline', { polygon }).spans.flatMap(([y, first, last]) =>
      Array.from({ length: last - first + 1 }, (_, i) => [first + i, y]),
    );
    const lattice = Array.from({ length: 49 }, (_, i) => [i % 7, Math.floor(i / 7)]);
    expect(sorted(filled)).toEqual(sorted(lattice.filter(([x, y]) => windingAt([polygon], [x + 1e-4, y + 1e-8]) % 2)));
    const { inside, onBoundary } = run('point-in-polygon', { polygon, point });
    expect(inside).toBe(onBoundary || windingAt([polygon], point) % 2 !== 0);
    expect(run('point-in-polygon', { polygon, point, method: 'winding' }).inside).toBe(
      onBoundary || windingAt([polygon], point) !== 0,
    );
    if (run('convexity', { polygon }).convex)
      for (const method of ['normals', 'wedges'])
        expect(run('point-in-polygon', { polygon, point, method }).inside).toBe(inside);
  });

  property('segment clipping', ({ point, window }) => {
    const segment = [point(), point()];
    // Every crossing is at a multiple of a sixtieth.
    const inside = Array.from({ length: 61 }, (_, i) =>
      [0, 1].map((k) => (segment[0][k] * (60 - i) + segment[1][k] * i) / 60),
    ).filter((p) => isIn(window, p));
    for (const name of ['cohen-sutherland', 'liang-barsky', 'nicholl-lee-nicholl', 'cyrus-beck']) {
      expectClose(run(`clip-${name}`, { segment, window }).segment, inside.length ? [inside[0], inside.at(-1)] : null);
    }
  });

  property('polygon clipping to a rectangle', ({ polygon: make, window }) => {
    const polygon = make();
    for (const name of ['sutherland-hodgman', 'liang-barsky-polygon', 'maillot']) {
      const { polygons } = run(`clip-${name}`, { polygon, window });
      expect(
        PROBES.filter((p) => windingAt(polygons, p) !== (isIn(window, p) ? windingAt([polygon], p) : 0)),
        name,
      ).toEqual([]);
    }
  });

  property('polygon Booleans', async ({ polygon: make, pick, whole }) => {
    const star = () =>
      make().toSorted((a, b) => Math.atan2(a[1] - 3.1, a[0] - 2.9) - Math.atan2(b[1] - 3.1, b[0] - 2.9));
    const ring = () => pick([make, star, star, () => star().reverse()])();
    const frame = () => [JSON.parse('[[-1,-1],[7,-1],[7,7],[-1,7]]'), ring()];
    const [polygon, window] = [0, 1].map(() => pick([() => [ring()], () => [ring()], () => [ring(), ring()], frame])());
    const operation = ['intersection', 'union', 'difference', 'xor'][whole(0, 3)];
    const holds = (p) => {
      const [a, b] = [polygon, window].map((points) => windingAt(points, p) % 2 !== 0);
      return { intersection: a && b, union: a || b, difference: a && !b, xor: a !== b }[operation];
    };
    const sense = areaOf(polygon[0]) < 0 ? -1 : 1;
    for (const name of ['greiner-hormann', 'vatti', 'weiler-atherton']) {
      const answer = await (async () => run(`clip-${name}`, { polygon, window, operation }))().catch((error) => {
        if (name !== 'weiler-atherton' || error.status !== 400) throw error;
      });
      const whole = answer?.shapes.flatMap(({ outline, holes }) => [outline, ...holes]);
      for (const rings of answer ? [answer.polygons, whole] : [])
        expect(
          PROBES.filter((p) => windingAt(rings, p) !== sense * holds(p)),
          name,
        ).toEqual([]);
      if (answer?.trapezoids)
        expect(PROBES.filter((p) => windingAt(answer.trapezoids, p) !== Number(holds(p)))).toEqual([]);
    }
  });

  property('distances', ({ point, pick, whole }) => {
    const shape = () =>
      pick([
        () => ({ type: 'segment', from: point(), to: point() }),
        () => ({ type: 'circle', center: point(), radius: whole(0, 4) }),
      ])();
    const shapes = [shape(), shape()];
    const [a, b] = shapes.map(({ from, to, center, radius }) =>
      Array.from({ length: 121 }, (_, i) =>
        from
          ? from.map((v, k) => v + ((to[k] - v) * i) / 120)
          : [center[0] + radius * Math.cos((i * Math.PI) / 60), center[1] + radius * Math.sin((i * Math.PI) / 60)],
      ),
    );
    const sampled = Math.min(
      ...a.map((p) => Math.min(...b.map((q) => Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2)))),
    );
    const { distance } = run('distance', { shapes });
    expect(distance <= sampled + 1e-9 && distance > sampled - 0.22).toBe(true);
    expect(run('intersect', { shapes }).kind === 'none').toBe(distance > 1e-9);
  });

  property('smallest spheres', ({ polygon }) => {
    const points = polygon();
    const { center, radius } = run('bounds', { points, kind: 'sphere' }).sphere;
    const reach = ([x, y]) => Math.max(...points.map((p) => Math.hypot(p[0] - x, p[1] - y)));
    expectClose(reach(center), radius);
    for (let turn = 0; turn < 6.3; turn += 0.2)
      expect(reach([center[0] + 1e-3 * Math.cos(turn), center[1] + 1e-3 * Math.sin(turn)])).toBeGreaterThan(
        radius - 1e-9,
      );
  });

  property('ellipse overlap', ({ whole, pick }) => {
    const ellipses = [0, 1].map(() => ({
      cx: whole(0, 3),
      cy: whole(0, 2),
      rx: whole(1, 3),
      ry: whole(1, 3),
      rotation: pick([0, 0, 90, 45, 30]),
    }));
    const [polygon, window] = ellipses.map(({ cx, cy, rx, ry, rotation }) =>
      Array.from({ length: 100 }, (_, i) => {
        const [u, v, turn] = [
          rx * Math.cos((i * Math.PI) / 50),
          ry * Math.sin((i * Math.PI) / 50),
          (rotation * Math.PI) / 180,
        ];
        return [cx + u * Math.cos(turn) - v * Math.sin(turn), cy + u * Math.sin(turn) + v * Math.cos(turn)];
      }),
    );
    const [shared = []] = run('clip-sutherland-hodgman', { polygon, window }).polygons;
    expectClose(run('ellipse-overlap', { ellipses }).area, areaOf(shared), 0.025);
  });
});
