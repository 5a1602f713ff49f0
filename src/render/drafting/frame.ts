// The paper, its border and its title block, after ISO 5457 and ISO 7200.
import type { SheetOptions } from '../../../schemas/sheet.js';
import type { Warnings } from '../../base/warnings.js';
import type { Point } from '../../geometry/2d/affine.js';
import { type Box, boxAt } from '../../geometry/2d/box.js';
import { type Measure, Sketch, TEXT } from './sketch.js';

/** In millimetres. The larger sheets have larger lettering and wider lines, by `pen`. */
export const PAPERS = {
  A4: { width: 297, height: 210, pen: 1 },
  A3: { width: 420, height: 297, pen: 1 },
  A2: { width: 594, height: 420, pen: 1 },
  A1: { width: 841, height: 594, pen: 1.4 },
  A0: { width: 1189, height: 841, pen: 1.4 },
  letter: { width: 279.4, height: 215.9, pen: 1 },
  tabloid: { width: 431.8, height: 279.4, pen: 1 },
};
export type Paper = (typeof PAPERS)[keyof typeof PAPERS];

const [MARGIN, FILING_MARGIN, ZONE] = [10, 20, 50];
const [BLOCK_WIDTH, ROW] = [170, 9];
const [LABEL, SMALLEST] = [2.2, 2];

/** The room inside the border, in millimetres divided by the paper's pen. */
export function frameOf({ width, height, pen }: Paper): Box {
  return {
    left: FILING_MARGIN / pen,
    top: MARGIN / pen,
    right: (width - MARGIN) / pen,
    bottom: (height - MARGIN) / pen,
  };
}

export const titleBlockIn = ({ right, bottom }: Box): Box =>
  boxAt(right - BLOCK_WIDTH, bottom - ROW * 3, BLOCK_WIDTH, ROW * 3);

/** With the grid of zones by which a place on the sheet is named. */
export function borderOf(frame: Box, measure: Measure): Sketch {
  const sketch = new Sketch(measure);
  sketch.rectangle('border', frame);
  const edges = [
    [frame.left, frame.right],
    [frame.top, frame.bottom],
  ];
  for (const along of [0, 1]) {
    const [start, end] = edges[along];
    const zones = Math.round((end - start) / ZONE / 2) * 2;
    for (const [side, edge] of edges[1 - along].entries()) {
      const at = (zone: number, out: number): Point => {
        const [a, b] = [start + ((end - start) * zone) / zones, edge + (side ? out : -out)];
        return along ? [b, a] : [a, b];
      };
      for (let zone = 0; zone < zones; zone++) {
        if (zone) sketch.line(zone * 2 === zones ? 'border' : 'table', at(zone, 0), at(zone, 4.5));
        sketch.write(along ? 'ABCDEFGHJKLMNP'[zone] : `${zone + 1}`, at(zone + 0.5, 2.6), { size: 3 });
      }
    }
  }
  return sketch;
}

/** A cut cone and its end view, which in third angle lies beside the narrow end. */
function drawProjectionSymbol(sketch: Sketch, [x, y]: Point, isFirstAngle: boolean): void {
  const [cone, circles] = isFirstAngle ? [x - 9, x + 5] : [x + 1, x - 5];
  sketch.line('table', [cone, y - 2], [cone + 8, y - 4], [cone + 8, y + 4], [cone, y + 2], [cone, y - 2]);
  for (const radius of [2, 4]) sketch.circle('table', [circles, y], radius);
  sketch.line('center', [x - 10.5, y], [x + 10.5, y]);
  sketch.line('dimension', [circles, y - 5], [circles, y + 5]);
}

/** Writes a text on one line, smaller if it must be, and cut short only if that is not enough. False if it was cut. */
export function writeFitted(sketch: Sketch, given: string, at: Point, room: number, largest = TEXT): boolean {
  const text = given.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  const size = Math.max(SMALLEST, Math.min(largest, (largest * room) / sketch.measure(text, largest)));
  const share = room / sketch.measure(text, size);
  const letters = [...text];
  const isWhole = share > 0.999;
  sketch.write(isWhole ? text : `${letters.slice(0, Math.floor(letters.length * share) - 2).join('')}…`, at, {
    size,
    anchor: 'start',
  });
  return isWhole;
}

export function titleBlockOf(
  frame: Box,
  { title, material, author, revision, date, sheet }: SheetOptions,
  facts: { scale: string; units: string; isFirstAngle: boolean },
  measure: Measure,
  warnings: Warnings,
): Sketch {
  const [sketch, block] = [new Sketch(measure), titleBlockIn(frame)];
  const cells: [label: string, text: string | undefined, x: number, row: number, width: number, rows: number][] = [
    ['TITLE', title, 0, 0, 110, 2],
    ['MATERIAL', material, 110, 0, 60, 1],
    ['SCALE', facts.scale, 110, 1, 30, 1],
    ['AUTHOR', author, 0, 2, 58, 1],
    ['DATE', date, 58, 2, 32, 1],
    ['REVISION', revision, 90, 2, 20, 1],
    ['UNITS', facts.units, 110, 2, 14, 1],
    ['SIZE', sheet, 124, 2, 16, 1],
    [facts.isFirstAngle ? 'FIRST ANGLE' : 'THIRD ANGLE', '', 140, 1, 30, 2],
  ];
  for (const [label, text = '', x, row, width, rows] of cells) {
    const box = boxAt(block.left + x, block.top + row * ROW, width, rows * ROW);
    sketch.rectangle('table', box);
    sketch.write(label, [box.left + 1.2, box.top + 1.9], { size: LABEL, anchor: 'start' });
    if (!writeFitted(sketch, text, [box.left + 1.5, (box.top + box.bottom) / 2 + 1.5], width - 3, TEXT * rows))
      warnings.add('text_truncated', `${label.toLowerCase()} is too long for the title block, and is cut short.`);
  }
  sketch.line('border', [block.left, block.bottom], [block.left, block.top], [block.right, block.top]);
  drawProjectionSymbol(sketch, [block.right - 15, block.bottom - 7.5], facts.isFirstAngle);
  return sketch;
}
