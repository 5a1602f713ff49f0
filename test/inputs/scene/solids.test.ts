import { describe, expect, it } from 'vitest';
import { createContext } from '../../../src/base/context.js';
import { determinant, transformPoint } from '../../../src/geometry/3d/mat4.js';
import { cross, dot, vec3At } from '../../../src/geometry/3d/vec3.js';
import { inspectModel } from '../../../src/inputs/model/inspect.js';
import { SceneResolver } from '../../../src/inputs/scene/resolve.js';
import { lazyFonts } from '../../../src/render/viewing/world-view.js';
import { dataUri, expectClose, refusal, shoot } from '../../support.js';

const instancesOf = (objects, defs = {}, context = createContext()) =>
  new SceneResolver({ objects, defs }, context, lazyFonts(context)).instances();
const unlit = (color) => ({ color, shading: 'unlit' });
const top = { view: 'top', projection: 'orthographic', height: 4, target: [0, 0, 0] };
const square = (half) => [
  [-half, -half],
  [half, -half],
  [half, half],
  [-half, half],
];
const drilled = {
  type: 'csg',
  operation: 'difference',
  children: [
    { type: 'box', size: 2, material: unlit('red') },
    { type: 'cylinder', radius: 0.5, height: 3, material: unlit('blue') },
  ],
};

/** Positive only if the faces point outwards. */
function signedVolume(instances) {
  let volume = 0;
  for (const { mesh, worldFromMesh } of instances) {
    const corner = (i) => transformPoint(worldFromMesh, vec3At(mesh.positions, mesh.indices?.[i] ?? i));
    for (let i = 0; i < (mesh.indices?.length ?? mesh.positions.length / 3); i += 3)
      volume += (Math.sign(determinant(worldFromMesh)) * dot(corner(i), cross(corner(i + 1), corner(i + 2)))) / 6;
  }
  return volume;
}

describe('solids', () => {
  const ring = Array.from({ length: 48 }, (_, i) => [
    3 * Math.cos((i * Math.PI) / 24),
    0,
    3 * Math.sin((i * Math.PI) / 24),
  ]);
  it.each([
    [{ type: 'box', size: [1, 2, 3], transform: [{ reflect: [1, 2, 3] }, { shear: { xy: 2 } }] }, 6],
    [{ type: 'sphere' }, (4 / 3) * Math.PI],
    [{ type: 'cylinder' }, 2 * Math.PI],
    [{ type: 'cone' }, (2 / 3) * Math.PI],
    [{ type: 'torus', radius: 2, tube: 0.5 }, Math.PI ** 2],
    [{ type: 'extrude', points: square(1).reverse(), holes: [square(0.5)], depth: 2 }, 6],
    [{ type: 'extrude', d: 'M-1 0A1 1 0 0 0 1 0Z' }, Math.PI / 2],
    [
      {
        type: 'revolve',
        points: [
          [0, 1],
          [1, 1],
          [1, 0],
          [0, 0],
        ],
      },
      Math.PI,
    ],
    [
      {
        type: 'revolve',
        points: [
          [1, 0],
          [2, 0],
          [2, 1],
          [1, 1],
        ],
        closed: true,
        angle: 90,
      },
      0.75 * Math.PI,
    ],
    [
      {
        type: 'sweep',
        points: square(0.5),
        path: [
          [0, 0, 0],
          [3, 0, 0],
          [3, 4, 0],
          [3, 4, 2],
        ],
      },
      9,
    ],
    [
      {
        type: 'sweep',
        points: square(0.5),
        path: [
          [0, 0, 0],
          [0, 3, 0],
        ],
        scale: 0,
      },
      1,
    ],
    [{ type: 'sweep', radius: 0.5, path: ring, closed: true }, 1.49 * Math.PI ** 2],
    [
      {
        type: 'voxels',
        cells: [
          [0, 0, 0],
          [1, 0, 0],
          [1, 1, 0],
        ],
        size: 2,
      },
      24,
    ],
    [{ type: 'box', size: [1, 3, 1], transform: [{ twist: 60 }] }, 3],
    [drilled, 8 - Math.PI / 2],
    [
      {
        type: 'csg',
        operation: 'intersection',
        children: [{ type: 'sphere' }, { type: 'box', size: 2, transform: [{ translate: [1, 1, 1] }] }],
      },
      Math.PI / 6,
    ],
    [
      {
        type: 'csg',
        operation: 'union',
        children: [drilled, { type: 'box', size: 2, transform: [{ translate: [2, 0, 0] }] }],
      },
      16 - Math.PI / 2,
    ],
  ])('%j is closed, faces outwards, and has its volume', async (object, volume) => {
    const instances = await instancesOf([object]);
    expectClose(signedVolume(instances) / volume, 1, 0.01);
    expect(inspectModel({ instances, materials: [] }).watertight).toBe(true);
  });

  it('extrudes text with its holes, shows only exposed voxel faces, and stores a module once', async () => {
    expect(
      inspectModel({ instances: await instancesOf([{ type: 'extrude', text: 'B8i' }]), materials: [] }),
    ).toMatchObject({ genus: 4, shells: 4 });
    const [{ mesh }] = await instancesOf([
      {
        type: 'voxels',
        cells: Array.from({ length: 27 }, (_, i) => [i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9)]),
      },
    ]);
    expect(mesh.indices.length / 6).toBe(54);
    const [a, b] = await instancesOf(
      [
        { type: 'use', ref: 'part', material: { color: 'red' } },
        { type: 'use', ref: 'part' },
      ],
      { part: { type: 'extrude', points: square(1) } },
    );
    expect([a.mesh === b.mesh, a.material.color]).toEqual([true, [1, 0, 0, 1]]);
  });

  it('draws a drilled block with its area and both materials', async () => {
    expectClose((await shoot([drilled], { camera: top })).area / 1024, 4 - Math.PI / 4, 0.01);
    expect((await shoot([drilled])).where(([, , blue]) => blue === 255).length).toBeGreaterThan(100);
  });

  it('takes an uploaded model into a csg, and refuses an open mesh', async () => {
    const tetrahedron = {
      type: 'model',
      src: dataUri('OFF\n4 4 0\n0 0 0\n2 0 0\n0 2 0\n0 0 2\n3 0 1 2\n3 0 3 1\n3 0 2 3\n3 1 3 2\n'),
    };
    expectClose(
      signedVolume(
        await instancesOf([
          { type: 'csg', operation: 'intersection', children: [tetrahedron, { type: 'box', size: 2 }] },
        ]),
      ),
      5 / 6,
      1e-5,
    );
    expect(await refusal(shoot([{ ...drilled, children: [{ type: 'box' }, { type: 'plane' }] }]))).toMatchObject({
      status: 400,
      pointer: '/objects/0/children/1',
    });
    const touching = [{ type: 'box' }, { type: 'box', transform: [{ translate: [1, 0, 0] }] }];
    expect((await shoot([{ type: 'csg', operation: 'intersection', children: touching }])).codes).toContain(
      'empty_csg',
    );
  });

  it('caps a section, around its hole', async () => {
    const cut = (cap) => shoot([drilled], { camera: top, sections: [{ normal: [0, 1, 0], cap }] });
    const capped = await cut('lime');
    expectClose([capped.area / 1024, capped.at(40, 40)], [4 - Math.PI / 4, 0, 255, 0, 255], 0.01);
    expect((await cut(false)).area).toBe(0);
  });

  it('colours a height field, covers a concave face and a flat patch', async () => {
    const field = await shoot(
      [
        {
          type: 'heightField',
          heights: [
            [0, 0],
            [1, 1],
          ],
          size: [4, 4],
          colorMap: ['red', 'blue'],
          material: { shading: 'unlit' },
        },
      ],
      { camera: top },
    );
    expect([field.at(64, 0)[0] > 250, field.at(64, 127)[2] > 250]).toEqual([true, true]);
    const arrow = { type: 'mesh', positions: [0, 0, 0, -1, 0, 1, 1, 0, 0, -1, 0, -1], faces: [[1, 2, 3, 0]] };
    const patch = { type: 'bezierPatch', points: Array.from({ length: 16 }, (_, i) => [(i % 4) / 3, 0, (i >> 2) / 3]) };
    expectClose(
      [(await shoot([arrow], { camera: top })).area, (await shoot([patch], { camera: top })).area],
      [1024, 1024],
      3,
    );
  });

  it('points at a bad index, and counts instances against the limit', async () => {
    expect((await refusal(shoot([{ type: 'mesh', positions: [0, 0, 0], indices: [0, 0, 1] }]))).pointer).toBe(
      '/objects/0/indices/2',
    );
    expect(
      (await refusal(shoot(Array(10).fill({ type: 'box' }), {}, {}, { limits: { triangles: 100 } }))).detail,
    ).toMatch(/120 triangles.*RASTERD_MAX_TRIANGLES/);
  });
});

it('refuses a twist that rounding keeps from being followed', async () => {
  const transform = [{ twist: 900, about: [0, 1e15, 0] }, { scale: [1, 0.25, 1] }];
  expect(await refusal(shoot([{ type: 'box', transform }]))).toMatchObject({ status: 422, code: 'limit_exceeded' });
});

describe('outlines and sweeps', () => {
  const moved = (points, dx) => points.map(([x, y]) => [x + dx, y]);
  const along = (...xs) => xs.map((x) => [x, 0, 0]);

  it.each([
    ['reaches past the outline', [moved(square(1), 2)], 14],
    ['lies outside it', [moved(square(1), 9)], 16],
    ['overlaps one that is wound the other way', [square(1), moved(square(1), 0.5).reverse()], 11],
  ])('subtracts a hole that %s', async (_, holes, area) => {
    for (const kind of [{ type: 'extrude' }, { type: 'sweep', path: along(0, 1) }])
      expectClose(signedVolume(await instancesOf([{ ...kind, points: square(2), holes }])), area, 1e-5);
  });

  it('points at holes that leave nothing', async () =>
    expect((await refusal(instancesOf([{ type: 'extrude', points: square(1), holes: [square(2)] }]))).pointer).toBe(
      '/objects/0/holes',
    ));

  it.each([[[0, 4]], [[0, 1, 4]], [[0, 2, 4]], [[0, 0.3, 3.1, 4]]])('meets each scale along %j', async (xs) => {
    // Two frusta, each 2 long, between squares of area 1 and 16.
    const solid = await instancesOf([{ type: 'sweep', points: square(0.5), path: along(...xs), scale: [1, 4, 1] }]);
    expectClose(signedVolume(solid), 2 * (2 / 3) * (1 + 4 + 16), 1e-4);
  });
});

describe('sections', () => {
  it('cap a solid whose other material a second plane takes away', async () => {
    const knob = { type: 'sphere', radius: 0.6, transform: [{ translate: [2, 0, 0] }], material: unlit('blue') };
    const solid = {
      type: 'csg',
      operation: 'union',
      children: [{ type: 'box', size: [4, 2, 2], material: unlit('red') }, knob],
    };
    const sections = [
      { normal: [0, 0, 1], cap: 'lime' },
      { normal: [1, 0, 0], point: [0, 0, 0] },
    ];
    const { codes, area, at } = await shoot([solid], { camera: { ...top, view: 'front' }, sections });
    expect([codes, area, at(32, 64)]).toEqual([[], 64 * 64, [0, 255, 0, 255]]);
  });

  it('warn only of an open surface that is left in the picture', async () => {
    const sheet = {
      type: 'bezierPatch',
      points: Array.from({ length: 16 }, (_, i) => [2 + (i % 4), (i % 4) ** 2, (i >> 2) - 1.4]),
    };
    const codesWith = async (x) =>
      (
        await shoot([{ type: 'box' }, sheet], {
          sections: [{ normal: [0, 0, 1] }, { normal: [1, 0, 0], point: [x, 0, 0] }],
        })
      ).codes;
    expect([await codesWith(1), await codesWith(9)]).toEqual([[], ['open_section']]);
  });

  it('check the colour of a cap that is never drawn', async () => {
    const sections = [{ normal: [0, 0, 1], point: [0, 0, 9], cap: 'nocolour' }];
    expect((await refusal(shoot([{ type: 'box' }], { sections }))).pointer).toBe('/sections/0/cap');
  });
});

it('warns of a texture on a model that has no uvs', async () => {
  const src = dataUri('OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n');
  const { codes } = await shoot([{ type: 'model', src, material: { texture: { checker: ['red', 'blue'] } } }]);
  expect(codes).toEqual(['missing_uvs']);
});
