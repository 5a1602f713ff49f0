// Frames the marks of a drawing.
import type { DxfQuery } from '../../../schemas/query.js';
import { parseColor } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { type Box, boxAround, boxAt } from '../../geometry/2d/box.js';
import { backgroundOf, type Picture, scaledSide } from '../../render/picture.js';
import { type Device, ItemMaker } from './display-list.js';
import type { Mark } from './marks.js';
import { Inks } from './pens.js';
import { extentsOfMarks } from './plotter.js';

const DEFAULT_SIDE = 1000;
/** Of the drawing's longer side. */
const MARGIN = 0.02;
const PIXELS_A_MILLIMETRE = 96 / 25.4;
const FAINTEST_LINE = 0.5;

function extentsOf(marks: Mark[]): Box {
  const box = extentsOfMarks(marks);
  return box.left <= box.right
    ? box
    : boxAround([...marks.flatMap((mark) => (mark.kind === 'ray' ? [mark.from] : [])), [0, 0]]);
}

function deviceFor({ left, top, right, bottom }: Box, { width, height, scale = 1 }: DxfQuery): Device {
  const longer = Math.max(right - left, bottom - top);
  // What is smaller than rounding is a single point.
  const isPoint = !(longer > 1e-100 + 1e-13 * Math.max(Math.abs(left), Math.abs(top)));
  const margin = isPoint ? 1 + Math.abs(left) + Math.abs(top) : longer * MARGIN;
  const [across, down] = [right - left + 2 * margin, bottom - top + 2 * margin];
  const fitted =
    width || height
      ? Math.min((width ?? Infinity) / across, (height ?? Infinity) / down)
      : DEFAULT_SIDE / Math.max(across, down);
  const box = boxAt(0, 0, scaledSide(width ?? across * fitted, scale), scaledSide(height ?? down * fitted, scale));
  const zoom = fitted * scale;
  // The lines of a thumbnail are finer, as in a large picture that has been reduced.
  const density = scale * Math.min(1, (fitted * Math.max(across, down)) / DEFAULT_SIDE);
  return {
    box,
    deviceFromView: [
      zoom,
      0,
      0,
      -zoom,
      (box.right - (left + right) * zoom) / 2,
      (box.bottom + (top + bottom) * zoom) / 2,
    ],
    pixelsAMillimetre: PIXELS_A_MILLIMETRE * density,
    thinnestLine: Math.min(Math.max(2 * density, FAINTEST_LINE), 1),
  };
}

export function pictureOf(marks: Mark[], query: DxfQuery, context: Context): Picture {
  const device = deviceFor(extentsOf(marks), query);
  const background = backgroundOf(query.background ?? 'white');
  const only = query.color === undefined ? undefined : parseColor(query.color, '/color');
  return {
    width: device.box.right,
    height: device.box.bottom,
    background,
    displayList: () => new ItemMaker(device, new Inks(background, only), context).batches(marks),
  };
}
