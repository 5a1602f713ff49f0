// Walks a drawing, and makes its display list.
import type { Drawing, Element } from '../../../schemas/drawing.js';
import { Blend as BlendField, type Style, type View } from '../../../schemas/drawing-style.js';
import { BLACK } from '../../base/color.js';
import { Definitions } from '../../base/definitions.js';
import { overFixedLimit } from '../../base/limits.js';
import { apply, maxStretch, multiply, translation } from '../../geometry/2d/affine.js';
import { boxAt } from '../../geometry/2d/box.js';
import { Path } from '../../geometry/2d/path.js';
import {
  absorbOpacity,
  type DisplayList,
  filledShape,
  type Item,
  plainGroup,
  type Shadow,
} from '../../render/2d/display-list.js';
import { Blend } from '../../render/kernels/constants.js';
import type { FontBook } from '../../text/font-book.js';
import { ImageStore } from './image-store.js';
import { imageItems } from './images.js';
import { pointItems, seedFillItems, shapeItems } from './shapes.js';
import { colorOf, inherit, rootState, type State, type Walk } from './state.js';
import { checked, transformed, viewMapping } from './transform.js';

const WIDEST_BLUR = 2000;
const ELEMENTS_A_BATCH = 128;
/** The schema lists the modes in the order of the kernel's enum. */
const BLENDS: string[] = BlendField.enum;

class Resolver implements Walk {
  readonly colors = new Map();
  readonly context;
  readonly canvas;
  readonly definitions;

  constructor(
    drawing: Drawing,
    readonly scale: number,
    readonly images: ImageStore,
    readonly fonts: FontBook,
  ) {
    this.context = fonts.context;
    this.canvas = boxAt(0, 0, drawing.width, drawing.height);
    this.definitions = new Definitions(drawing.defs);
  }

  itemsOfDefinition(name: string, pointer: string, state: State): Item[] {
    return this.definitions.enter(name, pointer, (entry, at) => this.itemsOf(entry, at, state));
  }

  itemsOf(element: Element, pointer: string, parent: State): Item[] {
    const { budget } = this.context;
    budget.spend('elements', 1);
    budget.check('depth', parent.depth);
    const state = inherit(parent, element, pointer);
    if (element.transform)
      state.deviceFromUser = transformed(state.deviceFromUser, element.transform, `${pointer}/transform`);
    const isSeedFill = element.type === 'floodFill' || element.type === 'boundaryFill';
    let blend: Blend = element.blend ? BLENDS.indexOf(element.blend) : Blend.Normal;
    // Write modes act on each shape's own pixels, and a seed fill must see the pixels beneath it: neither can use a layer.
    if (element.blend && (blend >= Blend.Copy || blend === Blend.Normal || isSeedFill))
      [state.writeMode, blend] = [blend, Blend.Normal];
    const items = this.contentOf(element, pointer, state);
    const { clip, shadow } = element;
    let opacity = isSeedFill || state.isClip ? 1 : (element.opacity ?? 1);
    if (opacity < 1 && !shadow && absorbOpacity(items, opacity)) opacity = 1;
    const link = state.isClip ? undefined : element.href;
    if (!clip && !shadow && !link && opacity === 1 && blend === Blend.Normal) return items;
    const outline = clip && this.itemsOf(clip, `${pointer}/clip`, { ...state, isClip: true, writeMode: Blend.Normal });
    if (state.isClip) return [plainGroup(items, outline)];
    return [
      {
        kind: 'group',
        items,
        opacity,
        blend,
        clip: outline,
        link,
        shadow: shadow && this.shadowOf(shadow, `${pointer}/shadow`, state),
      },
    ];
  }

  childrenOf(
    children: Element[],
    pointer: string,
    state: State,
    view: View | undefined,
    viewPointer: string,
    firstIndex = 0,
  ): Item[] {
    const mapping = view && viewMapping(view, this.canvas, viewPointer);
    const inner = mapping
      ? {
          ...state,
          deviceFromUser: checked(multiply(state.deviceFromUser, mapping.matrix), viewPointer),
          isFlipped: state.isFlipped !== mapping.flipsY,
        }
      : state;
    const items: Item[] = [];
    for (let i = 0; i < children.length; i++)
      for (const item of this.itemsOf(children[i], `${pointer}/${firstIndex + i}`, inner)) items.push(item);
    if (!mapping) return items;
    const { left, top, right, bottom } = mapping.shown;
    const viewport = filledShape(new Path().rect(left, top, right - left, bottom - top), state.deviceFromUser, {
      kind: 'color',
      color: BLACK,
    });
    return [plainGroup(items, [{ ...viewport, antialias: state.style.antialias !== false }])];
  }

  private contentOf(element: Element, pointer: string, state: State): Item[] {
    switch (element.type) {
      case 'group':
        return this.childrenOf(element.children, `${pointer}/children`, state, element.view, `${pointer}/view`);
      case 'use': {
        const deviceFromUser = multiply(state.deviceFromUser, translation(element.x ?? 0, element.y ?? 0));
        return this.itemsOfDefinition(element.ref, `${pointer}/ref`, { ...state, deviceFromUser });
      }
      case 'image':
        return imageItems(element, pointer, state, this);
      case 'point':
        return pointItems(element, state, this);
      case 'floodFill':
      case 'boundaryFill':
        return seedFillItems(element, pointer, state, this);
      default:
        return shapeItems(element, pointer, state, this);
    }
  }

  private shadowOf(
    { dx = 0, dy = 0, blur = 0, color = '#00000080' }: NonNullable<Style['shadow']>,
    pointer: string,
    { deviceFromUser: m }: State,
  ): Shadow {
    const pixels = blur * maxStretch(m);
    if (pixels > WIDEST_BLUR) throw overFixedLimit(`pixels of blur at ${pointer}`, pixels, WIDEST_BLUR);
    const [x, y] = apply([m[0], m[1], m[2], m[3], 0, 0], dx, dy);
    return { dx: x, dy: y, sigma: pixels / 2, color: colorOf(color, `${pointer}/color`, this) };
  }
}

/**
 * Gives the display list in batches, each of which can be painted and dropped while it is still in the cache.
 * `pointer` is where the elements are in the request. Images are opened once, however often the list is made.
 */
export function displayListOf(drawing: Drawing, scale: number, fonts: FontBook, pointer: string): () => DisplayList {
  const { budget } = fonts.context;
  const images = new ImageStore();
  return async function* () {
    const refundFrame = budget.loan(['elements', 'textLength']);
    const resolver = new Resolver(drawing, scale, images, fonts);
    resolver.definitions.checkExpansion(drawing.elements, pointer, budget);
    const state = inherit(rootState(scale), drawing, '');
    const { elements, view } = drawing;
    const step = view ? Infinity : ELEMENTS_A_BATCH;
    for (let start = 0; start === 0 || start < elements.length; ) {
      const refund = budget.loan(['elements', 'textLength']);
      const items = resolver.childrenOf(elements.slice(start, start + step), pointer, state, view, '/view', start);
      if (await images.openWanted(budget)) refund();
      else {
        yield items;
        start += step;
      }
    }
    refundFrame();
  };
}
