import { describe, expect, it } from 'vitest';
import { linearFromSrgb, srgbFromLinear } from '../../../src/base/color.js';
import { dataUri, expectClose, pngOf, randomFrom, shoot } from '../../support.js';

const unlit = (color, more = {}) => ({ color, shading: 'unlit', ...more });
const front = { position: [0, 0, 5], target: [0, 0, 0], projection: 'orthographic', height: 2 };
const above = { ...front, position: [0, 5, 0] };
const quad = (material, z0 = 0, z1 = z0, more = {}) => ({
  type: 'mesh',
  positions: [-1, -1, z0, 1, -1, z1, 1, 1, z1, -1, 1, z0],
  faces: [[0, 1, 2, 3]],
  material,
  ...more,
});
const byte = (linear) => Math.round(srgbFromLinear(linear) * 255);

describe('the z-buffer', () => {
  it('meets crossing quads exactly, culls back faces, and keeps mirrored ones', async () => {
    const { at } = await shoot([quad(unlit('#123456'), -1, 1), quad(unlit('#fedcba'), 1, -1)], { camera: front });
    expect([at(63, 9), at(64, 9)]).toEqual([
      [0xfe, 0xdc, 0xba, 255],
      [0x12, 0x34, 0x56, 255],
    ]);
    const areaOf = async (material, transform) =>
      (await shoot([quad(material, 0, 0, { transform })], { camera: front })).area / 128 ** 2;
    expect([
      await areaOf({}, [{ rotate: 180 }]),
      await areaOf({ doubleSided: true }, [{ rotate: 180 }]),
      await areaOf({}, [{ reflect: 'x' }]),
    ]).toEqual([0, 1, 1]);
  });

  it('leaves no crack and no overlap in a random mesh, of small or large triangles', async () => {
    const { real } = randomFrom(3);
    for (const n of [3, 12, 90]) {
      const positions = Array.from({ length: n * n }, (_, i) => [
        (((i % n) + real(-0.2, 0.2)) / (n - 1)) * 3 - 1.5,
        ((Math.floor(i / n) + real(-0.2, 0.2)) / (n - 1)) * 3 - 1.5,
        real(-1, 1),
      ]).flat();
      const indices = Array.from({ length: n * n - n }, (_, i) =>
        (i + 1) % n ? [i, i + 1, i + n + 1, i, i + n + 1, i + n] : [],
      ).flat();
      const image = await shoot([{ type: 'mesh', positions, indices, material: unlit('red', { opacity: 0.5 }) }], {
        camera: front,
      });
      expect(image.where((pixel) => pixel[3] !== 128)).toEqual([]);
    }
  });

  it('draws a floor that passes behind the eye, up to the horizon', async () => {
    const image = await shoot([{ type: 'plane', size: 2e6, material: unlit('lime') }], {
      camera: { position: [0, 1, 0], target: [3, 1, -10] },
    });
    expect([image.area, image.boxOf().top]).toEqual([128 * 64, 64]);
  });

  it('gives the same picture across tiles', async () => {
    const ball = [{ type: 'sphere', material: unlit('red') }];
    const { area } = await shoot(ball, { camera: front, width: 1500, height: 1500, filter: 'tent' });
    expect(area / (Math.PI * 750 ** 2)).toBeCloseTo(0.997, 2);
  }, 20_000);

  it.each([
    [1, 2],
    [4, 5],
    [9, 10],
    [16, 17],
  ])('gives an edge with %i samples %i levels, and no fringe', async (samples, levels) => {
    const image = await shoot(
      [
        quad(unlit('#ff8000'), 0, 0, {
          transform: [{ translate: [0, -1, 0] }, { rotate: 1, axis: 'z' }, { scale: [2, 1, 1] }],
        }),
      ],
      { camera: front, samples },
    );
    expect(new Set(image.data.filter((_, i) => i % 4 === 3)).size).toBe(levels);
    expect(image.where(([r, g, b, a]) => a > 60 && (r !== 255 || Math.abs(g - 128) > 2 || b))).toEqual([]);
  });

  it('spreads an edge with wider filters', async () => {
    const half = [quad(unlit('red'), 0, 0, { transform: [{ translate: [1, 0, 0] }] })];
    const beside = async (filter) => (await shoot(half, { camera: front, samples: 16, filter })).at(63, 64)[3] / 255;
    expectClose([await beside('box'), await beside('tent'), await beside('gaussian')], [0, 0.125, 0.158], 0.006);
  });
});

describe('light', () => {
  const matte = (shading) => ({ color: 'white', shading, roughness: 1 });

  it.each(['flat', 'gouraud', 'phong'])("follows Lambert's law in linear light with %s shading", async (shading) => {
    const lights = [
      { type: 'directional', direction: [-Math.sqrt(3), 0, -1], intensity: 0.8 },
      { type: 'ambient', intensity: 0.1 },
    ];
    expect((await shoot([quad(matte(shading))], { camera: front, lights })).at(64, 64)[0]).toBe(byte(0.5));
  });

  it('lights by the face, the vertex or the pixel', async () => {
    const lights = [{ type: 'point', position: [0, 0, 1] }];
    const centre = async (shading) => (await shoot([quad(matte(shading))], { camera: front, lights })).at(65, 65)[0];
    expectClose(
      [await centre('flat'), await centre('gouraud'), await centre('phong')],
      [byte(3 / Math.sqrt(11)), byte(1 / Math.sqrt(3)), 255],
      1,
    );
  });

  it('decays, keeps a spot in its cone, and tells sky from ground', async () => {
    const lit = async (light) => (await shoot([quad(matte('phong'))], { camera: front, lights: [light] })).at;
    expectClose((await lit({ type: 'point', position: [0, 0, 2], decay: 2 }))(64, 64)[0], byte(0.25), 1);
    const spot = await lit({ type: 'spot', position: [0, 0, 1], angle: 30, penumbra: 0 });
    expect([spot(99, 64)[0] > 200, spot(102, 64)[0]]).toEqual([true, 0]);
    expect((await lit({ type: 'hemisphere', color: 'red', groundColor: 'blue' }))(9, 9)).toEqual([
      byte(0.5),
      0,
      byte(0.5),
      255,
    ]);
  });

  it.each([
    ['z-buffer', 'directional'],
    ['z-buffer', 'spot'],
    ['raytrace', 'directional'],
  ])('casts a shadow with %s and a %s light', async (visibility, type) => {
    const objects = [
      { type: 'plane', size: 4, material: matte('phong') },
      { type: 'plane', size: 0.5, transform: [{ translate: [-0.5, 1, 0] }], material: unlit('white') },
    ];
    const image = await shoot(objects, {
      camera: above,
      visibility,
      shadow: true,
      lights: [{ type, position: [-40, 40, 0], ...(type === 'spot' && { angle: 3 }) }],
    });
    // The edge is where half of the light is left.
    const box = image.boxOf(([red]) => linearFromSrgb(red / 255) < linearFromSrgb(image.at(120, 64)[0] / 255) / 2);
    expectClose([box.left, box.right, box.top, box.bottom], [80, 112, 48, 80], 2);
  });

  it('reads on white and on dark pages, and keeps metal bright', async () => {
    const { at } = await shoot([{ type: 'box' }]);
    const tones = [at(64, 22), at(40, 70), at(96, 70)].map(([, green]) => green);
    expect(tones[0] < 225 && tones[0] > tones[1] + 15 && tones[1] > tones[2] + 15 && tones[2] > 70).toBe(true);
    expect(
      (await shoot([{ type: 'sphere', material: { color: 'white', metallic: 1, roughness: 0.2 } }])).where(
        ([, green, , alpha]) => alpha === 255 && green < 80,
      ),
    ).toEqual([]);
  });

  it('darkens corners with occlusion, and lays a translucent shadow on a clear ground', async () => {
    const corner = [
      { type: 'plane', size: 2 },
      { type: 'box', transform: [{ translate: [0, 0.5, 0] }] },
    ];
    const [plain, dim] = [
      await shoot(corner, { camera: above }),
      await shoot(corner, { camera: above, occlusion: true }),
    ];
    expect([
      plain.at(29, 64)[1] - dim.at(29, 64)[1] > 15,
      Math.abs(plain.at(64, 64)[1] - dim.at(64, 64)[1]) < 3,
    ]).toEqual([true, true]);
    const [red, , , alpha] = (await shoot([{ type: 'box' }], { camera: above, shadow: true })).at(30, 64);
    expect([red, alpha > 10 && alpha < 200]).toEqual([0, true]);
  });
});

describe('textures, layers and marks', () => {
  it('maps a texture upright and in perspective, and averages it in linear light', async () => {
    const texture = { src: dataUri(await pngOf(1, 2, [255, 0, 0, 0, 0, 255])), sampling: 'nearest' };
    // The plane's middle is on the line of sight, whatever the foreshortening.
    const { at } = await shoot([{ type: 'plane', size: 2, material: { shading: 'unlit', texture } }], {
      camera: { position: [0, 1, 2] },
    });
    expect([at(64, 62), at(64, 65)]).toEqual([
      [255, 0, 0, 255],
      [0, 0, 255, 255],
    ]);
    const fine = { checker: ['black', 'white'], repeat: [999, 999] };
    expectClose(
      (await shoot([{ type: 'plane', size: 2, material: { shading: 'unlit', texture: fine } }], { camera: above })).at(
        50,
        50,
      )[0],
      byte(0.5),
      2,
    );
  });

  it('blends layers by depth, whatever their order', async () => {
    const layers = [
      quad(unlit('red', { opacity: 0.5 }), 1),
      quad(unlit('blue', { opacity: 0.5 }), 0),
      quad(unlit('black'), -1),
    ];
    for (const objects of [layers, layers.toReversed()])
      expect((await shoot(objects, { camera: front })).at(9, 9)).toEqual([byte(0.5), 0, byte(0.25), 255]);
  });

  it('gives lines and points their size, hides them behind faces, and clips them behind the eye', async () => {
    const line = { type: 'lines', positions: [-9, 0.3, 0, 9, 0.3, 0], width: 3, material: { color: 'red' } };
    expectClose((await shoot([line], { camera: front })).area, 384, 2);
    expect((await shoot([line, quad(unlit('blue'), 0.1)], { camera: front })).where(([red]) => red)).toEqual([]);
    expectClose(
      (await shoot([{ type: 'points', positions: [0, 0, 0], size: 20 }], { camera: front })).area,
      Math.PI * 100,
      4,
    );
    const rail = await shoot([{ ...line, positions: [0, -1, 50, 0, -1, -1e4] }], {
      camera: { position: [0, 0, 0], target: [0, 0, -1] },
    });
    expectClose([rail.boxOf().top, rail.boxOf().bottom], [63, 128], 1);
  });

  it('pictures depth and normals', async () => {
    expect((await shoot([quad({})], { camera: front, style: 'normals' })).at(9, 9)).toEqual([128, 128, 255, 255]);
    const { at } = await shoot([quad({}, -1, 1)], { camera: front, style: 'depth' });
    expectClose([at(0, 9)[0], at(64, 9)[0], at(127, 9)[0]], [26, 141, 254], 1.5);
  });

  it('puts labels at their points, and the overlay on top', async () => {
    const image = await shoot([quad(unlit('white'))], {
      camera: front,
      labels: [{ position: [0.5, 0.5, 0], text: 'H', color: 'red' }],
      overlay: [{ type: 'rect', width: 5, height: 5, fill: 'blue' }],
    });
    const box = image.boxOf(([red, green]) => red > 200 && green < 150);
    expectClose([(box.left + box.right) / 2, (box.top + box.bottom) / 2, image.at(2, 2)], [96, 32, 0, 0, 255, 255], 1);
  });
});

describe('shadow, under the studio lights', () => {
  it("falls on the scene's own floor", async () => {
    const objects = [
      { type: 'sphere', radius: 0.6 },
      { type: 'plane', size: 4, transform: [{ translate: [0, -0.6, 0] }] },
    ];
    const camera = { position: [0, 3, 4], target: [0, 0, 0] };
    const [plain, shadowed] = [await shoot(objects, { camera }), await shoot(objects, { camera, shadow: true })];
    expect(
      plain.where(() => true).filter(([x, y]) => plain.at(x, y)[0] - shadowed.at(x, y)[0] > 30).length,
    ).toBeGreaterThan(200);
  });

  it.each(['sphere', 'cone', 'box'])('of a %s fades before the frame', async (type) => {
    const { left, right, bottom } = (await shoot([{ type }], { shadow: true })).boxOf((pixel) => pixel[3] > 8);
    expect(Math.min(left, 128 - right, 128 - bottom)).toBeGreaterThan(0);
  });
});
