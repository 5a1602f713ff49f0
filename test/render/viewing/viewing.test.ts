import { describe, expect, it } from 'vitest';
import { Budget } from '../../../src/base/limits.js';
import { transformPoint } from '../../../src/geometry/3d/mat4.js';
import { renderScene, runAlgorithm } from '../../../src/index.js';
import { transformed } from '../../../src/inputs/scene/transform.js';
import { eyeOf, planeFromView } from '../../../src/render/3d/projection.js';
import { expectClose, refusal, shoot, worked } from '../../support.js';

const unlit = (color) => ({ color, shading: 'unlit' });
const cube = [{ type: 'box', material: unlit('red') }];
const project = async (camera, points, size = {}) =>
  (await runAlgorithm('project', { camera, points, ...size })).result;
const stage = ({ stages }, name) => stages.find((entry) => entry.name === name);
const transposed = (rows) => rows[0].map((_, k) => rows.map((row) => row[k]));

describe('worked examples', () => {
  it('camera frames, whose examples are left-handed with z up', async () => {
    const { position, direction, points, expected } = worked['camera-3d'];
    const found = await project(
      { position, target: position.map((value, k) => value + direction[k]), up: [0, 0, 1] },
      points,
    );
    expectClose(
      stage(found, 'view').points.map(([x, y, z]) => [x, y, -z]),
      expected.camera_points,
    );
  });

  it('vanishing points', async () => {
    const { directions, expected } = worked['vanishing-points'];
    for (const [i, target] of directions.entries()) {
      const { vanishingPoints } = await project({ position: [0, 0, 0], target, up: [0, 0, 1], fov: 90 }, [target], {
        width: 2,
        height: 2,
      });
      expectClose(
        vanishingPoints.map((point) => point && [point[0] - 1, 1 - point[1]]),
        expected.for_x_y_z_axes[i],
      );
    }
    for (const count of [1, 2, 3])
      expect(
        (
          await project({ vanishingPoints: count }, [
            [0, 0, 0],
            [1, 1, 1],
          ])
        ).vanishingPoints.filter(Boolean).length,
      ).toBe(count);
  });

  it("OpenGL's frustum, and the textbook form of it", async () => {
    const { points, expected } = worked['gl-frustum'];
    const frustum = await project(
      { position: [0, 0, 0], target: [0, 0, -1], left: -1, right: 3, bottom: -2, top: 1, near: 2, far: 10 },
      points,
    );
    expectClose(
      [transposed(stage(frustum, 'clip').matrix), stage(frustum, 'ndc').points],
      [expected.matrix, expected.ndc],
    );
    expectClose(
      stage(
        await project({ vrp: [1, 0, -2], prp: [-1, 0, 2], window: [-2, 2, -2, 1], front: 0, back: -8 }, points),
        'ndc',
      ).points,
      expected.ndc,
    );
  });

  it('oblique and isometric projections', async () => {
    const oblique = await project(
      { projection: 'parallel', prp: worked['parallel-oblique'].direction, window: [-1, 1, -1, 1] },
      [worked['parallel-oblique'].point],
    );
    expectClose(stage(oblique, 'ndc').points[0].slice(0, 2), worked['parallel-oblique'].expected.projected.slice(0, 2));
    const { points } = await project({ view: 'isometric', target: [0, 0, 0], height: 512 }, [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ]);
    expectClose(
      points.map(([x, y]) => Math.hypot(x - 256, y - 256)),
      Array(3).fill(worked['axonometric-block'].expected.axis_scale),
    );
  });

  it('stereo', () => {
    const { d, eye_offset, camera_points, expected } = worked.stereo;
    const shot = {
      isPerspective: true,
      focus: d,
      shear: [0, 0],
      viewFromWorld: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1],
      window: { left: 0, right: 1 },
    };
    for (const [side, sign] of [
      ['left', -1],
      ['right', 1],
    ]) {
      const eye = eyeOf(shot, sign * eye_offset, d);
      const seen = camera_points.map(([x, y, z]) =>
        transformPoint(planeFromView(eye), transformPoint(eye.viewFromWorld, [x, y, -z])),
      );
      expectClose(
        seen.map(([x, y]) => [(x - eye.window.left) * d, y * d]),
        expected[side],
      );
    }
  });

  it('rotation about a line, and shears', () => {
    const moved = (step, point) =>
      transformPoint(
        transformed([{ worldFromMesh: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1] }], [step], '', new Budget())[0]
          .worldFromMesh,
        point,
      );
    expectClose(
      moved({ rotate: 90, axis: [0, 0, 1], about: [1, 0, 0] }, [2, 0, 0]),
      worked['axis-rotation'].expected.image,
    );
    expectClose(
      [
        { yx: 2, zx: 3 },
        { xy: 2, zy: 3 },
        { xz: 2, yz: 3 },
      ].map((shear) => moved({ shear }, [1, 2, 3])),
      Object.values(worked['shear-3d'].expected),
    );
  });
});

describe("a unit cube's outline", () => {
  it.each([
    [{ view: 'front', projection: 'orthographic' }, 1],
    [{ view: 'top', projection: 'orthographic' }, 1],
    [{ position: [0, -5, 0], projection: 'orthographic' }, 1],
    [{ view: 'isometric' }, Math.sqrt(3)],
    [{ view: 'dimetric' }, 2 / 3 + Math.sqrt(7) / 3],
    [{ projection: 'cavalier' }, 1 + Math.SQRT2],
    [{ projection: 'cabinet', angle: 30 }, 1 + 0.5 * (0.5 + Math.sqrt(0.75))],
    [{ projection: 'oblique', depthScale: 0.2, angle: 90 }, 1.2],
  ])('has its analytic area with %j', async (camera, area) =>
    expect(
      (await shoot(cube, { camera: { ...camera, height: 4 }, width: 512, height: 512 })).area / 128 ** 2,
    ).toBeCloseTo(area, 2),
  );

  it('has it in perspective, zoomed, and in a viewport', async () => {
    const camera = { position: [0, 0, 2.5], fov: 90 };
    expect((await shoot(cube, { camera })).area).toBeCloseTo(1024, 0);
    expect(
      (await shoot(cube, { camera: { ...camera, zoom: 2, viewport: { x: 64, width: 64, height: 64 } } })).boxOf(),
    ).toMatchObject({ left: 80, top: 16, width: 32, height: 32 });
  });

  it.each([
    {},
    { fov: 80 },
    { view: 'trimetric' },
    { projection: 'cavalier' },
    { vanishingPoints: 1 },
    { vanishingPoints: 2 },
  ])('fills the frame and is centred with %j, at any size and place', async (camera) => {
    for (const [scale, far] of [
      [1, 0],
      [1e-9, 0],
      [1e9, 0],
      [1, 3e7],
    ]) {
      const box = (
        await shoot([{ type: 'box', size: [3, 1, 2], transform: [{ translate: [far, far, far] }, { scale }] }], {
          camera,
          width: 200,
          height: 150,
        })
      ).boxOf();
      expect(Math.max(box.width / 200, box.height / 150)).toBeCloseTo(0.9, 1.5);
      expectClose([box.left + box.right, box.top + box.bottom], [200, 150], 1);
    }
  });

  it('is clipped by the near and far planes', async () => {
    const camera = { position: [0, 0, 5], projection: 'orthographic', height: 4 };
    const ramp = [{ type: 'plane', size: [2, 4], transform: [{ rotate: 30, axis: 'x' }] }];
    expect((await shoot(ramp, { camera: { ...camera, near: 5, far: 5 + Math.sqrt(0.75) } })).area).toBeCloseTo(
      1024,
      -1,
    );
  });

  it.each([
    [{ position: [1, 1, 1], target: [1, 1, 1] }, '/camera/target'],
    [{ position: [0, 5, 0], up: [0, 1, 0] }, '/camera/up'],
    [{ near: 5, far: 2 }, '/camera/far'],
    [{ near: 0 }, '/camera/near'],
    [{ vpn: [0, 0, 0], prp: [0, 0, 1] }, '/camera/vpn'],
    [{ prp: [0, 0, 0] }, '/camera/prp'],
    [{ prp: [0, 0, 2], window: [1, 1, 0, 1] }, '/camera/window'],
  ])('is refused with %j', async (camera, pointer) =>
    expect(await refusal(shoot(cube, { camera }))).toMatchObject({ status: 400, pointer }),
  );

  it('shifts each eye of a stereo pair, and colours an anaglyph', async () => {
    const camera = { position: [0, 0, 2.5], fov: 90, stereo: { separation: 1, convergence: 1e9 } };
    const pair = await shoot(cube, { camera, width: 256 });
    expect(pair.boxOf()).toMatchObject({ left: 64, right: 192 });
    const { at } = await shoot([{ type: 'box', material: unlit('white') }], {
      background: 'black',
      camera: { ...camera, stereo: { ...camera.stereo, mode: 'anaglyph' } },
    });
    expect([at(50, 64), at(80, 64)]).toEqual([
      [0, 255, 255, 255],
      [255, 0, 0, 255],
    ]);
  });
});

describe('a fitted camera', () => {
  const svgOf = async (scene, query = {}) => {
    const { bytes, warnings } = await renderScene({ style: 'wireframe', ...scene }, { format: 'svg', ...query });
    return { text: bytes.toString(), codes: warnings.map(({ code }) => code) };
  };

  it.each([[[0, 0, 4]], [[2, 1, 3]], [[3, 2.5, 4.2]]])('keeps its distance from a label at %j', async (position) => {
    const { where } = await shoot(cube, { width: 256, height: 256, labels: [{ position, text: 'H', color: 'blue' }] });
    expect(where(([r, g, b]) => r > 200 && g + b < 50).length).toBeGreaterThan(1000);
    expect(where(([r, , b]) => b > 200 && r < 100).length).toBeGreaterThan(5);
  });

  it('is the same in project as in a picture, with a field of view', async () => {
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [1, 2, 4].map((bit) => (i & bit ? 0.5 : -0.5)));
    const { text } = await svgOf({ objects: cube, camera: { fov: 60 } });
    const drawn = [...text.matchAll(/[ML]([\d.]+) ([\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);
    for (const [x, y] of (await project({ fov: 60 }, corners)).points)
      expect(Math.min(...drawn.map(([u, v]) => Math.hypot(u - x, v - y)))).toBeLessThan(0.05);
  });

  it.each([
    [{ position: [4, 3, 6], fov: 35 }, { view: 'isometric' }, ['unused_option']],
    [{ view: 'isometric', fov: 35 }, {}, ['unused_option']],
    [{ projection: 'perspective' }, { view: 'isometric' }, []],
    [{ projection: 'dimetric' }, { view: 'isometric' }, []],
    [{ position: [1, 1, 6] }, { projection: 'isometric' }, []],
    [{ view: 'front' }, { projection: 'isometric' }, []],
    [{ position: [5, -5, 5], projection: 'isometric' }, {}, []],
  ])('is isometric with %j and the query %j', async (camera, query, codes) => {
    const found = await shoot(cube, { camera: { ...camera, height: 2 } }, query);
    expect(found.area / 64 ** 2).toBeCloseTo(Math.sqrt(3), 1.7);
    expect(found.codes).toEqual(codes);
  });

  it.each([{ view: 'front' }, { position: [1, 1, 6] }])('warns that %j undoes an isometric projection', async (aim) =>
    expect((await shoot(cube, { camera: { ...aim, projection: 'isometric' } })).codes).toEqual(['unused_option']),
  );
});
