// A camera matrix as a camera in space, with the points that it sees.
import type { Point } from '../../../geometry/2d/affine.js';
import { boxAround } from '../../../geometry/2d/box.js';
import {
  add,
  cross,
  dot,
  length,
  normalize,
  perpendicular,
  subtract,
  times,
  type Vec3,
  vec3At,
} from '../../../geometry/3d/vec3.js';
import { Figure } from '../figures/figure.js';
import { ARROW, INK, SERIES } from '../figures/style.js';
import { inner, leastSquares } from '../geometry/least-squares.js';
import { cornersOfWindow } from '../inputs.js';
import { eyeOfMatrix } from './matrices.js';

/** How far the picture is drawn from the eye, as a share of the way to the nearest point. */
const PICTURE_AT = 0.5;
const MOST_RAYS = 40;
export const MOST_NUMBERED = 12;

/** Looks at the line of sight from the side, and a little from behind and above. */
function sideView(sight: Vec3): (point: Vec3) => Point {
  const level = cross(sight, [0, 1, 0]);
  const side = length(level) > 0.1 ? normalize(level) : perpendicular(sight);
  const up = cross(side, sight);
  const towardsViewer = normalize(add(add(side, times(sight, -0.55)), times(up, 0.3)));
  const across = normalize(cross(up, towardsViewer));
  return (point) => [dot(point, across), dot(point, cross(towardsViewer, across))];
}

export function cameraFigure(matrix: number[][], pairs: { world: Vec3; image: Point }[]): Figure {
  const worlds = pairs.map(({ world }) => world);
  const middle = times(worlds.reduce(add), 1 / worlds.length);
  const size = Math.max(...worlds.map((world) => length(subtract(world, middle))));
  const position = eyeOfMatrix(matrix);
  const eye = position && vec3At(position, 0);
  const sight = normalize(eye ? subtract(middle, eye) : cross(vec3At(matrix[0], 0), vec3At(matrix[1], 0)));
  const onPage = sideView(sight);
  const figure = new Figure(eye ? 'The camera that was found' : 'The rays of the camera', { hasNoAxes: true });
  const rays = worlds
    .slice(0, MOST_RAYS)
    .map((world) => [eye ?? add(world, times(sight, -3 * size)), world].map(onPage));
  figure.lines(rays, '#cbd5e1', 'rays', { strokeWidth: 1 });
  if (eye) {
    const depths = worlds.map((world) => inner([...world, 1], matrix[2]));
    const depth = depths.reduce((a, b) => (Math.abs(a) < Math.abs(b) ? a : b)) * PICTURE_AT;
    const onPicture = ([u, v]: Point): Point => {
      const direction = leastSquares(
        matrix.map((values) => values.slice(0, 3)),
        [u, v, 1],
      ) ?? [0, 0, 0];
      return onPage(add(eye, times(vec3At(direction, 0), depth)));
    };
    const { left, top, right, bottom } = boxAround(pairs.map(({ image }) => image));
    const margin = Math.max(right - left, bottom - top) / 10;
    const corners = cornersOfWindow({
      xMin: left - margin,
      yMin: top - margin,
      xMax: right + margin,
      yMax: bottom + margin,
    }).map(onPicture);
    figure
      .lines(
        corners.map((corner) => [onPage(eye), corner]),
        INK.window,
        undefined,
        { strokeWidth: 1.25 },
      )
      .areas([corners], INK.window, 'camera')
      .dots(
        pairs.map(({ image }) => onPicture(image)),
        SERIES[1],
        'given images',
        8,
      )
      .dots([onPage(eye)], INK.window, undefined, 12)
      .label(onPage(eye), 'eye', INK.window);
  }
  const corner = add(subtract(eye ?? middle, times(sight, eye ? 0 : 3 * size)), [0, -1.2 * size, 0]);
  for (const [axis, name] of [...'xyz'].entries()) {
    const tip = onPage(add(corner, vec3At([0, 0, 0].with(axis, size / 2), 0)));
    figure
      .lines([[onPage(corner), tip]], '#9ca3af', undefined, { strokeWidth: 1.25, ...ARROW })
      .label(tip, name, INK.faint);
  }
  figure.dots(worlds.map(onPage), INK.text, 'points');
  for (const [i, world] of worlds.slice(0, MOST_NUMBERED).entries()) figure.label(onPage(world), `${i}`);
  return figure;
}
