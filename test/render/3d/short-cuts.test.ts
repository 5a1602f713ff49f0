// Each quick way of drawing a world, held against brute force or against the general way that it stands in for.
import { expect, it } from 'vitest';
import { linearFromSrgb, srgbFromLinear } from '../../../src/base/color.js';
import { IDENTITY, multiply, rotation, transformPoint } from '../../../src/geometry/3d/mat4.js';
import { InstanceSet } from '../../../src/render/3d/instance-set.js';
import { DEFAULT_MATERIAL } from '../../../src/render/3d/material.js';
import { ResourceCache } from '../../../src/render/3d/resource-cache.js';
import { Workspace } from '../../../src/render/kernels/host/workspace.js';
import { dataUri, expectClose, largestDifference, meanDifference, pngOf, randomFrom, shoot } from '../../support.js';

const front = { position: [0, 0, 5], target: [0, 0, 0], projection: 'orthographic', height: 2 };

it.each([1, 95, 96, 97, 5000])('measures %i vertices by their clusters as it would one by one', (count) => {
  const { real, list } = randomFrom(count);
  const points = list(count, (_, i) =>
    [Math.cos(i / 90), Math.sin(i / 70), i / count].map((v) => Math.fround(v + real(0, 0.1))),
  );
  const mesh = { kind: 'points', positions: Float32Array.from(points.flat()) };
  const set = new InstanceSet(new ResourceCache(new Workspace()), [
    { mesh, material: DEFAULT_MATERIAL, worldFromMesh: IDENTITY },
  ]);
  for (const lean of [0, 0.1, 0.45]) {
    const matrix = multiply(
      IDENTITY.with(11, lean),
      rotation(
        list(3, () => real(-1, 1)),
        real(0, 360),
      ),
    );
    const seen = points.map((point) => {
      const [x, y, z] = transformPoint(matrix, point);
      return [x, y, z / (1 - z * lean)];
    });
    const extreme = (pick) => [0, 1, 2].map((k) => pick(...seen.map((point) => point[k])));
    expectClose(Object.values(set.extents(matrix)), [extreme(Math.min), extreme(Math.max)], 1e-4);
  }
});

it.each([0.03, 0.2, 0.9])(
  'covers the samples that the scanline method does, with triangles %d across',
  async (size) => {
    const { real, list, whole, pick } = randomFrom(size * 100);
    const objects = list(150, (_, i) => {
      const [x, y, thinness] = [real(-1.1, 1.1), real(-1.1, 1.1), pick([1, 0.1, 0.01])];
      const [dx, dy] = [
        pick([0, real(-size, size), real(-size, size)]),
        pick([1e-3, real(-size, size), real(-size, size)]),
      ];
      const corners = [
        [x, y],
        [x + dx, y + dy],
        [x + real(-size, size) * thinness, y + real(-size, size) * thinness],
      ];
      const material = { shading: 'unlit', doubleSided: true, color: `rgb(${list(3, () => whole(0, 255))})` };
      return { type: 'mesh', positions: corners.flatMap((corner) => [...corner, i / 100]), material };
    });
    const options = { width: 250, height: 250, camera: front };
    const [ours, scanned] = [
      await shoot(objects, options),
      await shoot(objects, { ...options, visibility: 'scanline' }),
    ];
    expect(ours.area).toBeGreaterThan(30);
    expect(largestDifference(ours.data, scanned.data)).toBe(0);
  },
);

it.each([
  [{ color: 'steelblue' }, {}],
  [
    { color: 'gold', metallic: 0.7, roughness: 0.15, emissive: '#210' },
    { toneMapping: 'aces', exposure: 1.5 },
  ],
  [{ texture: { checker: ['red', 'white'] }, roughness: 0.8 }, { environmentRotation: 70 }],
  [
    { color: 'silver', metallic: 1, roughness: 0.3 },
    { shadow: true, occlusion: true },
  ],
])("shades %j in the studio's batches as it does alone, with %j", async (material, options) => {
  // A coat too thin to see sends a material the general way.
  const picture = (more) => shoot([{ type: 'torus', material: { ...material, ...more } }], options);
  const [batched, alone] = [await picture({}), await picture({ clearcoat: 1e-6 })];
  expect(batched.area).toBeGreaterThan(3000);
  expect(largestDifference(batched.data, alone.data)).toBeLessThanOrEqual(1);
});

it.each([1, 30])('leaves the shadow of a wire unbroken on a floor of %i facets a side', async (cells) => {
  const corner = (i, j) => [(i * 2) / cells - 1, (j * 2) / cells - 1, 0];
  const positions = Array.from({ length: cells * cells }, (_, cell) => {
    const [i, j] = [cell % cells, Math.floor(cell / cells)];
    return [corner(i, j), corner(i + 1, j), corner(i, j + 1), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)];
  }).flat(2);
  const wire = {
    type: 'box',
    size: [0.012, 1.6, 0.012],
    transform: [{ translate: [-0.5, 0, 0.5] }, { rotate: 20, axis: 'z' }],
  };
  const lights = [{ type: 'directional', direction: [1, 0, -1], shadow: true }];
  const picture = (more) =>
    shoot([{ type: 'mesh', positions, ...more }, wire], { width: 150, height: 150, camera: front, lights });
  // Vertex colours make every pixel be shaded at its own place.
  const grey = { material: { color: 'white' } };
  const [ours, exact] = [
    await picture(grey),
    await picture({ ...grey, colors: Array(positions.length / 3).fill('white') }),
  ];
  expect(exact.where(([red]) => red < exact.at(140, 75)[0] - 30).length).toBeGreaterThan(150);
  expect(largestDifference(ours.data, exact.data)).toBeLessThanOrEqual(2);
});

it.each(['repeat', 'clamp', 'mirror'])('magnifies a texture bilinearly, with %s beyond its edges', async (wrap) => {
  const { whole, list } = randomFrom(3);
  const [width, height, texels] = [5, 3, list(15 * 3, () => whole(0, 255))];
  const texture = { src: dataUri(await pngOf(width, height, texels)), wrap, repeat: [2.5, 2.5] };
  const uvs = [0, 1, 1, 1, 1, 0, 0, 0];
  const mesh = { type: 'mesh', positions: [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0], faces: [[0, 1, 2, 3]], uvs };
  const { data } = await shoot([{ ...mesh, material: { shading: 'unlit', texture } }], { camera: front, samples: 1 });
  const wrapped = (i, side) => {
    const place = (i + side * 2) % (side * 2);
    return {
      repeat: place % side,
      clamp: Math.min(side - 1, Math.max(0, i)),
      mirror: Math.min(place, side * 2 - 1 - place),
    }[wrap];
  };
  const expected = Array.from(data, (_, at) => {
    if (at % 4 === 3) return 255;
    const [x, y] = [
      [(at >> 2) % 128, width],
      [at >> 9, height],
    ].map(([pixel, side]) => ((pixel + 0.5) / 128) * 2.5 * side - 0.5);
    const taps = [0, 1, 2, 3].map((k) => {
      const [i, j] = [Math.floor(x) + (k & 1), Math.floor(y) + (k >> 1)];
      const texel = texels[(wrapped(j, height) * width + wrapped(i, width)) * 3 + (at % 4)];
      return linearFromSrgb(texel / 255) * (1 - Math.abs(x - i)) * (1 - Math.abs(y - j));
    });
    return srgbFromLinear(taps.reduce((sum, tap) => sum + tap)) * 255;
  });
  expect(largestDifference(expected, data)).toBeLessThan(1);
});

it.each([
  [1, 1],
  [2, 301],
  [257, 190],
])('keeps a texture of %i by %i in one colour just so, at any slant', async (width, height) => {
  const src = dataUri(
    await pngOf(
      width,
      height,
      Array(width * height)
        .fill([1, 130, 255])
        .flat(),
    ),
  );
  const material = { shading: 'unlit', texture: { src, repeat: [9, 9] } };
  const picture = (own) => shoot([{ type: 'plane', size: 40, material: own }], { camera: { position: [0, 0.5, 3] } });
  const [mapped, plain] = [await picture(material), await picture({ shading: 'unlit', color: 'rgb(1,130,255)' })];
  expect(mapped.area).toBeGreaterThan(4000);
  expect(meanDifference(mapped.data, plain.data)).toBe(0);
});
