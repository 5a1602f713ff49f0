// Clip paths and masks. Each gives undefined where it has no effect, and no items where it hides the element.
import { linearFromSrgb } from '../../base/color.js';
import type { Style } from '../../css/cascade/style.js';
import type { ClipPath } from '../../css/values/shapes.js';
import { IDENTITY, multiply } from '../../geometry/2d/affine.js';
import { type Box, isEmpty, transformBox } from '../../geometry/2d/box.js';
import { type Group, type Item, plainGroup } from '../../render/2d/display-list.js';
import { type Primitive, SOURCE, type Transfer } from '../../render/2d/filters/filter.js';
import { transformOf } from './lengths.js';
import { type Painted, type State, stateWithin, type Walk } from './state.js';
import { boxOfSize, rectangleOf, rectangleShape, spaceOf, UNIT_SQUARE } from './units.js';

const CURVE: Transfer = {
  kind: 'table',
  values: Array.from({ length: 256 }, (_, level) => linearFromSrgb(level / 255)),
};
const TO_LINEAR_LIGHT: Primitive = {
  kind: 'transfer',
  functions: [CURVE, CURVE, CURVE],
  inputs: [SOURCE],
  isLinear: false,
};

export interface Target extends Painted {
  boxOf(withStrokes?: boolean): Box;
}

/** The element that a style's mask names, or nothing. */
export function maskUrlOf({ maskImage: [image] }: Style): string {
  return image !== 'none' && image.kind === 'url' ? image.url : '';
}

export function clipOf(value: ClipPath, target: Target, walk: Walk): Item[] | undefined {
  if (value === 'none') return undefined;
  const { state, boxOf } = target;
  if ('box' in value) {
    const box = value.box === 'view-box' ? boxOfSize(state.viewport) : boxOf(!/fill|content|padding/.test(value.box));
    if (box.left > box.right) return undefined;
    const whole = rectangleShape(box, state.deviceFromUser);
    return [value.shape ? { ...whole, path: value.shape.pathIn(box), isEvenOdd: value.shape.isEvenOdd } : whole];
  }
  const element = walk.document.find(value.url);
  if (element?.name !== 'clipPath' || walk.isOpen(element)) return undefined;
  const units = element.attributes.clipPathUnits === 'objectBoundingBox' ? spaceOf(boxOf()) : IDENTITY;
  if (!units) return [];
  const inner: State = { ...stateWithin(element, IDENTITY, state, walk), purpose: 'clip' };
  const own = transformOf(inner.style, boxOfSize(state.viewport));
  inner.deviceFromUser = multiply(state.deviceFromUser, own, units);
  return walk.within(element, () => {
    const outer = clipOf(inner.style.clipPath, target, walk);
    const items = walk.childrenOf(element, inner);
    return outer ? [plainGroup(items, outer)] : items;
  });
}

export function maskOf(url: string, target: Painted, walk: Walk): Group['mask'] {
  const element = walk.document.find(url);
  if (element?.name !== 'mask' || walk.isOpen(element)) return undefined;
  const { state, boxOf } = target;
  const { attributes } = element;
  const inner = stateWithin(element, state.deviceFromUser, state, walk);
  const { style } = inner;
  const [isInBox, isContentInBox] = [
    attributes.maskUnits !== 'userSpaceOnUse',
    attributes.maskContentUnits === 'objectBoundingBox',
  ];
  const units = isInBox || isContentInBox ? spaceOf(boxOf()) : IDENTITY;
  const region = rectangleOf(attributes, { style, viewport: isInBox ? UNIT_SQUARE : state.viewport }, '-10%', '120%');
  if (!units || isEmpty(region)) return { items: [], isLuminance: false };
  if (isContentInBox) inner.deviceFromUser = multiply(state.deviceFromUser, units);
  const edge = rectangleShape(isInBox ? transformBox(units, region) : region, state.deviceFromUser);
  return walk.within(element, () => {
    // Of two masks that mask each other, only the first counts.
    const isMutual = maskUrlOf(walk.document.cascade.styleInPlace(walk.document.find(maskUrlOf(style)))) === url;
    const mask = isMutual ? undefined : maskOf(maskUrlOf(style), target, walk);
    const filter = style.colorInterpolation ? { primitives: [TO_LINEAR_LIGHT], deviceFromUser: IDENTITY } : undefined;
    const items = [{ ...plainGroup(walk.childrenOf(element, inner), [edge]), filter, mask }];
    return { items, isLuminance: style.maskType === 'luminance' };
  });
}
