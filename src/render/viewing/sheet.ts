// The layout of one picture, or of several views in a sheet, with their titles and dimensions.
import type { Camera, NamedView } from '../../../schemas/camera.js';
import type { ViewOptions } from '../../../schemas/scene.js';
import type { Rgba } from '../../base/color.js';
import { invalid } from '../../base/errors.js';
import type { Point } from '../../geometry/2d/affine.js';
import { type Box, boxAround, boxAt } from '../../geometry/2d/box.js';
import { type Bounds, cornersOf, sizeOf } from '../../geometry/3d/bounds.js';
import type { Vec3 } from '../../geometry/3d/vec3.js';
import { chainThrough } from '../3d/edges/chains.js';
import type { Annotations, Caption } from './annotations.js';
import type { WorldView } from './world-view.js';

export interface Panel {
  /** In the request's pixels. */
  box: Box;
  camera: Camera;
  view?: NamedView;
}

/** Third-angle projection: the top view lies above the front one, and the right view beside it. */
const ENGINEERING: NamedView[] = ['top', 'isometric', 'front', 'right'];
const UNITS: Record<string, string> = {
  micron: 'µm',
  millimeter: 'mm',
  centimeter: 'cm',
  meter: 'm',
  inch: 'in',
  foot: 'ft',
};

export const textSizeIn = (box: Box): number =>
  Math.max(6, Math.min(box.right - box.left, box.bottom - box.top) ** 0.5 * 0.68);

export function viewportOf({ viewport }: Camera, width: number, height: number): Box {
  const { x = 0, y = 0, width: across = width, height: down = height } = viewport ?? {};
  return boxAt(x, y, across, down);
}

export function panelsOf({ views }: ViewOptions, camera: Camera, width: number, height: number): Panel[] {
  if (!views) return [{ box: viewportOf(camera, width, height), camera }];
  const clash = Object.keys(camera).find(
    (key) => key !== 'zoom' && !(key === 'projection' && /^(ortho|para)/.test(camera.projection ?? '')),
  );
  if (clash)
    throw invalid(`/camera/${clash}`, 'Cannot be given with views, which are orthographic and set their own cameras.');
  const names = views === 'sheet' ? ENGINEERING : views;
  const cellSide = (columns: number): number => Math.min(width / columns, height / Math.ceil(names.length / columns));
  const columns =
    views === 'sheet'
      ? 2
      : names.map((_, i) => i + 1).reduce((best, count) => (cellSide(count) >= cellSide(best) * 1.001 ? count : best));
  const [across, down] = [width / columns, height / Math.ceil(names.length / columns)];
  return names.map((view, i) => ({
    box: boxAt((i % columns) * across, Math.floor(i / columns) * down, across, down),
    camera: { view, projection: 'orthographic' },
    view,
  }));
}

export function titleOf({ box, view = 'front' }: Panel, color: Rgba): Caption {
  const size = textSizeIn(box);
  return { text: view.toUpperCase(), at: [(box.left + box.right) / 2, box.top + size * 1.1], size, color };
}

/** A dimension line beside the stretch from `from` to `to`, on its right-hand side as it runs. */
function dimension(from: Point, to: Point, text: string, size: number, color: Rgba): Annotations {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (length < 0.5) return { strokes: [], captions: [] };
  const [dx, dy] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  const at = (along: number, out: number): Point => [
    from[0] + dx * along - dy * out * size,
    from[1] + dy * along + dx * out * size,
  ];
  const barb = Math.min(size * 0.6, length / 3);
  const ends = [
    [0, barb],
    [length, length - barb],
  ].flatMap(([tip, tail]) => [
    [at(tip, 0.35), at(tip, 1.5)],
    [at(tail, 0.98), at(tip, 1.15), at(tail, 1.32)],
  ]);
  return {
    strokes: [
      {
        role: 'dimension',
        chains: [[at(0, 1.15), at(length, 1.15)], ...ends].map(chainThrough),
        color,
        width: Math.max(0.6, size / 16),
      },
    ],
    captions: [{ text, at: at(length / 2, 1.95), size, color, angle: dy ? -90 : 0 }],
  };
}

/** The front view carries the width and the height, and the right view the depth. */
export function dimensionsOf(
  { box, view }: Panel,
  bounds: Bounds,
  project: (point: Vec3) => Point,
  { unit, sections }: WorldView,
  color: Rgba,
): Annotations[] {
  if (view !== 'front' && view !== 'right') return [];
  const { left, top, right, bottom } = boxAround(cornersOf(bounds).map(project));
  const [width, height, depth] = sizeOf(bounds).map((value) =>
    `${Number(value.toPrecision(value < 1000 ? 4 : 6))} ${UNITS[unit ?? ''] ?? ''}`.trim(),
  );
  const across = dimension([left, bottom], [right, bottom], view === 'front' ? width : depth, textSizeIn(box), color);
  // A thin box stands for the whole part, so that a dimension does not end in the air where that is cut away.
  const whole = chainThrough([
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
    [left, top],
  ]);
  if (sections?.length)
    across.strokes.push({ role: 'phantom', chains: [whole], color, width: 0.5, dashes: [9, 2, 1.5, 2, 1.5, 2] });
  return view === 'front' ? [across, dimension([left, top], [left, bottom], height, textSizeIn(box), color)] : [across];
}
