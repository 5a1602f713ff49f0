import type { Paint } from '../render/2d/display-list.js';

/** The layers, from the bottom, of a background that has CSS gradients. A plain colour has none. */
export async function gradientLayersOf(
  text: string | undefined,
  width: number,
  height: number,
  scale: number,
): Promise<Paint[] | undefined> {
  if (!text?.includes('-gradient(')) return undefined;
  return (await import('./drawing/css-values.js')).backgroundLayers(text, { width, height }, scale, '/background');
}
