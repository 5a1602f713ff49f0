// What a place in a box, or the lack of one, does to an element.
import { item } from '../../../../schemas/box.js';
import type { Element } from '../../../../schemas/drawing.js';
import { multiply, translation } from '../../../geometry/2d/affine.js';
import type { Box } from '../../../geometry/2d/box.js';
import type { Sized, State } from '../state.js';
import { transformed } from '../transform.js';
import type { Frame } from './frame.js';
import { pixelsOf } from './lengths.js';

const FOR_BOXES = new Set(Object.keys(item));
const SIDES = ['width', 'height'];
/** Those among them that mean something anywhere. */
const OWN: Partial<Record<Element['type'], string[]>> = {
  rect: SIDES,
  image: SIDES,
  barcode: SIDES,
  text: ['maxWidth'],
};

export function fieldForBoxesIn(element: Element): string | undefined {
  for (const key in element) if (FOR_BOXES.has(key) && !OWN[element.type]?.includes(key)) return key;
  return undefined;
}

/** Moves the origin to the frame's corner, and by the element's own x and y. Its transform acts about its centre, as in CSS. */
export function enterFrame({ element, pointer, content, ...frame }: Frame, state: State): void {
  const own = !content && 'x' in element ? element.x : 0;
  const down = !content && 'y' in element ? element.y : 0;
  let m = multiply(state.deviceFromUser, translation(frame.x + (own ?? 0), frame.y + (down ?? 0)));
  if (element.transform) {
    const [x, y] = [frame.width / 2, frame.height / 2];
    m = multiply(
      transformed(multiply(m, translation(x, y)), element.transform, `${pointer}/transform`),
      translation(-x, -y),
    );
  }
  if (content) {
    // A shape that is given more room than it needs stays its size, in the middle.
    const [x, y] = [frame.width - content.left - content.right, frame.height - content.top - content.bottom];
    m = multiply(m, translation(x / 2, y / 2));
    state.isInBox = true;
  }
  state.deviceFromUser = m;
}

/** A rectangle or image takes the size of its frame. With none, its percentages are of the canvas. */
export function sized<T extends Element>(element: T, frame: Frame | undefined, canvas: Box, state: State): Sized<T> {
  const { width, height } = element;
  if (frame && !frame.content)
    return { ...element, x: 0, y: 0, width: frame.width, height: frame.height } as unknown as Sized<T>;
  if (typeof width !== 'string' && typeof height !== 'string') return element as unknown as Sized<T>;
  return {
    ...element,
    width: pixelsOf(width, canvas.right, state),
    height: pixelsOf(height, canvas.bottom, state),
  } as unknown as Sized<T>;
}
