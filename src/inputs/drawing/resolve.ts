// Walks a drawing's elements, and makes their items.
import type { Drawing, Element } from '../../../schemas/drawing.js';
import { Blend as BlendField, type View } from '../../../schemas/drawing-style.js';
import { BLACK } from '../../base/color.js';
import { Definitions } from '../../base/definitions.js';
import { multiply, scaling, translation } from '../../geometry/2d/affine.js';
import { type Box, boxAt, transformBox } from '../../geometry/2d/box.js';
import { Path } from '../../geometry/2d/path.js';
import { absorbOpacity, filledShape, type Item, plainGroup } from '../../render/2d/display-list.js';
import { Blend } from '../../render/kernels/constants.js';
import type { FontBook } from '../../text/font-book.js';
import { barcodeItems } from './barcodes/items.js';
import { boxItems } from './boxes/box-items.js';
import { layOut } from './boxes/fit.js';
import type { Frame } from './boxes/frame.js';
import { enterFrame, fieldForBoxesIn, sized } from './boxes/placing.js';
import { filterOf } from './css-values.js';
import { Extents } from './extents.js';
import type { ImageStore } from './image-store.js';
import { imageItems } from './images.js';
import { shadowOf } from './shadow.js';
import { pointItems, seedFillItems, shapeItems } from './shapes.js';
import { inherit, type State, type Walk } from './state.js';
import { anchoredTextItems, framedTextItems } from './text.js';
import { checked, transformed, viewMapping } from './transform.js';

/** The schema lists the modes in the order of the kernel's enum. */
const BLENDS: string[] = BlendField.enum;

export class Resolver implements Walk {
  readonly colors = new Map();
  readonly outlines = new WeakMap();
  readonly context;
  readonly canvas;
  readonly definitions: Definitions<Element>;

  constructor(
    drawing: Drawing,
    readonly scale: number,
    readonly images: ImageStore,
    readonly fonts: FontBook,
    public extents: Extents | undefined,
  ) {
    this.context = fonts.context;
    this.canvas = boxAt(0, 0, drawing.width, drawing.height === 'auto' ? Infinity : drawing.height);
    this.definitions = new Definitions(drawing.defs);
  }

  itemsOfDefinition(name: string, pointer: string, state: State): Item[] {
    return this.definitions.enter(name, pointer, (entry, at) => this.itemsOf(entry, at, state));
  }

  measure(element: Element, pointer: string, state: State): Box {
    const outer = this.extents;
    const extents = new Extents(true);
    this.extents = extents;
    const own = inherit({ ...state, deviceFromUser: scaling(this.scale), isInBox: true }, element, pointer);
    this.extendedContentOf(element, pointer, own);
    this.extents = outer;
    return transformBox(scaling(1 / this.scale), extents.box);
  }

  itemsOf(element: Element, pointer: string, parent: State, given?: Frame): Item[] {
    const { budget, warnings } = this.context;
    budget.spend('elements', 1);
    budget.check('depth', parent.depth);
    const isBox = element.type === 'box';
    if (isBox && element.display === 'none') return [];
    const frame = given ?? (isBox ? layOut(element, pointer, parent, this) : undefined);
    const stray = frame ? undefined : fieldForBoxesIn(element);
    if (stray) warnings.add('unused_option', `${pointer}/${stray} has no effect outside a box.`);
    const state = inherit(parent, element, pointer);
    if (frame) enterFrame(frame, state);
    else if (element.transform)
      state.deviceFromUser = transformed(state.deviceFromUser, element.transform, `${pointer}/transform`);
    const isSeedFill = element.type === 'floodFill' || element.type === 'boundaryFill';
    let blend: Blend = element.blend ? BLENDS.indexOf(element.blend) : Blend.Normal;
    // Write modes act on each shape's own pixels, and a seed fill must see the pixels beneath it: neither can use a layer.
    if (element.blend && (blend >= Blend.Copy || blend === Blend.Normal || isSeedFill))
      [state.writeMode, blend] = [blend, Blend.Normal];
    const items = this.extendedContentOf(element, pointer, state, frame);
    const { clip, mask, shadow } = element;
    const filter = element.filter ? filterOf(element.filter, `${pointer}/filter`, state) : undefined;
    let opacity = isSeedFill || state.isClip ? 1 : (element.opacity ?? 1);
    if (opacity < 1 && !shadow && !filter && absorbOpacity(items, opacity)) opacity = 1;
    const link = state.isClip ? undefined : element.href;
    if (element.maskType && !mask) warnings.add('unused_option', `${pointer}/maskType has no effect without a mask.`);
    if (!filter && !clip && !mask && !shadow && !link && opacity === 1 && blend === Blend.Normal) return items;
    const outline = clip && this.unmeasured(clip, `${pointer}/clip`, { ...state, isClip: true });
    if (state.isClip) return [plainGroup(items, outline)];
    return [
      {
        kind: 'group',
        items,
        opacity,
        blend,
        filter,
        clip: outline,
        mask: mask && {
          items: this.unmeasured(mask, `${pointer}/mask`, {
            ...state,
            style: { ...state.style, fill: 'white', stroke: undefined },
          }),
          isLuminance: element.maskType !== 'alpha',
        },
        link,
        shadow: shadow && shadowOf(shadow, `${pointer}/shadow`, state, this),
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

  private unmeasured(element: Element, pointer: string, state: State): Item[] {
    const { extents } = this;
    this.extents = undefined;
    const items = this.itemsOf(element, pointer, { ...state, writeMode: Blend.Normal });
    this.extents = extents;
    return items;
  }

  private extendedContentOf(element: Element, pointer: string, state: State, frame?: Frame): Item[] {
    const { extents } = this;
    if (!extents) return this.contentOf(element, pointer, state, frame);
    return extents.around(element.id, () => {
      const items = this.contentOf(element, pointer, state, frame);
      if (frame && !frame.content)
        extents.set(
          state.deviceFromUser,
          boxAt(0, 0, frame.width, frame.height + (extents.isOuter ? frame.marginBottom : 0)),
        );
      else if (!['group', 'use', 'text'].includes(element.type)) extents.setFrom(items);
      return items;
    });
  }

  private contentOf(element: Element, pointer: string, state: State, frame?: Frame): Item[] {
    switch (element.type) {
      case 'group':
        return this.childrenOf(element.children, `${pointer}/children`, state, element.view, `${pointer}/view`);
      case 'box':
        return boxItems(element, frame as Frame, state, this);
      case 'text':
        return frame?.text
          ? framedTextItems(element, frame, frame.text, state, this)
          : anchoredTextItems(element, pointer, state, this);
      case 'use': {
        const deviceFromUser = multiply(state.deviceFromUser, translation(element.x ?? 0, element.y ?? 0));
        return this.itemsOfDefinition(element.ref, `${pointer}/ref`, { ...state, deviceFromUser });
      }
      case 'image':
        return imageItems(sized(element, frame, this.canvas, state), pointer, state, this);
      case 'barcode':
        return barcodeItems(sized(element, frame, this.canvas, state), pointer, state, this);
      case 'point':
        return pointItems(element, state, this);
      case 'floodFill':
      case 'boundaryFill':
        return seedFillItems(element, pointer, state, this);
      default:
        return shapeItems(sized(element, frame, this.canvas, state), pointer, state, this);
    }
  }
}
