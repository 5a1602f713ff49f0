import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { renderScene } from '../../../src/index.js';
import { expectClose, meanDifference, pixelsOf, randomFrom, refusal, shoot } from '../../support.js';

const unlit = (color, more = {}) => ({ color, shading: 'unlit', doubleSided: true, ...more });
const front = { position: [0, 0, 5], target: [0, 0, 0], projection: 'orthographic', height: 4 };
const wall = (color, z, more = {}, x = 0) => ({
  type: 'plane',
  size: 2,
  material: unlit(color, more),
  transform: [{ translate: [x, 0, z] }, { rotate: 90, axis: 'x' }],
});

function tangle(seed, count) {
  const { list, real, whole } = randomFrom(seed);
  return list(count, () => ({
    type: 'mesh',
    positions: list(9, () => real(-1, 1)),
    material: unlit(`rgb(${list(3, () => whole(0, 255))})`),
  }));
}

/** Three bars, each over the next at one end. */
const cycle = ['red', 'lime', 'blue'].map((color, i) => ({
  type: 'mesh',
  positions: [-1.2, -0.7, -0.3, 1.2, -0.7, 0.3, 1.2, -0.3, 0.3, -1.2, -0.3, -0.3],
  faces: [[0, 1, 2, 3]],
  material: unlit(color),
  transform: [{ rotate: i * 120, axis: 'z' }],
}));

describe.each(['scanline', 'painter', 'bsp', 'warnock', 'raytrace'])('%s', (visibility) => {
  it.each([
    ['a cyclic overlap', cycle, { camera: front }],
    ['few crossing triangles', tangle(1, 12), {}],
    ['many crossing triangles', tangle(2, 60), {}],
    ['triangles all round the eye', tangle(3, 20), { camera: { position: [0, 0, 0.3], target: [0, 0, -1], fov: 100 } }],
    [
      'solids at four samples',
      [
        { type: 'torus', material: unlit('red') },
        { type: 'sphere', radius: 0.9, material: unlit('blue') },
      ],
      { samples: 4 },
    ],
  ])(
    'agrees with the z-buffer on %s',
    async (_, objects, more) => {
      const [ours, reference] = [
        await shoot(objects, { samples: 1, ...more, visibility }),
        await shoot(objects, { samples: 1, ...more }),
      ];
      const differing = ours.where(() => true).filter(([x, y]) => `${ours.at(x, y)}` !== `${reference.at(x, y)}`);
      expect(differing.length / 128 ** 2).toBeLessThan(0.002);
      expect(reference.area).toBeGreaterThan(2000);
    },
    30_000,
  );

  it('refuses more triangles than it can take', async () => {
    expect((await refusal(shoot(Array(1000).fill({ type: 'sphere', segments: 80 }), { visibility }))).detail).toContain(
      `${visibility} method`,
    );
  });
});

describe('the ray tracer', () => {
  it('mirrors what is behind the eye', async () => {
    const { at } = await shoot([wall('black', 0, { reflectivity: 1 }), wall('red', 9, {}, 1)], {
      camera: { ...front, near: 1 },
      visibility: 'raytrace',
      background: 'blue',
    });
    expect([at(80, 64), at(48, 64)]).toEqual([
      [255, 0, 0, 255],
      [0, 0, 255, 255],
    ]);
  });

  it("shifts what is seen through a slab by Snell's law", async () => {
    const slab = {
      type: 'box',
      size: [9, 9, 1],
      transform: [{ rotate: 45 }],
      material: { color: 'white', transmission: 1, ior: 1.5 },
    };
    const { where } = await shoot([slab, wall('red', -8, {}, 1)], {
      camera: front,
      visibility: 'raytrace',
      background: 'black',
      lights: [],
    });
    const bent = Math.asin(Math.SQRT1_2 / 1.5);
    expectClose(
      Math.min(...where(([red]) => red > 200).map(([x]) => x)),
      64 + (32 * Math.sin(Math.PI / 4 - bent)) / Math.cos(bent),
      1,
    );
  });

  it('dims a shadow by what lets light through', async () => {
    const floor = { ...wall('white', 0), material: { color: 'white', shading: 'phong', roughness: 1 } };
    const shade = async (opacity) =>
      (
        await shoot([floor, wall('black', 3, { opacity }, 3)], {
          camera: front,
          visibility: 'raytrace',
          lights: [{ type: 'directional', direction: [-1, 0, -1], intensity: Math.SQRT2 }],
        })
      ).at(64, 64)[0];
    expectClose([await shade(1), await shade(0.5)], [0, 188], 1);
  });
});

describe('line styles', () => {
  const svgOf = async (objects, more) =>
    (
      await renderScene({ width: 128, height: 128, objects, style: 'hidden-line', ...more }, { format: 'svg' })
    ).bytes.toString();
  const pathsOf = (svg, role) =>
    (new RegExp(`class="${role}"[^>]* d="M([^"]*)"`).exec(svg)?.[1].split('M') ?? []).map((d) =>
      [...d.replace('Z', `L${d.split('L')[0]}`).split('L')].map((p) => p.split(' ').map(Number)),
    );
  const lengthOf = (svg, role = 'visible') =>
    pathsOf(svg, role)
      .flatMap((line) => line.slice(1).map((p, i) => Math.hypot(p[0] - line[i][0], p[1] - line[i][1])))
      .reduce((a, b) => a + b, 0);

  it('shows nine edges of a cube, hides three, and draws no diagonal', async () => {
    const camera = { view: 'isometric', height: 2 };
    const svg = await svgOf([{ type: 'box' }], { camera, hiddenEdges: 'dashed' });
    const all = await svgOf([{ type: 'box' }], { camera, style: 'wireframe' });
    expectClose(
      [lengthOf(svg), lengthOf(svg, 'hidden'), lengthOf(all)].map((length) => length / (64 * Math.sqrt(2 / 3))),
      [9, 3, 12],
      0.01,
    );
  });

  it('splits an edge where it passes behind a face', async () => {
    const svg = await svgOf(
      [wall('red', 0), wall('red', 1, {}, 1)].map((part, i) => ({
        ...part,
        transform: [{ translate: [0, i, 0] }, ...part.transform],
      })),
      { camera: { ...front, height: 8 } },
    );
    expectClose(lengthOf(svg) / 16, 14, 0.01);
  });

  it('draws a ball as one closed outline, and no seam between materials', async () => {
    const svg = await svgOf([{ type: 'sphere', transform: [{ rotate: 23, axis: [1, 2, 3] }] }], { camera: front });
    expectClose(lengthOf(svg) / (64 * Math.PI), 1, 0.03);
    const halves = ['red', 'blue'].map((color, i) => ({
      type: 'box',
      material: { color },
      transform: [{ translate: [i - 0.5, 0, 0] }],
    }));
    const joined = await svgOf([{ type: 'csg', operation: 'union', children: halves }], { camera: front });
    expectClose([lengthOf(joined), pathsOf(joined, 'visible').length], [192, 1], 0.01);
  });

  it('gives an SVG that agrees with the PNG, and keeps text as text', async () => {
    const objects = [{ type: 'torus' }, { type: 'box', size: [0.5, 2, 3] }];
    const [png, svg] = [
      await shoot(objects, { style: 'hidden-line', background: 'white' }),
      await svgOf(objects, { background: 'white' }),
    ];
    expect(meanDifference(png.data, (await pixelsOf(Buffer.from(svg))).data)).toBeLessThan(0.5);
    const labelled = await svgOf(objects, { labels: [{ position: [0, 0, 0], text: '<script>&"\u0001' }] });
    expect([labelled.includes('<script'), (await sharp(Buffer.from(labelled)).metadata()).width]).toEqual([false, 128]);
  });

  it('lays out a sheet at one scale, with dimensions', async () => {
    const svg = await svgOf([{ type: 'box', size: [40, 10, 25] }], { views: 'sheet', width: 600, height: 600 });
    expect([...svg.matchAll(/>([^<>\n]+)<\/text/g)].map(([, text]) => text)).toEqual([
      'TOP',
      'ISOMETRIC',
      'FRONT',
      '40',
      '10',
      'RIGHT',
      '25',
    ]);
    const [above, , ahead, beside] = svg
      .split('\n')
      .filter((line) => line.includes('"visible"'))
      .map((line) => lengthOf(line));
    expectClose([ahead / above, beside / above], [50 / 65, 35 / 65], 0.001);
  });
});

describe('animation', () => {
  const cellsOf = async (image, count) =>
    Promise.all(
      Array.from({ length: count }, async (_, i) =>
        pixelsOf(
          await sharp(image.bytes)
            .extract({ left: 0, top: i * 128, width: 128, height: 128 })
            .toBuffer(),
        ),
      ),
    );

  it('turns a full circle with one framing', async () => {
    const cells = await cellsOf(
      await shoot(
        [{ type: 'box', size: [4, 1, 1] }],
        { camera: { view: 'front', projection: 'orthographic' }, turntable: 4 },
        { columns: 1 },
      ),
      4,
    );
    expectClose(
      cells.map((cell) => [cell.boxOf().width, cell.boxOf().height]),
      [116, 30, 30, 30, 116, 30, 30, 30],
      1,
    );
    expect(meanDifference(cells[0].data, cells[2].data)).toBeLessThan(0.1);
  });

  it('moves a jointed arm by its angles, and slerps quaternions', async () => {
    const hand = { type: 'points', positions: [0.75, 0, 0], size: 6 };
    const objects = [{ type: 'group', id: 'shoulder', children: [{ type: 'group', id: 'elbow', children: [hand] }] }];
    const track = (target, before, from, to) => ({
      target,
      keyframes: [
        { at: 0, transform: [...before, from] },
        { at: 1, transform: [...before, to] },
      ],
    });
    const tracks = [
      track('shoulder', [], { quaternion: [0, 0, 0, 1] }, { quaternion: [0, 0, 1, 1] }),
      track('elbow', [{ translate: [1, 0, 0] }], { rotate: 0, axis: 'z' }, { rotate: 360, axis: 'z' }),
    ];
    const cells = await cellsOf(
      await shoot(objects, { camera: front, animation: { frames: 4, loop: false, tracks } }, { columns: 1 }),
      4,
    );
    for (const [i, { boxOf }] of cells.entries()) {
      const [a, b, box] = [(i * Math.PI) / 6, (i * Math.PI * 5) / 6, boxOf()];
      expectClose(
        [box.left + box.right, box.top + box.bottom],
        [128 + 64 * (Math.cos(a) + 0.75 * Math.cos(b)), 128 - 64 * (Math.sin(a) + 0.75 * Math.sin(b))],
        1.5,
      );
    }
  });

  it('moves the camera and mixes colours', async () => {
    const tracks = [
      {
        target: 'camera',
        keyframes: [
          { at: 0, zoom: 1 },
          { at: 1, zoom: 2 },
        ],
      },
      {
        target: 'a',
        keyframes: [
          { at: 0, color: 'red' },
          { at: 1, color: 'blue' },
        ],
      },
    ];
    const cells = await cellsOf(
      await shoot(
        [{ ...wall('black', 0), id: 'a' }],
        { camera: front, animation: { frames: 2, tracks } },
        { columns: 1 },
      ),
      2,
    );
    expect(cells.map(({ area, at }) => [area, at(64, 64)])).toEqual([
      [4096, [255, 0, 0, 255]],
      [9216, [128, 0, 128, 255]],
    ]);
  });
});

it('dashes hidden edges that lie along one another once', async () => {
  const pocket = (width, z) => ({ type: 'box', size: [width, 1, 0.2], transform: [{ translate: [0, 0, z] }] });
  const viewOptions = { style: 'hidden-line', hiddenEdges: 'dashed', camera: front, width: 400, height: 400 };
  const cover = { type: 'box', size: [3.6, 3, 0.2] };
  const [one, three] = [
    await shoot([cover, pocket(3, -1)], viewOptions),
    await shoot([cover, pocket(3, -1), pocket(2.95, -2), pocket(2.9, -3)], viewOptions),
  ];
  const inkOfRow = ({ at }) =>
    Array.from({ length: 260 }, (_, x) => at(70 + x, 150)[3]).reduce((sum, alpha) => sum + alpha);
  expect(inkOfRow(one)).toBeGreaterThan(5000);
  expect(inkOfRow(three) / inkOfRow(one)).toBeCloseTo(1, 1);
});
