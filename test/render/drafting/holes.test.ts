import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createContext } from '../../../src/base/context.js';
import { inspectModel, renderModel } from '../../../src/index.js';
import { SceneResolver } from '../../../src/inputs/scene/resolve.js';
import { trianglesOf } from '../../../src/render/drafting/features/parts.js';
import { lazyFonts } from '../../../src/render/viewing/world-view.js';
import { csg, cylinder, entitiesOf, PLATE, revolved } from './parts.js';

/** As a text STL with few decimals, which has lost all that the scene knew of its shapes. */
async function factsOf(object, decimals = 4) {
  const context = createContext();
  const instances = await new SceneResolver({ objects: [object] }, context, lazyFonts(context)).instances();
  const facets = instances
    .flatMap((instance) => [...trianglesOf(instance)])
    .map((corners) => {
      const vertices = corners.map((corner) => `vertex ${corner.map((value) => value.toFixed(decimals)).join(' ')}\n`);
      return `facet normal 0 0 0\nouter loop\n${vertices.join('')}endloop\nendfacet\n`;
    });
  return inspectModel(Buffer.from(`solid part\n${facets.join('')}endsolid part\n`));
}

const near = (value) => expect.closeTo(value, 2);
const drilled = (...tools) => csg('difference', { type: 'box', size: [60, 30, 40] }, ...tools);

it('gives the size of a part, and the diameter, depth and place of each hole', async () => {
  const { size, holes } = await factsOf(PLATE);
  expect(size).toEqual([120, 10, 80]);
  const plain = { direction: [0, -1, 0], counterbores: [], countersinks: [] };
  expect(holes).toEqual([
    { ...plain, diameter: near(5), depth: 6, through: false, position: [90, 10, -55].map(near) },
    {
      ...plain,
      diameter: near(6.6),
      depth: 10,
      through: true,
      position: [25, 10, -30].map(near),
      countersinks: [{ diameter: near(12.6), angle: 90, farSide: false }],
    },
  ]);
});

it('enters a hole from its counterbore, and measures that from its own face', async () => {
  const { holes } = await factsOf(
    drilled(
      revolved([
        [0, -16],
        [7, -16],
        [7, -9],
        [4, -9],
        [4, 16],
        [0, 16],
      ]),
    ),
  );
  expect(holes).toMatchObject([
    { diameter: near(8), depth: 30, direction: [0, 1, 0], counterbores: [{ diameter: near(14), depth: 6 }] },
  ]);
});

it('finds holes in a file that has only two decimals', async () => {
  const { holes } = await factsOf(PLATE, 2);
  expect(holes.map(({ diameter, depth }) => [diameter.toFixed(1), depth])).toEqual([
    ['5.0', 6],
    ['6.6', 10],
  ]);
});

it('follows a hole through a bore that crosses it, even one of its own size', async () => {
  const along = cylinder(16, 80, [0, 0, 0], { segments: 40, transform: [{ rotate: 90, axis: 'z' }] });
  const { holes } = await factsOf(drilled(along, cylinder(6, 80, [-15, 0, 0]), cylinder(16, 80, [15, 0, 0])));
  expect(
    holes.map(({ diameter, depth, through }) => [diameter, depth, through]).sort((a, b) => a[1] - b[1] || a[0] - b[0]),
  ).toEqual([
    [near(6), 30, true],
    [near(16), 30, true],
    [near(16), 60, true],
  ]);
});

it.each([
  ['a hexagon', drilled(cylinder(10, 80, [0, 0, 0], { segments: 6 }))],
  ['a notch', drilled(cylinder(10, 80, [30, 0, 0]))],
  ['a sealed void', drilled(cylinder(10, 10))],
  [
    'a ring-shaped groove',
    drilled(
      revolved([
        [6, 10],
        [9, 10],
        [9, 16],
        [6, 16],
        [6, 10],
      ]),
    ),
  ],
  ['a torus', { type: 'torus', segments: 24 }],
])('does not take %s for a hole', async (_, object) => expect((await factsOf(object)).holes).toEqual([]));

describe.runIf(process.env.CORPUS_DIR)('real files', () => {
  const read = (name) => readFileSync(join(process.env.CORPUS_DIR, name));

  it.each([
    ['step/sg1-c5-214.stp', 1, 0.01],
    ['formats/featuretype.STEP', 9, 0.001],
  ])('%s is drawn with the radii that it states, and no others', async (name, count, lastDigit) => {
    const file = read(name);
    const stated = [...`${file}`.matchAll(/CYLINDRICAL_SURFACE\s*\([^)]*,\s*([\d.E+-]+)\s*\)/g)].map(([, radius]) =>
      Number(radius),
    );
    const texts = entitiesOf((await renderModel(file, { sheet: 'A3', format: 'dxf' })).bytes)
      .map((entity) => entity[1])
      .join('\n');
    const given = [...texts.matchAll(/(%%c|\bR)([\d.]+)/g)].map(
      ([, sign, value]) => Number(value) / (sign === 'R' ? 1 : 2),
    );
    const missingFrom = (list) => (radius) => !list.some((other) => Math.abs(other - radius) <= lastDigit * 0.51);
    expect([stated.filter(missingFrom(given)), given.filter(missingFrom(stated))]).toEqual([[], []]);
    expect((await inspectModel(file)).holes.length).toBe(count);
  });

  it('finds the same holes in an STL as in the STEP file of its part', async () => {
    const [mesh, cad] = [
      await inspectModel(read('models/stl/featuretype.STL')),
      await inspectModel(read('formats/featuretype.STEP')),
    ];
    const summaryOf = ({ holes }) =>
      holes.map((hole) =>
        [hole.diameter, hole.depth, ...hole.counterbores.map(({ depth }) => depth)]
          .map((value) => value.toFixed(3))
          .join(),
      );
    expect(summaryOf(mesh)).toEqual(summaryOf(cad));
  });
});
