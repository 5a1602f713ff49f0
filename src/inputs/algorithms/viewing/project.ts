import { Type } from '@sinclair/typebox';
import { Camera } from '../../../../schemas/camera.js';
import { optional, record, required, Side } from '../../../../schemas/fields.js';
import { invalid } from '../../../base/errors.js';
import { boundsAround, cornersOf } from '../../../geometry/3d/bounds.js';
import { IDENTITY, transformHomogeneous, transformPoint, type Vec4 } from '../../../geometry/3d/mat4.js';
import { type Vec3, vec3At } from '../../../geometry/3d/vec3.js';
import { clipHomogeneous } from '../../../render/3d/clip.js';
import { clipFromView, clipFromWorld, screenFromClip } from '../../../render/3d/projection.js';
import { aimOf } from '../../../render/viewing/camera.js';
import { closedIn, FILL, fittedHeight, fittedWindow, planeFromWorld, shotOf } from '../../../render/viewing/framing.js';
import { viewportOf } from '../../../render/viewing/sheet.js';
import { onPage } from '../figures/families.js';
import { Figure } from '../figures/figure.js';
import { counted, INK } from '../figures/style.js';
import { cornersOfWindow, SpaceField } from '../inputs.js';
import { method } from '../method.js';
import { rowsOf } from './matrices.js';

export const project = method({
  summary: "Takes points through each stage of the renderer's own viewing pipeline, and finds the vanishing points.",
  input: record({
    camera: optional(Camera, 'As in a scene. What is not given is fitted to the points.'),
    width: optional(Side, 'Of the image. Default 512.'),
    height: optional(Side, 'Of the image. Default 512.'),
    points: required(Type.Array(SpaceField, { minItems: 1, maxItems: 1000 }), 'In the world.'),
  }),
  example: {
    camera: { position: [2.4, 1.8, 3], target: [0, 0, 0], fov: 70 },
    width: 640,
    height: 480,
    points: cornersOf({ min: [-1, -1, -1], max: [1, 1, 1] }).map((corner): [number, number, number] => [...corner]),
  },
  async run({ camera = {}, width = 512, height = 512, points }, steps) {
    if (camera.stereo)
      throw invalid('/camera/stereo', 'Gives two pictures. Project each eye with the frustum projection.');
    const box = viewportOf(camera, width, height);
    const aspect = (box.right - box.left) / (box.bottom - box.top);
    const { aim, window } = await closedIn(camera.fov, (nearness) => {
      const aim = aimOf(camera, boundsAround(points), aspect, steps.warnings, nearness);
      const outline = boundsAround(points.map((point) => transformPoint(planeFromWorld(aim), point)));
      return {
        aim,
        window: aim.window ?? fittedWindow(aim, outline, aspect, fittedHeight(aim, outline, aspect, FILL)),
      };
    });
    const depths = points.map((point) => -transformPoint(aim.viewFromWorld, point)[2]);
    const shot = shotOf(aim, window, camera.zoom ?? 1, [Math.min(...depths), Math.max(...depths)]);
    const [toClip, toScreen] = [clipFromWorld(shot), screenFromClip(box)];
    const divided = ([cx, cy, cz, w]: Vec4): Vec3 | null =>
      Math.abs(w) > 1e-12 * Math.hypot(cx, cy) ? [cx / w, cy / w, cz / w] : null;
    const onScreen = (ndc: Vec3 | null): number[] | null => ndc && transformPoint(toScreen, ndc).slice(0, 2);
    const table = points.map((world) => {
      const clip = transformHomogeneous(toClip, world);
      return {
        world,
        view: transformPoint(shot.viewFromWorld, world),
        clip,
        ndc: divided(clip),
        screen: onScreen(divided(clip)),
        visible: Boolean(clipHomogeneous(clip, clip)),
      };
    });
    for (const entry of table) steps.add(entry);
    const matrices = { view: shot.viewFromWorld, clip: clipFromView(shot), ndc: IDENTITY, screen: toScreen };
    const stages = (['view', 'clip', 'ndc', 'screen'] as const).map((name) => ({
      name,
      matrix: rowsOf(matrices[name]),
      points: table.map((entry) => entry[name]),
    }));
    const vanishingPoints = [0, 1, 2].map((axis) =>
      onScreen(divided(transformHomogeneous(toClip, vec3At(IDENTITY.slice(axis * 4), 0), 0))),
    );
    return {
      points: table.map(({ screen }) => screen),
      visible: table.map(({ visible }) => visible),
      stages,
      clipFromWorld: rowsOf(toClip),
      vanishingPoints,
    };
  },
  figure({ width = 512, height = 512, points: world }, { points, visible, vanishingPoints }) {
    const figure = new Figure(
      `${counted(visible.filter(Boolean).length, 'point')} in view, ${counted(vanishingPoints.filter(Boolean).length, 'vanishing point')}`,
      { isYDown: true },
    );
    figure.areas([cornersOfWindow({ xMin: 0, yMin: 0, xMax: width, yMax: height })], INK.window, 'image');
    const shown = world
      .slice(0, 100)
      .flatMap((point, i) => (visible[i] ? [{ point, at: onPage(points[i] ?? []) }] : []));
    for (const [axis, vanishing] of vanishingPoints.entries()) {
      if (!vanishing || Math.hypot(...vanishing) > 4 * Math.hypot(width, height)) continue;
      figure
        .lines(
          shown.map(({ at }) => [at, onPage(vanishing)]),
          '#cbd5e1',
          undefined,
          { strokeWidth: 1 },
        )
        .dots([onPage(vanishing)], INK.ideal, 'vanishing points')
        .label(onPage(vanishing), 'xyz'[axis]);
    }
    // Points that differ along one axis only are joined, which shows a box as a box.
    const edges = shown.flatMap((a, i) =>
      shown
        .slice(0, i)
        .filter((b) => a.point.filter((value, k) => value !== b.point[k]).length === 1)
        .map((b) => [a.at, b.at]),
    );
    return figure.lines(edges, INK.result).dots(
      points.flatMap((point, i) => (point && visible[i] ? [onPage(point)] : [])),
      INK.result,
      'projected points',
      7,
    );
  },
});
