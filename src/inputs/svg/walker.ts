// Walks a document's elements, and makes their items.
import { cached } from '../../base/cached.js';
import type { Element } from '../../css/element.js';
import type { Size } from '../../css/values/scope.js';
import { type Affine, multiply, translation } from '../../geometry/2d/affine.js';
import type { Box } from '../../geometry/2d/box.js';
import { type DisplayList, type Item, plainGroup } from '../../render/2d/display-list.js';
import { meetsConditions } from './conditions.js';
import { DEPTH_OF_A_FILE, type SvgDocument } from './document.js';
import { hasBlending, hasEffects, withEffects } from './effects.js';
import { backdropWithin } from './filters/backdrop.js';
import { Geometry } from './geometry.js';
import { foreignObjectItems } from './html/foreign-object.js';
import { imageItems } from './images.js';
import { warnOfFeature } from './left-out.js';
import { hasTransform, transformOf } from './lengths.js';
import { SHAPES } from './outlines.js';
import { NestedReferences } from './rehearsal.js';
import { shapeItems } from './shapes.js';
import type { State, Walk } from './state.js';
import { textItems } from './text/text-items.js';
import { across, boxOfSize, down, isUsable } from './units.js';
import { rootStateOf, viewportItems } from './viewports.js';
import { isSvgElement } from './xml/element.js';

const IN_CLIPS = new Set([...SHAPES, 'text', 'use']);
const DRAWN = new Set([...IN_CLIPS, 'g', 'a', 'svg', 'switch', 'image', 'foreignObject']);
const NOT_READ = new Set(['flowRoot', 'textArea', 'mesh', 'video']);
const ELEMENTS_A_BATCH = 128;
const ELEMENTS_A_RESERVATION = 4096;
const BYTES_AN_ELEMENT = 1024;
/** What a clip, mask, pattern or filter inside another counts as. */
const ELEMENTS_A_NESTED_EFFECT = 8;

export class Walker implements Walk {
  readonly context;
  readonly tiles = new Map();
  private readonly cutReferences = new Map<Element, Set<Element>>();
  private readonly usedFiles = new Map<SvgDocument, Walker>();
  private unreserved = 0;
  private openEffects = 0;

  constructor(
    readonly document: SvgDocument,
    readonly scale: number,
    readonly geometry = new Geometry(),
    private readonly open = new Set<Element>(),
    private readonly fileDepth = 0,
    private readonly nested = new NestedReferences(document.fonts.context.budget),
  ) {
    this.context = document.fonts.context;
    this.context.budget.check('depth', fileDepth);
  }

  get isReusing(): boolean {
    return this.open.size > 0;
  }

  /** The whole document, in a viewport of this size. `attributes` stand in for the root's own. */
  rootItems(size: Size, deviceFromUser: Affine, purpose: State['purpose'], attributes?: Element['attributes']): Item[] {
    this.prepareRehearsal(size, deviceFromUser, purpose, attributes);
    const state = rootStateOf(this.document, size, deviceFromUser, purpose, attributes);
    const items = state ? this.composited(state, (inner) => this.childrenOf(this.document.root, inner)) : [];
    return hasBlending(items) ? [{ ...plainGroup(items), isIsolated: true }] : items;
  }

  /** The same in batches, each of which can be painted and dropped, unless the root's children act as a whole. */
  async *displayList(size: Size, deviceFromUser: Affine, attributes: Element['attributes']): DisplayList {
    const { root, mayBlend } = this.document;
    this.prepareRehearsal(size, deviceFromUser, 'paint', attributes);
    const state = rootStateOf(this.document, size, deviceFromUser, 'paint', attributes);
    const isWhole = !state || mayBlend || hasEffects(state.style) || state.style.enableBackground;
    const step = isWhole ? Infinity : ELEMENTS_A_BATCH;
    for (let start = 0; start === 0 || start < root.children.length; start += step) {
      const part = { ...root, children: root.children.slice(start, start + step) };
      const items = this.geometry.apart(() =>
        isWhole ? this.rootItems(size, deviceFromUser, 'paint', attributes) : this.childrenOf(part, state),
      );
      yield items;
    }
  }

  embedded(document: SvgDocument, size: Size, deviceFromUser: Affine): Item {
    const draw = (): Item[] => this.walkerOf(document).rootItems(size, deviceFromUser, 'paint');
    return plainGroup(this.isOpen(document.root) ? [] : this.within(document.root, draw));
  }

  isOpen(element: Element): boolean {
    return this.open.has(element);
  }

  closesCircle(element: Element): boolean {
    const holder = [...this.open].findLast(({ name }) => name === element.name);
    if (!holder) return false;
    const cut = cached(this.cutReferences, holder, () => new Set());
    if (this.isOpen(element)) cut.add(element);
    return cut.has(element);
  }

  within<T>(element: Element, draw: () => T): T {
    const effects = Number(element.name !== 'marker' && element.name !== 'svg');
    if (effects && this.openEffects) this.spend(ELEMENTS_A_NESTED_EFFECT);
    this.openEffects += effects;
    const result = this.geometry.apart(() => this.opened(element, draw));
    this.openEffects -= effects;
    return result;
  }

  childrenOf(element: Element, state: State): Item[] {
    const items: Item[] = [];
    const backdrop = backdropWithin(state, items);
    const inner = backdrop ? { ...state, backdrop } : state;
    for (const child of element.children)
      if (isSvgElement(child)) for (const item of this.itemsOf(child, inner)) items.push(item);
    return items;
  }

  itemsOf(element: Element, parent: State, use?: Element): Item[] {
    const { name } = element;
    const { purpose, viewport, host, backdrop, depth } = parent;
    if (NOT_READ.has(name)) warnOfFeature(this.context, `the element ${name}`);
    const isDrawn = purpose === 'clip' ? IN_CLIPS.has(name) : DRAWN.has(name) || (use && name === 'symbol');
    if (!isDrawn || !meetsConditions(element)) return [];
    this.spend(1);
    this.context.budget.check('depth', depth);
    const style = this.document.cascade.styleOf(element, parent.style);
    if (style.display === 'none') return [];
    const state: State = {
      style,
      deviceFromUser: parent.deviceFromUser,
      viewport,
      purpose,
      host,
      backdrop,
      depth: depth + 1,
    };
    const content = (inner: State): Item[] => this.contentOf(element, inner, use);
    if (hasTransform(style) && name !== 'symbol') {
      const { transformBox } = style;
      const box =
        transformBox === 'view-box'
          ? boxOfSize(viewport)
          : this.measure(content, state, /stroke|border/.test(transformBox));
      state.deviceFromUser = multiply(state.deviceFromUser, transformOf(style, box));
      if (!isUsable(state.deviceFromUser)) return [];
    }
    if (name === 'use') {
      const { x, y } = element.attributes;
      state.deviceFromUser = multiply(state.deviceFromUser, translation(across(x, state) ?? 0, down(y, state) ?? 0));
    }
    return this.composited(state, content);
  }

  spend(elements: number): void {
    const { budget } = this.context;
    budget.spend('elements', elements);
    this.unreserved += elements;
    if (this.unreserved < ELEMENTS_A_RESERVATION) return;
    budget.reserve(this.unreserved * BYTES_AN_ELEMENT, 'shapes');
    this.unreserved = 0;
  }

  /** It shares what is open, since files can refer to each other in a circle. */
  private walkerOf(document: SvgDocument): Walker {
    const { scale, geometry, open, fileDepth, nested } = this;
    return new Walker(document, scale, geometry, open, fileDepth + DEPTH_OF_A_FILE, nested);
  }

  private prepareRehearsal(...root: Parameters<Walker['rootItems']>): void {
    this.nested.rehearse ??= (rehearsal) => {
      const nested = new NestedReferences(this.context.budget, rehearsal);
      new Walker(this.document, this.scale, new Geometry(), new Set(), 0, nested).rootItems(...root);
    };
  }

  private opened<T>(element: Element, draw: () => T): T {
    const wasOpen = this.open.has(element);
    this.context.budget.check('depth', this.open.add(element).size);
    if (this.open.size > 1) this.nested.note();
    const { rehearsal } = this.nested;
    const result = rehearsal ? rehearsal.visit(element, this.geometry.shapes, draw) : draw();
    if (!wasOpen) this.open.delete(element);
    return result;
  }

  private composited(state: State, content: (state: State) => Item[]): Item[] {
    if (!hasEffects(state.style)) return content(state);
    const start = this.geometry.shapes.length;
    const items = content(state);
    const boxOf = (withStrokes?: boolean): Box => this.geometry.boxFrom(start, state.deviceFromUser, withStrokes);
    return withEffects(items, { state, boxOf }, this);
  }

  /** The box of what has not been drawn yet. */
  private measure(content: (state: State) => Item[], state: State, withStrokes = false): Box {
    return this.geometry.apart((start) => {
      content({ ...state, purpose: 'measure' });
      return this.geometry.boxFrom(start, state.deviceFromUser, withStrokes);
    });
  }

  private usedItems(use: Element, state: State): Item[] {
    const [document, target] = this.document.findUsed(use.attributes.href);
    if (!target || !isSvgElement(target) || this.isOpen(use)) return [];
    for (let outer: Element | undefined = use; outer; outer = outer.parent) if (outer === target) return [];
    if (state.purpose === 'clip' && target.name === 'use') return [];
    const walker = document === this.document ? this : cached(this.usedFiles, document, () => this.walkerOf(document));
    const content = (inner: State): Item[] => walker.itemsOf(target, inner, use);
    let box: Box | undefined;
    const boxOf = (): Box => {
      box ??= this.measure(content, state);
      return box;
    };
    return this.opened(use, () => content({ ...state, host: { state, boxOf } }));
  }

  private contentOf(element: Element, state: State, use: Element | undefined): Item[] {
    switch (element.name) {
      case 'g':
        return this.childrenOf(element, state);
      case 'a': {
        const [items, link] = [this.childrenOf(element, state), element.attributes.href];
        return link ? [{ ...plainGroup(items), link }] : items;
      }
      case 'switch': {
        const chosen = element.children
          .filter(isSvgElement)
          .find((child) => DRAWN.has(child.name) && meetsConditions(child));
        return chosen ? this.itemsOf(chosen, state) : [];
      }
      case 'svg':
      case 'symbol':
        return viewportItems(element, use, state, this);
      case 'use':
        return this.usedItems(element, state);
      case 'image':
        return imageItems(element, state, this);
      case 'text':
        return textItems(element, state, this);
      case 'foreignObject':
        return foreignObjectItems(element, state, this);
      default:
        return shapeItems(element, state, this);
    }
  }
}
