// What a world is drawn over: a colour or gradients, and a floor.
import { parseColor, type Rgba, TRANSPARENT } from '../../base/color.js';
import { IDENTITY } from '../../geometry/2d/affine.js';
import { Path } from '../../geometry/2d/path.js';
import { type DisplayList, filledShape, type Paint } from '../2d/display-list.js';
import { backgroundOf } from '../picture.js';
import type { WorldView } from './world-view.js';

/** The size is in device pixels. */
export async function* backgroundList(layers: Paint[], width: number, height: number): DisplayList {
  yield layers.map((paint) => filledShape(new Path().rect(0, 0, width, height), IDENTITY, paint));
}

/** About the mean of the layers, against which lines and labels must read. */
function meanColorOf(layers: Paint[]): Rgba {
  const sum = [0, 0, 0, 0];
  for (const paint of layers) {
    const colors = 'stops' in paint ? paint.stops.map(({ color }) => color) : 'color' in paint ? [paint.color] : [];
    const mean = (k: number): number =>
      colors.reduce((all, color) => all + (k < 3 ? color[k] : 1) * color[3], 0) / colors.length;
    for (const k of sum.keys()) sum[k] = mean(k) + sum[k] * (1 - mean(3));
  }
  const [red, green, blue] = sum.map((channel) => channel / (sum[3] || 1));
  return [red, green, blue, sum[3]];
}

export interface GroundColors {
  /** What the picture holds before anything is painted. */
  clearColor: Rgba;
  floorColor: Rgba | undefined;
  /** What lines and labels must read against. */
  background: Rgba;
}

export function groundColorsOf({ viewOptions, backgroundLayers }: WorldView, showsFloor: boolean): GroundColors {
  const clearColor = backgroundLayers ? TRANSPARENT : backgroundOf(viewOptions.background);
  const given = viewOptions.floor === undefined ? undefined : parseColor(viewOptions.floor, '/floor');
  const floorColor = showsFloor ? given : undefined;
  const behind = backgroundLayers ? meanColorOf(backgroundLayers) : clearColor;
  return { clearColor, floorColor, background: behind[3] ? behind : (floorColor ?? behind) };
}
