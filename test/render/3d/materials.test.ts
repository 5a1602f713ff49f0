import { describe, expect, it } from 'vitest';
import { linearFromSrgb, srgbFromLinear } from '../../../src/base/color.js';
import { dataUri, expectClose, largestDifference, meanDifference, randomFrom, refusal, shoot } from '../../support.js';
import { irradiance, neutral, radianceFile, underLamp, unit } from './reference-shading.js';

const front = { position: [0, 0, 5], target: [0, 0, 0], projection: 'orthographic', height: 2 };
const raw = { camera: front, toneMapping: 'none' };
const byte = (linear) => srgbFromLinear(Math.min(1, linear)) * 255;
const hdr = (radiance, width?) => dataUri(radianceFile(radiance, width), 'image/vnd.radiance');
const ball = (material, more = {}) => ({ type: 'sphere', segments: 128, material, ...more });
/** At the middle of a pixel of the ball. */
function normalAt(column, row) {
  const [x, y] = [(column + 0.5) / 64 - 1, 1 - (row + 0.5) / 64];
  return [x, y, Math.sqrt(1 - x * x - y * y)];
}
const { real, whole, list } = randomFrom(21);
const PIXELS = list(30, () => [whole(26, 101), whole(26, 101)]);

describe('beside the naive reference', () => {
  const night = hdr(() => 0, 8);

  it.each([{}, { samples: 16 }, { shadow: true }, { visibility: 'raytrace' }, { visibility: 'scanline' }])(
    'shades random materials under a lamp, with %j',
    async (options) => {
      for (let round = 0; round < 6; round++) {
        const grey = whole(60, 200);
        const fields = { metallic: (round % 3) / 2, roughness: real(0.45, 1), ior: real(1.2, 2), specular: real(0, 1) };
        const toLight = unit([real(-0.5, 0.5), real(0, 0.5), 1]);
        const lights = [{ type: 'directional', position: toLight, intensity: 0.5 }];
        const material = { ...fields, color: `rgb(${grey} ${grey} ${grey})` };
        const { at } = await shoot([ball(material)], { ...raw, lights, environment: night, ...options });
        const expected = ([x, y]) =>
          byte(0.5 * underLamp({ ...fields, color: linearFromSrgb(grey / 255) }, normalAt(x, y), [0, 0, 1], toLight));
        // The kernel's visibility term is Hammon's approximation.
        expectClose(
          PIXELS.map(([x, y]) => at(x, y)[0]),
          PIXELS.map(expected),
          4,
        );
      }
    },
  );

  const sky = ([x, y, z]) => 0.3 + 0.2 * y + 0.5 * Math.max(0, 0.6 * x + 0.8 * z) ** 4;

  it('lights a matte ball by the integral of a Radiance file, which can be turned', async () => {
    const matte = [ball({ color: 'white', roughness: 1, specular: 0 })];
    for (const [environmentRotation, turned] of [
      [0, sky],
      [90, ([x, y, z]) => sky([-z, y, x])],
    ]) {
      const { at } = await shoot(matte, { ...raw, environment: hdr(sky), environmentRotation });
      expectClose(
        PIXELS.map(([x, y]) => at(x, y)[0]),
        PIXELS.map(([x, y]) => byte(irradiance(turned, normalAt(x, y)))),
        2,
      );
    }
  });

  it.each(['z-buffer', 'raytrace'])('mirrors it in chrome, with %s', async (visibility) => {
    const chrome = [ball({ color: 'white', metallic: 1, roughness: 0 })];
    const { at } = await shoot(chrome, { ...raw, environment: hdr(sky), visibility });
    const mirrored = ([x, y, z]) => [2 * z * x, 2 * z * y, 2 * z * z - 1];
    expectClose(
      PIXELS.map(([x, y]) => at(x, y)[0]),
      PIXELS.map(([x, y]) => byte(sky(mirrored(normalAt(x, y))))),
      2.5,
    );
  });

  it('exposes, and then maps tones', async () => {
    const centre = async (options) =>
      (await shoot([ball({ color: 'white' })], { camera: front, environment: 'white', ...options })).at(64, 64)[0];
    for (const exposure of [0.03, 0.5, 0.9, 3]) {
      expectClose(await centre({ exposure }), byte(neutral(exposure)), 1);
      expectClose(await centre({ exposure, toneMapping: 'none' }), byte(exposure), 1);
    }
    // The film curve takes 0.18 to 0.106, before the brightening by 1 / 0.6.
    expectClose(await centre({ exposure: 0.18 * 0.6, toneMapping: 'aces' }), byte(0.106), 1);
  });
});

describe('in a white furnace', () => {
  it.each([
    ...[0, 0.2, 0.5, 0.8, 1].flatMap((roughness) => [0, 0.5, 1].map((metallic) => ({ roughness, metallic }))),
    { clearcoat: 1, clearcoatRoughness: 0.3 },
    { sheenColor: 'white', sheenRoughness: 0.5 },
    { metallic: 1, anisotropy: 1 },
    { diffuseTransmission: 0.6 },
    { ior: 2.4, specular: 0.5 },
  ])('a white ball of %j vanishes', async (fields) => {
    const image = await shoot([ball({ color: 'white', ...fields })], { ...raw, environment: 'white', exposure: 0.5 });
    expect(image.where(([red, , , alpha]) => alpha === 255 && Math.abs(red - byte(0.5)) > 1.5)).toEqual([]);
    expect(image.area).toBeGreaterThan(12_000);
  });
});

describe('the studio', () => {
  const levels = ({ where, at }) => where(([, , , alpha]) => alpha === 255).map(([x, y]) => at(x, y)[1]);
  const range = (image) => {
    const inOrder = levels(image).sort((a, b) => a - b);
    return inOrder[Math.floor(inOrder.length * 0.9)] - inOrder[Math.floor(inOrder.length * 0.1)];
  };

  it("gives metal something to mirror, under a request's own lights too", async () => {
    const gold = [ball({ color: 'gold', metallic: 1, roughness: 0.1 })];
    expect(range(await shoot(gold))).toBeGreaterThan(70);
    expect(range(await shoot(gold, { lights: [{ type: 'directional', direction: [1, -1, -1] }] }))).toBeGreaterThan(60);
  });

  it('keeps a white model apart from a white page', async () => {
    const image = await shoot([ball({ color: 'white' })]);
    expect(levels(image).filter((level) => level > 249).length).toBeLessThan(image.area / 100);
  });

  it('names the nearest environment, and the cause when a file is not one', async () => {
    expect((await refusal(shoot([ball({})], { environment: 'sunsett' }))).detail).toContain('"sunset"');
    expect(await refusal(shoot([ball({})], { environment: dataUri('no') }))).toMatchObject({ pointer: '/environment' });
  });

  it.each([
    { clearcoat: 1 },
    { sheenColor: 'red' },
    { specularColor: 'red' },
    { iridescence: 1 },
    { anisotropy: 1, metallic: 1 },
    { diffuseTransmission: 1 },
    { emissive: '#333', emissiveStrength: 4 },
  ])('shows %j, and the ray tracer shades it alike', async (fields) => {
    const base = {
      color: '#345',
      roughness: 0.35,
      metallic: fields.metallic ?? 0,
      emissive: fields.emissive ?? 'black',
    };
    const lit = (material, visibility?) =>
      shoot([ball(material)], { camera: front, environment: 'neutral', visibility });
    const image = await lit({ ...base, ...fields });
    expect(largestDifference(image.data, (await lit(base)).data)).toBeGreaterThan(10);
    expect(meanDifference(image.data, (await lit({ ...base, ...fields }, 'raytrace')).data)).toBeLessThan(0.5);
  });
});

describe('glass', () => {
  const night = { ...raw, environment: hdr(() => 0, 8), background: 'black' };
  /** White on the right of the plane x = 0, at z = -1. */
  const wall = {
    type: 'mesh',
    positions: [0, -9, -1, 9, -9, -1, 9, 9, -1, 0, 9, -1],
    faces: [[0, 1, 2, 3]],
    material: { color: 'white', shading: 'unlit' },
  };
  const slab = (material, rotate = 0) => ({
    type: 'box',
    size: [2, 1.5, 0.5],
    transform: [{ rotate, axis: 'y' }],
    material: { color: 'white', transmission: 1, ...material },
  });
  const rowOf = ({ at }) => list(48, (_, i) => at(40 + i, 64));

  it.each(['z-buffer', 'raytrace'])("shifts an edge by Snell's law, with %s", async (visibility) => {
    const bent = Math.asin(Math.sin(Math.PI / 4) / 1.5);
    const shift = (0.5 * Math.sin(Math.PI / 4 - bent)) / Math.cos(bent);
    // Without rays, the thickness is the length of the way through.
    const glass = slab({ roughness: 0, thickness: 0.5 / Math.cos(bent) }, 45);
    const row = rowOf(await shoot([wall, glass], { ...night, visibility }));
    expectClose(row.findIndex(([red]) => red > 128) + 40, 64 + shift * 64, 1);
  });

  it.each(['z-buffer', 'raytrace'])('blurs it when rough, and splits it by dispersion, with %s', async (visibility) => {
    const row = async (...given) => rowOf(await shoot([wall, slab(...given)], { ...night, visibility }));
    const greys = (pixels) => pixels.filter(([red]) => red > 30 && red < 220).length;
    expect(greys(await row({ roughness: 0 }))).toBeLessThan(3);
    expect(greys(await row({ roughness: 0.7 }))).toBeGreaterThan(8);
    const split = await row({ roughness: 0, dispersion: 10 }, 45);
    expect(Math.max(...split.map(([red, , blue]) => Math.abs(red - blue)))).toBeGreaterThan(100);
  });

  it.each(['z-buffer', 'raytrace'])("absorbs by Beer's law, with %s", async (visibility) => {
    const glass = slab({ ior: 1, roughness: 0, attenuationColor: '#ff80c0', attenuationDistance: 0.25 });
    const { at } = await shoot([wall, glass], { ...night, visibility });
    expectClose(
      at(90, 64).slice(0, 3),
      [255, 128, 192].map((level) => byte(linearFromSrgb(level / 255) ** 2)),
      2,
    );
  });

  it('shows on a transparent background, and lets the page through', async () => {
    const image = await shoot([ball({ color: 'white', transmission: 1 })], { camera: front });
    expect(image.at(64, 64)[3]).toBeLessThan(100);
    expect(image.at(64, 64)[3]).toBeGreaterThan(5);
    expect(image.at(2, 64)[3]).toBeGreaterThan(150);
  });
});

describe('faces', () => {
  it('that are flush have the same winner with and without rays', async () => {
    const plate = (color, size) => ({ type: 'box', size: [size, 0.3, size], material: { color, shading: 'unlit' } });
    const objects = [plate('red', 1), plate('blue', 2), plate('lime', 0.5)];
    const traced = await shoot(objects, { visibility: 'raytrace', samples: 1 });
    const inside = traced.where(([, green, blue]) => green > 0 && !blue);
    expect(inside).toEqual([]);
    expect(traced.at(64, 58)).toEqual([255, 0, 0, 255]);
  });

  it('that are translucent look the same over a white background as over a white object', async () => {
    const sheet = (z, left, material) => ({
      type: 'mesh',
      positions: [left, -1, z, 1, -1, z, 1, 1, z, left, 1, z],
      faces: [[0, 1, 2, 3]],
      material: { shading: 'unlit', ...material },
    });
    const objects = [sheet(-1, 0, { color: 'white' }), sheet(0, -1, { color: 'blue', opacity: 0.5 })];
    const { at } = await shoot(objects, { camera: front, background: 'white' });
    expect(at(30, 64)).toEqual(at(100, 64));
  });
});
