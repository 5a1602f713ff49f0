import type { ElementOf } from '../../../schemas/drawing.js';
import { BLACK } from '../../base/color.js';
import { invalid } from '../../base/errors.js';
import { type Affine, IDENTITY, invert, multiply, scaling, translation } from '../../geometry/2d/affine.js';
import { type Box, boxAt, intersection, isEmpty, roundOut } from '../../geometry/2d/box.js';
import { adjugate, compose, fromAffine, type Homography, quadFromUnitSquare } from '../../geometry/2d/homography.js';
import { Path } from '../../geometry/2d/path.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import { boundsOf, filledShape, type Item, plainGroup } from '../../render/2d/display-list.js';
import { tileSize } from '../../render/2d/tiles.js';
import { Edge } from '../../render/kernels/constants.js';
import type { VectorImage } from '../nested.js';
import { naturalSize } from './barcodes/layout.js';
import { radiiOf } from './boxes/lengths.js';
import type { Sized, State, Walk } from './state.js';

interface Placement {
  outline: Path;
  imageFromUser: Homography;
}

type Image = Sized<ElementOf<'image'>>;

function inBox(element: Image, crop: Box, state: State, pointer: string): Placement | undefined {
  const [naturalWidth, naturalHeight] = [crop.right - crop.left, crop.bottom - crop.top];
  const { x = 0, y = 0, fit = 'contain' } = element;
  const width = element.width ?? ((element.height ?? naturalHeight) * naturalWidth) / naturalHeight;
  const height = element.height ?? (width * naturalHeight) / naturalWidth;
  let [sx, sy] = [width / naturalWidth, height / naturalHeight];
  if (fit !== 'fill') sx = sy = { contain: Math.min(sx, sy), cover: Math.max(sx, sy), none: 1 }[fit];
  const [cx, cy] = [x + width / 2, y + height / 2];
  const [shownWidth, shownHeight] = [Math.min(width, naturalWidth * sx), Math.min(height, naturalHeight * sy)];
  const inverse = invert(
    multiply(
      translation(cx, cy),
      scaling(sx, state.isFlipped ? -sy : sy),
      translation(-naturalWidth / 2, -naturalHeight / 2),
    ),
  );
  return (
    inverse && {
      outline: new Path().roundedRect(
        boxAt(cx - shownWidth / 2, cy - shownHeight / 2, shownWidth, shownHeight),
        radiiOf(element.borderRadius, shownWidth, shownHeight, pointer, state),
      ),
      imageFromUser: fromAffine(inverse),
    }
  );
}

function onCorners(corners: [number, number][], crop: Box, pointer: string): Placement {
  const quad = quadFromUnitSquare(corners);
  if (!quad) throw invalid(`${pointer}/corners`, 'The four points must make a convex quadrilateral.');
  const inverse = compose(fromAffine(scaling(crop.right - crop.left, crop.bottom - crop.top)), adjugate(quad));
  const [x, y] = [0, 1].map((k) => corners.reduce((sum, corner) => sum + corner[k], 0) / 4);
  const w = inverse[6] * x + inverse[7] * y + inverse[8];
  return { outline: new Path().polygon(corners), imageFromUser: inverse.map((entry) => entry / w) };
}

export const isSmooth = (sampling: string | undefined, { style }: State): boolean =>
  sampling ? sampling === 'smooth' : style.antialias !== false;

type Source = Pick<ElementOf<'image'>, 'src' | 'fallback' | 'source'>;

function cropOf({ source }: Source, image: EncodedImage | VectorImage, pointer: string): Box {
  const whole = boxAt(0, 0, image.width, image.height);
  const crop = source
    ? intersection(whole, roundOut(boxAt(source.x ?? 0, source.y ?? 0, source.width, source.height)))
    : whole;
  if (isEmpty(crop))
    throw invalid(`${pointer}/source`, `Lies outside the image, which is ${image.width} by ${image.height}.`);
  return crop;
}

/** Undefined until the image has been opened. */
export function naturalSizeOf(
  element: Source | ElementOf<'barcode'>,
  pointer: string,
  walk: Walk,
): { width: number; height: number } | undefined {
  if (!('src' in element)) {
    const encoded = walk.images.barcodes.get(element, pointer, walk.context.budget);
    return encoded && naturalSize(encoded, element);
  }
  const image = walk.images.get(element, `${pointer}/src`);
  const crop = image && cropOf(element, image, pointer);
  return crop && { width: crop.right - crop.left, height: crop.bottom - crop.top };
}

/** The items of a vector image are cut to its outline. In perspective, they are drawn flat and mapped as pixels. */
function vectorItems(
  image: VectorImage,
  crop: Box,
  { outline }: Placement,
  cropFromDevice: Homography,
  state: State,
  walk: Walk,
): Item[] {
  const shape = filledShape(outline, state.deviceFromUser, { kind: 'color', color: BLACK });
  const cropFromImage = translation(-crop.left, -crop.top);
  const [a, c, e, b, d, f, g, h, w] = cropFromDevice;
  const deviceFromCrop = g || h ? undefined : invert([a / w, b / w, c / w, d / w, e / w, f / w]);
  if (state.isClip) return [shape];
  // The outline comes first, as what is measured.
  if (deviceFromCrop)
    return [
      plainGroup(
        [{ ...shape, fill: undefined }, ...image.items(multiply(deviceFromCrop, cropFromImage), walk.scale)],
        [shape],
      ),
    ];
  const { left, top, right, bottom } = boundsOf(shape);
  const side = Math.max(right - left, bottom - top);
  const [width, height] = tileSize(side, side, IDENTITY);
  const tileFromCrop = scaling(width / (crop.right - crop.left), height / (crop.bottom - crop.top));
  const tile = { width, height, items: image.items(multiply(tileFromCrop, cropFromImage), walk.scale) };
  const paintFromDevice = compose(fromAffine(tileFromCrop), cropFromDevice);
  return [filledShape(outline, state.deviceFromUser, { kind: 'tile', tile, isSmooth: true, paintFromDevice })];
}

export function imageItems(element: Image, pointer: string, state: State, walk: Walk): Item[] {
  const image = walk.images.get(element, `${pointer}/src`);
  const userFromDevice: Affine | undefined = invert(state.deviceFromUser);
  if (!image || !userFromDevice) return [];
  const [{ corners }, crop] = [element, cropOf(element, image, pointer)];
  const clash =
    corners &&
    (['x', 'y', 'width', 'height', 'fit', 'borderRadius'] as const).find((key) => element[key] !== undefined);
  if (clash) throw invalid(`${pointer}/${clash}`, 'Cannot be given with corners, which place the image.');
  const placement = corners ? onCorners(corners, crop, pointer) : inBox(element, crop, state, pointer);
  if (!placement) return [];
  const paintFromDevice = compose(placement.imageFromUser, fromAffine(userFromDevice));
  if ('items' in image) return vectorItems(image, crop, placement, paintFromDevice, state, walk);
  const paint = {
    kind: 'image',
    image,
    source: crop,
    edge: Edge.Clamp,
    isSmooth: isSmooth(element.sampling, state),
    paintFromDevice,
  } as const;
  const shape = filledShape(placement.outline, state.deviceFromUser, paint);
  return [{ ...shape, antialias: state.style.antialias !== false, blend: state.writeMode }];
}
