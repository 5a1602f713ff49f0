// A barcode element's items.
import type { ElementOf } from '../../../../schemas/drawing.js';
import { TRANSPARENT } from '../../../base/color.js';
import { type Affine, multiply, scaling, translation } from '../../../geometry/2d/affine.js';
import { Path } from '../../../geometry/2d/path.js';
import { filledShape, type Item, type Shape } from '../../../render/2d/display-list.js';
import { inksOf } from '../shapes.js';
import { colorOf, type Sized, type State, type Walk } from '../state.js';
import { anchoredTextItems } from '../text.js';
import { barcodeLayout, fittedModule, naturalSize, type Size, sizeInModules } from './layout.js';
import { STANDARDS } from './symbologies.js';

type Barcode = ElementOf<'barcode'>;

interface PixelSpace {
  deviceFromPixels: Affine;
  /** Pixels to a unit of the element's width. */
  across: number;
  room: Size;
}

const TOLERANCE = 1e-4;

/** A space from the box's corner whose units are device pixels. Upright or turned by right angles, it lies on their grid. */
function pixelSpace(x: number, y: number, { width, height }: Size, state: State): PixelSpace {
  const corner = state.isFlipped ? multiply(translation(x, y + height), scaling(1, -1)) : translation(x, y);
  const [a, b, c, d, e, f] = multiply(state.deviceFromUser, corner);
  const [across, down] = [Math.hypot(a, b), Math.hypot(c, d)];
  const axes = [a / across, b / across, c / down, d / down];
  const isOnGrid = axes.every((entry) => Math.abs(entry - Math.round(entry)) < TOLERANCE);
  const deviceFromPixels = [...axes, e, f].map((entry) => (isOnGrid ? Math.round(entry) : entry)) as unknown as Affine;
  return { deviceFromPixels, across, room: { width: width * across + TOLERANCE, height: height * down + TOLERANCE } };
}

function warnOfUnused({ symbology = 'qrcode', errorCorrection, caption }: Barcode, pointer: string, walk: Walk): void {
  const unused = [
    errorCorrection && symbology !== 'qrcode' && 'errorCorrection',
    caption && !STANDARDS[symbology].barHeight && 'caption',
  ];
  for (const field of unused.filter(Boolean))
    walk.context.warnings.add('unused_option', `${pointer && `${pointer}/`}${field} has no effect on ${symbology}.`);
}

export function barcodeItems(element: Sized<Barcode>, pointer: string, state: State, walk: Walk): Item[] {
  const encoded = walk.images.barcodes.get(element, pointer, walk.context.budget);
  if (!encoded) return [];
  warnOfUnused(element, pointer, walk);
  const natural = naturalSize(encoded, element);
  // An inherited fill is meant for text, and could be the white of the background.
  const { x = 0, y = 0, moduleSize = Infinity, fill = 'black', background = 'white' } = element;
  const width = element.width ?? ((element.height ?? natural.height) * natural.width) / natural.height;
  const height = element.height ?? (width * natural.height) / natural.width;
  const { deviceFromPixels, across, room } = pixelSpace(x, y, { width, height }, state);
  const largest = fittedModule(encoded, element, room);
  const wanted = Math.max(1, Math.round(moduleSize * across));
  const module = largest < 1 ? largest : Math.min(Math.floor(largest), wanted);
  if (largest < 1 && !walk.extents) {
    const needed = sizeInModules(encoded, element).width;
    const message = `The barcode at ${pointer} is too small to scan. It needs a width of at least ${needed} pixels.`;
    walk.context.warnings.add('barcode_too_small', message);
  }
  if (!(module > 0 && Number.isFinite(module))) return [];

  const { antialias, fillOpacity } = state.style;
  const { fontFamily = 'monospace', fontWeight } = element;
  const style = { antialias, fillOpacity, fontFamily, fontWeight, fill, textAnchor: 'middle' } as const;
  const own: State = {
    ...state,
    style,
    sources: { fill: pointer },
    deviceFromUser: deviceFromPixels,
    isFlipped: false,
  };
  const { path, pixelsFromPath, captions } = barcodeLayout(encoded, element, room, module);
  const box = new Path().rect(0, 0, Math.round(room.width), Math.round(room.height));
  const color = background === 'none' ? TRANSPARENT : colorOf(background, `${pointer}/background`, walk);
  const shapeOf = (outline: Path, deviceFromPath: Affine): Shape => ({
    ...filledShape(outline, deviceFromPath, { kind: 'color', color }),
    antialias: antialias !== false,
    blend: state.writeMode,
  });
  // The background comes first, as what is measured.
  return [
    { ...shapeOf(box, deviceFromPixels), ...((state.isClip || background === 'none') && { fill: undefined }) },
    {
      ...shapeOf(path, multiply(deviceFromPixels, pixelsFromPath)),
      fill: inksOf(false, () => box.hull(), own, walk).fill,
    },
    ...captions.flatMap(({ fontSize, ...caption }) =>
      anchoredTextItems({ type: 'text', ...caption }, pointer, { ...own, style: { ...style, fontSize } }, walk),
    ),
  ];
}
