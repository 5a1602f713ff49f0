// Clip paths and masks. Each gives undefined where it has no effect, and no items where it hides the element.
import { BLACK, linearFromSrgb } from '../../base/color.js';
import { IDENTITY, multiply } from '../../geometry/2d/affine.js';
import { type Box, isEmpty, transformBox } from '../../geometry/2d/box.js';
import { filledShape, type Group, type Item, plainGroup } from '../../render/2d/display-list.js';
import { type Primitive, SOURCE, type Transfer } from '../../render/2d/filters/filter.js';
import { urlIn } from '../css/declarations.js';
import { basicShapeOf } from './basic-shapes.js';
import { type Painted, type State, stateWithin, type Walk } from './state.js';
import { transformOf } from './style/transform.js';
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

export function clipOf(value: string, target: Target, walk: Walk): Item[] | undefined {
  if (value === 'none') return undefined;
  const { state, boxOf } = target;
  const link = urlIn(value);
  if (!link) {
    const shape = basicShapeOf(value, state, boxOf, walk);
    const black = { kind: 'color', color: BLACK } as const;
    return shape && [{ ...filledShape(shape.path, state.deviceFromUser, black), isEvenOdd: shape.isEvenOdd }];
  }
  const element = walk.document.find(link.url);
  if (element?.name !== 'clipPath' || walk.isOpen(element)) return undefined;
  const units = element.attributes.clipPathUnits === 'objectBoundingBox' ? spaceOf(boxOf()) : IDENTITY;
  if (!units) return [];
  const inner: State = { ...stateWithin(element, IDENTITY, state, walk), purpose: 'clip' };
  const own = transformOf(inner.style.transform, inner.style, boxOfSize(state.viewport));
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
    const isMutual = walk.document.cascade.styleInPlace(walk.document.find(style.mask)).mask === url;
    const mask = isMutual ? undefined : maskOf(style.mask, target, walk);
    const filter = style.colorInterpolation ? { primitives: [TO_LINEAR_LIGHT], deviceFromUser: IDENTITY } : undefined;
    const items = [{ ...plainGroup(walk.childrenOf(element, inner), [edge]), filter, mask }];
    return { items, isLuminance: style.maskType === 'luminance' };
  });
}
