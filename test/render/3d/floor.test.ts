import { describe, expect, it } from 'vitest';
import { linearFromSrgb } from '../../../src/base/color.js';
import { renderScene } from '../../../src/index.js';
import { dataUri, expectClose, largestDifference, pngOf, refusal, shoot } from '../../support.js';

const small = { width: 64, height: 64 };
const unlit = (color) => ({ color, shading: 'unlit' });
const matte = { color: 'white', shading: 'phong', roughness: 1 };
const isLime = ([red, green]) => green > 200 && red < 50;

describe('a floor', () => {
  const box = [{ type: 'box', material: unlit('lime') }];

  it.each([{}, { shadow: true }, { camera: { view: 'isometric' } }])('changes no framing, with %j', async (more) => {
    const bare = await shoot(box, { ...small, background: '#c00', ...more });
    const floored = await shoot(box, { ...small, floor: '#c00', ...more });
    expect(floored.boxOf(isLime)).toEqual(bare.boxOf(isLime));
    expect(floored.at(0, 0)).toEqual([204, 0, 0, 255]);
    expect(floored.where(([red, green]) => red < 150 && !green).length).toBeGreaterThan(20);
  });

  it('reaches the horizon, or fades into a background', async () => {
    const level = { ...small, floor: 'red', shadow: false, camera: { position: [0, 0, 9], target: [0, 0, 0] } };
    const [endless, faded] = [await shoot(box, level), await shoot(box, { ...level, background: 'blue' })];
    expect([endless.at(2, 31)[3], endless.at(2, 32)]).toEqual([0, [255, 0, 0, 255]]);
    expect([faded.at(2, 33), faded.at(2, 63)].map(String)).toEqual(['0,0,255,255', '255,0,0,255']);
  });

  it.each(['z-buffer', 'raytrace'])(
    'mirrors the lit world as a copy upside down would look, with %s',
    async (visibility) => {
      const cone = { type: 'cone', segments: 12, transform: [{ translate: [0, 1, 0] }], material: { color: 'orange' } };
      const lights = (y) => [{ type: 'directional', position: [1, y, 2] }];
      const view = { ...small, visibility, shadow: false, camera: { position: [0, 1, 9], target: [0, 0, 0] } };
      const mirrored = await shoot([cone], { ...view, lights: lights(1), floor: 'black', floorReflectivity: 0.5 });
      const copy = await shoot([{ ...cone, transform: [{ reflect: 'y' }, ...cone.transform] }], {
        ...view,
        lights: lights(-1),
      });
      for (const [x, y] of [
        [29, 38],
        [35, 38],
        [32, 43],
      ]) {
        expect(copy.at(x, y)[0]).toBeGreaterThan(100);
        expectClose(
          mirrored.at(x, y).slice(0, 3),
          copy
            .at(x, y)
            .slice(0, 3)
            .map((level) => level / 2),
          2,
        );
      }
    },
  );

  it('says when it cannot show, or its colour cannot be read', async () => {
    expect((await shoot(box, { ...small, floor: 'red', camera: { elevation: -30 } })).codes).toEqual(['unused_option']);
    expect((await shoot(box, { ...small, floorReflectivity: 0.5 })).codes).toEqual(['unused_option']);
    expect((await refusal(shoot(box, { floor: 'redd' }))).pointer).toBe('/floor');
  });
});

describe('a gradient background', () => {
  const background = 'linear-gradient(to right, black, red)';

  it('runs across the picture at any scale, and shows through glass', async () => {
    const pane = { type: 'box', size: [1, 1, 0.1], material: { color: 'yellow', transmission: 1, ior: 1 } };
    for (const visibility of ['z-buffer', 'raytrace']) {
      const camera = { view: 'front', height: 2 };
      const { at } = await shoot([pane], { width: 32, height: 32, background, camera, visibility }, { scale: 2 });
      for (const x of [20, 44]) for (const y of [1, 32]) expectClose(at(x, y), [((x + 0.5) * 255) / 64, 0, 0, 255], 2);
    }
  });

  it('stays a gradient in SVG, under lines that read on it', async () => {
    const scene = { objects: [{ type: 'box' }], style: 'hidden-line', background };
    const svg = `${(await renderScene(scene, { format: 'svg' })).bytes}`;
    expect(svg).toContain('<linearGradient');
    expect(svg).toMatch(/stroke="#[c-f]/);
  });

  it('is refused if it is malformed, and does not hide that nothing is in view', async () => {
    expect((await refusal(shoot([], { background: 'linear-gradient(to nowhere)' }))).pointer).toBe('/background');
    const camera = { position: [0, 0, 5], target: [0, 0, 9] };
    expect((await shoot([{ type: 'box' }], { ...small, background, camera })).codes).toEqual(['blank_image']);
  });
});

describe('shadows', () => {
  const above = { view: 'top', target: [0, 0, 0], height: 2 };
  const view = { ...small, camera: above, shadow: true };
  const ground = { type: 'plane', size: 30, material: matte };
  /** Facing down, so that it is not seen from above. */
  const roof = (size, place, material = {}) => ({
    type: 'plane',
    size,
    transform: [{ translate: place }, { reflect: 'y' }],
    material: { doubleSided: false, ...material },
  });
  const lightAt = ({ at }, x, y = 32) => linearFromSrgb(at(x, y)[0] / 255);

  it.each([
    [0.1, 'z-buffer', 'directional'],
    [3, 'z-buffer', 'directional'],
    [3, 'z-buffer', 'spot'],
    [3, 'raytrace', 'directional'],
  ])('of an edge %f up hide a segment of the light, with %s and a %s light', async (height, visibility, type) => {
    const lights = [{ type, position: [0, 200, 0], softness: 10, ...(type === 'spot' && { angle: 2 }) }];
    const image = await shoot([ground, roof(3, [-1.5, height, 0])], { ...view, visibility, lights });
    const radius = height * Math.tan(Math.PI / 18);
    for (const x of [8, 20, 26, 30, 33, 38, 44, 56]) {
      const t = Math.max(-1, Math.min(1, ((x + 0.5) / 32 - 1) / radius));
      expectClose(lightAt(image, x), 0.5 + (t * Math.sqrt(1 - t * t) + Math.asin(t)) / Math.PI, 0.07);
    }
  });

  it("of the sky follow a square's form factor on a scene's own plane, with no blotches", async () => {
    const image = await shoot([ground, roof(0.8, [0, 0.4, 0])], { ...view, lights: [{ type: 'ambient' }] });
    const formFactor = (4 / Math.PI) * Math.SQRT1_2 * Math.atan(Math.SQRT1_2);
    expectClose(1 - lightAt(image, 32), formFactor, 0.15);
    const row = Array.from({ length: 32 }, (_, i) => image.at(32 + i, 32)[0]);
    expect(row.every((level, i) => !i || level >= row[i - 1])).toBe(true);
    expect(row[31]).toBeGreaterThan(240);
  });

  it.each([0, 0.5])('darken the foot of a wall that is %f thick', async (thickness) => {
    const wall = thickness
      ? { type: 'box', size: [thickness, 2, 4], transform: [{ translate: [-0.5 - thickness / 2, 1, 0] }] }
      : { type: 'plane', size: 4, transform: [{ translate: [-0.5, 2, 0] }, { rotate: 90, axis: 'z' }] };
    const image = await shoot([ground, wall], { ...view, occlusion: true, lights: [{ type: 'ambient' }] });
    expectClose(lightAt(image, 18), 0.55, 0.1);
  });

  it('have the holes of a texture, and the colour of glass', async () => {
    const lights = [{ type: 'directional', direction: [0, -1, 0] }];
    const texture = { src: dataUri(await pngOf(2, 1, [9, 9, 9, 255, 9, 9, 9, 0])), sampling: 'nearest' };
    const leaf = await shoot([ground, roof(1.6, [0, 0.2, 0], { texture })], { ...view, lights });
    expect([leaf.at(20, 32)[0], leaf.at(44, 32)[0]]).toEqual([0, 255]);
    const glass = await shoot([ground, roof(1.6, [0, 0.2, 0], { color: 'red', transmission: 1 })], { ...view, lights });
    expectClose(glass.at(32, 32), [206, 0, 0, 255], 2);
  });

  it('come out the same after another picture', async () => {
    const picture = () => shoot([{ type: 'torus' }], { ...small, floor: 'tan', floorReflectivity: 0.3 });
    const first = await picture();
    await shoot([ground, { type: 'cone' }], { ...small, shadow: true, background: 'radial-gradient(red, blue)' });
    expect(largestDifference((await picture()).data, first.data)).toBe(0);
  });
});
