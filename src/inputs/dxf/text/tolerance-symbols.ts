// The symbols of geometric tolerances and of holes. Few fonts have them, so they are made of bars and rings.
import type { Point } from '../../../geometry/2d/affine.js';
import { Path } from '../../../geometry/2d/path.js';
import { cosSin } from '../../../geometry/angle.js';
import type { Outline } from '../../../text/glyph-run.js';

/** What the letters a to z stand for in AutoCAD's font of these symbols. */
export const GDT_LETTERS = '∠⟂⏥⌓○∥⌭↗⌯⌖⌒ⓁⓂ⌀□Ⓟ℄◎Ⓢ⌰⏤⌴⌵↧⌲⌳';

const arc = (x: number, y: number, radius: number, sweep = 360): number[] =>
  Array.from({ length: sweep / 15 + 1 }, (_, i) => cosSin(i * 15)).flatMap(([cos, sin]) => [
    x + radius * cos,
    y + radius * sin,
  ]);

/** Polylines in tenths of a capital's height, with y up. */
const STROKES: Record<string, number[][]> = {
  '⟂': [
    [0, 0, 10, 0],
    [5, 0, 5, 10],
  ],
  '⏥': [[0, 1, 9, 1, 13, 9, 4, 9, 0, 1]],
  '⌓': [[0, 2, ...arc(7, 2, 7, 180)]],
  '⌭': [arc(7, 5, 4), [0, -0.5, 5.5, 11], [8.5, -1, 14, 10.5]],
  '⌯': [
    [0, 5, 14, 5],
    [3, 2, 11, 2],
    [3, 8, 11, 8],
  ],
  '⌖': [arc(6, 5, 3.8), [0, 5, 12, 5], [6, -1, 6, 11]],
  '⌰': [
    [6, 10, 0, 0, 7, 0, 13, 10],
    [3, 8, 6, 10, 5.7, 6.5],
    [10, 8, 13, 10, 12.7, 6.5],
  ],
  '⏤': [[0, 5, 14, 5]],
  '⌴': [[0, 9, 0, 0, 12, 0, 12, 9]],
  '⌵': [[0, 8, 7, 0, 14, 8]],
  '⌲': [
    [0, 5, 17, 5],
    [2, 1, 2, 9, 14, 5, 2, 1],
  ],
  '⌳': [[0, 1, 0, 9, 15, 1, 0, 1]],
};
export const OWN_SYMBOL = new RegExp(`([${Object.keys(STROKES).join('')}])`);
const [HALF_WIDTH, BEARING] = [0.45, 1.5];

/** Every bar winds the same way, so that they fill where they cross. `capital` is in ems. */
export function symbolOf(character: string, capital: number): { outline: Outline; advance: number } {
  const [path, unit] = [new Path(), capital / 10];
  for (const line of STROKES[character]) {
    for (let i = 0; i + 2 < line.length; i += 2) {
      const [x0, y0, x1, y1] = line.slice(i, i + 4);
      const [dx, dy] = [x1 - x0, y1 - y0].map((part) => (part * HALF_WIDTH) / Math.hypot(x1 - x0, y1 - y0));
      const corners = [
        [x0 - dy, y0 + dx],
        [x1 - dy, y1 + dx],
        [x1 + dy, y1 - dx],
        [x0 + dy, y0 - dx],
      ];
      path.polygon(corners.map(([x, y]): Point => [(x + BEARING) * unit, -y * unit]));
    }
  }
  const hull = path.hull();
  return { outline: { path, hull }, advance: hull.right + BEARING * unit };
}
