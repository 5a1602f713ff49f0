import { describe, expect, it } from 'vitest';
import { createContext } from '../../../../src/base/context.js';
import { sharp } from '../../../../src/images/sharp.js';
import { inspectModel, renderModel } from '../../../../src/index.js';
import { choicesOf } from '../../../../src/inputs/model/options.js';
import { playbackOf } from '../../../../src/inputs/model/playback.js';
import { readModel } from '../../../../src/inputs/model/read-model.js';
import { modelView } from '../../../../src/inputs/model/world-view.js';
import { differingBytes, picture } from '../picture-fixtures.js';
import { TRIANGLE_STL } from '../upload-fixtures.js';
import { corners, Fixture, rounded } from './fixtures.js';

const TYPES = { translation: 'VEC3', scale: 'VEC3', rotation: 'VEC4', weights: 'SCALAR' };
const HALF = Math.SQRT1_2;

function animated(fixture, path, times, values, { interpolation = 'LINEAR', node = 0, name = 'Walk' } = {}) {
  const [input, output] = [fixture.accessor('SCALAR', times), fixture.accessor(TYPES[path] ?? 'SCALAR', values)];
  const channels = [{ sampler: 0, target: { node, path } }];
  fixture.add('animations', { name, channels, samplers: [{ input, output, interpolation }] });
  return fixture;
}
const sliding = () => animated(new Fixture(), 'translation', [0, 2], [0, 0, 0, 4, 0, 0]);

async function viewOf(fixture, query, limits = {}) {
  const context = createContext(limits);
  return modelView(await readModel(fixture.glb(), context, { choices: choicesOf(query) }), query, context);
}
const cornersAt = async (fixture, time) => corners((await (await viewOf(fixture, { time })).pose(0))[0]);
const refused = (words) => ({ status: 400, message: expect.stringContaining(words) });

describe('an animation', () => {
  it.each([
    ['STEP', [1, 5], [1, 1, 1, 5, 5]],
    ['LINEAR', [1, 5], [1, 1, 2, 5, 5]],
    // The tangents are those of t cubed, which a cubic spline then follows exactly.
    ['CUBICSPLINE', [9, 1, 3, 27, 27, 9], [1, 1, 3.375, 27, 27]],
  ])('interpolates by %s, and holds its ends', async (interpolation, xs, expected) => {
    const fixture = animated(
      new Fixture(),
      'translation',
      [1, 3],
      xs.flatMap((x) => [x, 0, 0]),
      { interpolation },
    );
    const poses = await Promise.all([0, 1, 1.5, 3, 8].map((time) => cornersAt(fixture, time)));
    expect(poses.map(([[x]]) => x)).toEqual(expected);
  });

  it('turns at an even speed the short way round, and keeps what it does not set', async () => {
    const fixture = animated(new Fixture(), 'rotation', [0, 3], [0, 0, 0, 1, 0, 0, -HALF, -HALF]);
    fixture.json.nodes[0].scale = [2, 2, 2];
    expect((await cornersAt(fixture, 1))[1]).toEqual([1.732, 1, 0]);
  });

  it('morphs', async () => {
    const fixture = new Fixture();
    const target = (offset) => ({ POSITION: fixture.accessor('VEC3', [offset, offset, offset].flat()) });
    fixture.primitive.targets = [target([1, 0, 0]), target([0, 0, 1])];
    expect((await cornersAt(animated(fixture, 'weights', [0, 1], [0, 4, 2, 0]), 0.5))[0]).toEqual([1, 0, 2]);
  });

  it('moves a skin in every frame, and counts one frame against the limits', async () => {
    const fixture = new Fixture()
      .attribute('JOINTS_0', 'VEC4', Uint8Array.of(0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0))
      .attribute('WEIGHTS_0', 'VEC4', [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0])
      .with({ nodes: [{ mesh: 0, skin: 0 }, {}, {}], skins: [{ joints: [1, 2] }] });
    animated(fixture, 'translation', [0, 1], [0, 0, 0, 0, 0, 4], { node: 2 });
    const view = await viewOf(fixture, { animation: 0, fps: 4 }, { triangles: 1 });
    for (const frame of [3, 1, 0, 2])
      expect(corners((await view.pose(frame))[0]).map(([, , z]) => z)).toEqual([0, frame, 0]);
  });

  it('is played in one framing, at the rate asked for', async () => {
    const options = { animation: 'Walk', fps: 2, width: 64, view: 'front', strict: true };
    const { bytes } = await renderModel(sliding().glb(), { ...options, format: 'webp' });
    expect(await sharp(bytes).metadata()).toMatchObject({ pages: 4, delay: [500, 500, 500, 500] });
    const { pixels } = await picture(sliding().glb(), { ...options, projection: 'orthographic', columns: 1 });
    const lefts = [0, 1, 2, 3].map((frame) =>
      Math.min(...Array.from({ length: 4096 }, (_, i) => (pixels[(frame * 4096 + i) * 4 + 3] ? i % 64 : 64))),
    );
    for (const frame of [1, 2, 3]) expect(Math.abs(lefts[frame] - lefts[frame - 1] - 14.5)).toBeLessThan(2);
  });

  it('keeps its length within the limits, unless the rate is asked for', () => {
    const context = createContext({ pixels: 100 * 512 * 512 });
    expect(playbackOf(2, {}, context).motion).toMatchObject({ frames: 50, fps: 25 });
    expect(playbackOf(20, {}, context).motion).toMatchObject({ frames: 100, fps: 5 });
    expect(playbackOf(20, { columns: 7 }, context).motion.frames).toBe(98);
    expect(playbackOf(2, { turntable: 8 }, context).motion).toMatchObject({ frames: 8, fps: 4 });
    expect(() => playbackOf(100, { fps: 30 }, context)).toThrow('Lower fps');
  });

  it('says what it does not play, and when a time is past its end', async () => {
    const { warnings } = await picture(animated(new Fixture(), 'glow', [0, 1], [0, 1]).glb(), { time: 5 });
    expect(warnings.map(({ code }) => code)).toEqual(['unsupported_feature', 'unused_option']);
  });

  it('is refused if it is damaged, but only when it is chosen', async () => {
    const file = animated(new Fixture(), 'scale', [0, Number.NaN], [1, 1, 1]).glb();
    await expect(picture(file, { animation: 0 })).rejects.toMatchObject({ code: 'damaged_model' });
    expect((await picture(file)).warnings).toEqual([]);
    expect(await inspectModel(file)).toMatchObject({ animations: [], warnings: [{ code: 'invalid_attribute' }] });
  });
});

function furnished() {
  const fixture = sliding();
  const matte = (baseColorFactor) => ({ pbrMetallicRoughness: { baseColorFactor, metallicFactor: 0 } });
  fixture.material(matte([1, 0, 0, 1]));
  const mappings = [{ variants: [1], material: fixture.add('materials', matte([0, 0, 1, 1])) }];
  fixture.primitive.extensions = { KHR_materials_variants: { mappings } };
  const lamp = (light) => ({ extensions: { KHR_lights_punctual: { light } } });
  return fixture.with({
    scenes: [{ nodes: [0, 1, 2, 3] }],
    nodes: [
      { mesh: 0 },
      { name: 'Tripod', camera: 0, translation: [0, 0, 2], ...lamp(0) },
      { name: 'Plan', camera: 1, translation: [0, 0, 5] },
      { rotation: [-HALF, 0, 0, HALF], scale: [3, 3, 3], ...lamp(1) },
    ],
    cameras: [
      { name: 'Hero', type: 'perspective', perspective: { yfov: Math.PI / 2, znear: 0.1 } },
      { type: 'orthographic', orthographic: { xmag: 2, ymag: 1, znear: 0, zfar: 9 } },
    ],
    extensions: {
      KHR_materials_variants: { variants: [{ name: 'Plain' }, { name: 'Navy' }, { name: '007' }] },
      KHR_lights_punctual: {
        lights: [
          { type: 'spot', name: 'Key', intensity: 2 * Math.PI, color: [1, 0.5, 0], spot: { outerConeAngle: 0.5 } },
          { type: 'directional', intensity: Math.PI },
        ],
      },
    },
  });
}

describe('what a file offers', () => {
  const file = furnished().glb();

  it('is listed', async () => {
    expect(await inspectModel(file)).toMatchObject({
      variants: ['Plain', 'Navy', '007'],
      animations: [{ name: 'Walk', duration: 2 }],
      cameras: [
        { name: 'Hero', type: 'perspective' },
        { name: 'Plan', type: 'orthographic' },
      ],
      lights: [
        { name: 'Key', type: 'spot' },
        { name: null, type: 'directional' },
      ],
    });
  });

  it.each([
    ['Navy', 1],
    [1, 1],
    ['Plain', 0],
    [7, 0],
  ])('includes the variant %j', async (variant, blue) => {
    const [{ material }] = await (await viewOf(furnished(), { variant })).pose(0);
    expect(material.color[2]).toBe(blue);
  });

  it.each([
    [{ camera: 'Hero' }, { position: [0, 0, 2], target: [0, 0, 0], fov: 90 }],
    [{ fileCamera: 'Tripod' }, { position: [0, 0, 2], target: [0, 0, 0], fov: 90 }],
    [{ camera: '1' }, { position: [0, 0, 5], target: [0, 0, 0], height: 4 }],
  ])('includes the camera %j, with the whole of its frame', async (options, camera) => {
    const [own, written] = [await picture(file, options), await picture(file, { camera: JSON.stringify(camera) })];
    expect([differingBytes(own, written), own.warnings]).toEqual([0, []]);
  });

  it('includes lights, at pi lux to a strength of 1', async () => {
    expect((await viewOf(furnished(), {})).lights).toBeUndefined();
    const [spot, sun] = (await viewOf(furnished(), { lights: 'file' })).lights;
    expect(spot).toMatchObject({ color: [2, 1, 0], position: [0, 0, 2], decay: 2, innerAngle: 0, outerAngle: 0.5 });
    expect([sun.color, rounded(sun.direction)]).toEqual([
      [1, 1, 1],
      [0, -1, 0],
    ]);
  });

  it('moves with an animation, and stands up with the model', async () => {
    const fixture = animated(furnished(), 'translation', [0, 1], [0, 0, 2, 0, 0, 4], { node: 1, name: 'Dolly' });
    const view = await viewOf(fixture, { animation: 'Dolly', fps: 2, camera: 0, lights: 'file', up: 'z' });
    const { camera } = view;
    await view.pose(1);
    expect([rounded(camera.position), rounded(view.lights[0].position)]).toEqual([
      [0, 3, 0],
      [0, 3, 0],
    ]);
  });

  it.each([
    [{ variant: 'navi' }, 'Did you mean "Navy"?'],
    [{ animation: 'wakl' }, 'Did you mean "Walk"?'],
    [{ animation: 1 }, 'animations: 0 "Walk".'],
    [{ camera: 'Heor' }, 'Did you mean "Hero"?'],
    [{ camera: 0, azimuth: 9 }, '/azimuth'],
    [{ camera: {}, fileCamera: 0 }, '/camera'],
  ])('does not include %j', async (options, words) => {
    await expect(picture(file, options)).rejects.toMatchObject(refused(words));
  });

  it.each([
    [TRIANGLE_STL, 'only to glTF'],
    [new Fixture().glb(), 'has no'],
  ])('is never asked for in vain in silence %#', async (bare, words) => {
    for (const options of [{ variant: 'a' }, { animation: 0 }, { time: 0 }, { fileCamera: 0 }])
      await expect(picture(bare, options)).rejects.toMatchObject(refused(words));
    expect((await picture(bare, { lights: 'file' })).warnings).toMatchObject([{ code: 'unused_option' }]);
  });
});
