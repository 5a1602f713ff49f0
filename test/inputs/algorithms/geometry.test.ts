import { describe, expect, it } from 'vitest';
import { runAlgorithm } from '../../../src/index.js';
import { listed } from '../../../src/inputs/algorithms/inputs.js';
import { METHODS } from '../../../src/inputs/algorithms/registry.js';
import { boxOf } from '../../../src/inputs/algorithms/solids/polyhedron.js';
import { randomFrom, refusal, sorted } from '../../support.js';
import { box, column, result } from './support.js';

const { list } = randomFrom(24);
const TETRAHEDRON = { vertices: listed('0 0 0, 1 0 0, 0 1 0, 0 0 1'), faces: listed('0 2 1, 0 1 3, 1 2 3, 0 3 2') };
const ELL = listed('0 0, 2 0, 2 1, 1 1, 1 2, 0 2');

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
