// Dense meshes take short cuts: back faces are put off, and facets are shaded four at a time. The ray tracer takes neither.
import { expect, it } from 'vitest';
import { largestDifference, meanDifference, randomFrom, shoot } from '../../support.js';

/** A rippled sheet rolled up on itself, open at both ends, with a share of its triangles wound the wrong way. */
function scroll(seed, flipped) {
  const { real } = randomFrom(seed);
  const at = (i, j) => [Math.cos(i / 9) * (1 + i / 90), j / 10 + Math.sin(i / 3) / 20, Math.sin(i / 9) * (1 + i / 90)];
  const positions = [];
  for (let i = 0; i < 100; i++) {
    for (let j = 0; j < 16; j++) {
      for (const corners of [
        [at(i, j), at(i, j + 1), at(i + 1, j)],
        [at(i + 1, j), at(i, j + 1), at(i + 1, j + 1)],
      ])
        positions.push(...(real(0, 1) < flipped ? corners.reverse() : corners).flat());
    }
  }
  return { type: 'mesh', positions };
}

it.each([0, 0.1, 1])('shows the nearest side when %d of the triangles are wound the wrong way', async (flipped) => {
  const objects = [{ ...scroll(1, flipped), material: { doubleSided: true } }];
  const viewOptions = { width: 301, height: 203, samples: 1, style: 'depth', camera: { elevation: 50, zoom: 1.4 } };
  const [ours, traced] = [
    await shoot(objects, viewOptions),
    await shoot(objects, { ...viewOptions, visibility: 'raytrace' }),
  ];
  const differing = ours.data.filter((byte, i) => i % 4 === 0 && Math.abs(byte - traced.data[i]) > 2);
  expect(ours.area).toBeGreaterThan(20_000);
  expect(differing.length).toBeLessThan(30);
});

it.each([
  [{ color: 'steelblue' }, {}],
  [{ color: 'gold', metallic: 1, roughness: 0.4 }, { projection: 'orthographic' }],
  [{ color: 'white', emissive: '#620', roughness: 0.9 }, { projection: 'cabinet' }],
])('shades facets of %j as it shades single points', async (material, camera) => {
  const mesh = { ...scroll(2, 0.5), material: { ...material, doubleSided: true }, transform: [{ scale: [1, 2, -1] }] };
  // Vertex colours, even white ones, make every pixel be shaded at its own place.
  const colors = Array(mesh.positions.length / 3).fill('white');
  const [batched, single] = [await shoot([mesh], { camera }), await shoot([{ ...mesh, colors }], { camera })];
  expect(batched.area).toBeGreaterThan(4000);
  expect(meanDifference(batched.data, single.data)).toBeLessThan(0.1);
});

it.each([
  [{ color: 'steelblue' }, {}, 600],
  [{ color: 'silver', metallic: 1, roughness: 0 }, { fov: 120, elevation: 50 }, 600],
  [{ color: 'black', roughness: 0.1 }, { fov: 150 }, 48],
  [{ color: 'gold', metallic: 1, roughness: 0.3 }, { projection: 'orthographic' }, 200],
])('interpolates large facets of %j to within a level', async (material, camera, width) => {
  const positions = [-4, 0, -4, -4, 0, 4, 4, 0, 4, -4, 0, -4, 4, 0, 4, 4, 3, -4];
  const mesh = { type: 'mesh', positions, material: { ...material, doubleSided: true } };
  const viewOptions = { width, height: width, camera: { ...camera, zoom: 3 } };
  const stepped = await shoot([mesh], viewOptions);
  const exact = await shoot([{ ...mesh, colors: Array(6).fill('white') }], viewOptions);
  expect(stepped.area).toBeGreaterThan(width ** 2 / 4);
  expect(largestDifference(stepped.data, exact.data)).toBeLessThanOrEqual(1);
});
