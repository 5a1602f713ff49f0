// Lays a box and all that is in it out, on the layout library.
import type { AvailableSpace, Size, StylePropertyValues, TaffyTree } from 'taffy-layout';
import type { BoxFields } from '../../../../schemas/box.js';
import type { Element, ElementOf } from '../../../../schemas/drawing.js';
import { invalid } from '../../../base/errors.js';
import { boxAt } from '../../../geometry/2d/box.js';
import { naturalSizeOf } from '../images.js';
import { inherit, type State, type Walk } from '../state.js';
import { textBlockOf } from '../text.js';
import { type Frame, type FramedText, ROUNDING } from './frame.js';
import { styleOf } from './style.js';
import { taffy } from './taffy.js';

type Measure = (known: Size<number | undefined>, room: Size<AvailableSpace>) => Size<number>;

const BYTES_A_NODE = 2000;
/** Each round settles one more level of rows within rows. */
const MOST_ROUNDS = 12;

function measureText(text: FramedText): Measure {
  return (known, { width: room }) => {
    const { block, fontSize, maxLines } = text;
    const narrowest = (): number => (text.isBreakable ? 0 : block.widestWord * fontSize);
    const widest = (): number => block.measure(Infinity).width * fontSize;
    const width =
      known.width ??
      (room === 'max-content'
        ? widest()
        : Math.min(widest(), Math.max(narrowest(), room === 'min-content' ? 0 : room)));
    return { width, height: known.height ?? block.measure((width + ROUNDING) / fontSize, maxLines).height * fontSize };
  };
}

/** An image keeps its shape, and is made no wider than its room. */
function measureImage({ width, height }: Size<number>): Measure {
  return (known, { width: room }) => {
    const fitted = room === 'max-content' ? width : room === 'min-content' ? 0 : Math.min(width, room);
    const own = known.width ?? (known.height === undefined ? fitted : (known.height * width) / height);
    return { width: own, height: known.height ?? (own * height) / width };
  };
}

const usesBaselines = (element: Element): boolean =>
  element.alignSelf === 'baseline' ||
  (element.type === 'box' && (element.alignItems === 'baseline' || Boolean(element.children?.some(usesBaselines))));

export class LayoutTree {
  /** Stands for the room that the box has: the canvas, from the box's x and y on. */
  readonly room: Frame;
  readonly texts: (Frame & { text: FramedText })[] = [];
  private readonly tree: TaffyTree = new (taffy().TaffyTree)();
  private readonly nodes = new Map<Frame, bigint>();
  private readonly measured = new Map<Frame, bigint[]>();
  private readonly measures: Measure[] = [];
  private readonly bases = new Map<Frame, { pixels: number; room: number }>();
  private readonly hasBaselines: boolean;

  constructor(
    box: ElementOf<'box'>,
    pointer: string,
    state: State,
    private readonly walk: Walk,
  ) {
    const { AlignItems, Display, FlexDirection } = taffy();
    this.tree.disableRounding();
    this.hasBaselines = usesBaselines(box);
    this.room = newFrame(box, pointer, undefined);
    const [{ x = 0, y = 0 }, { right, bottom }] = [box, walk.canvas];
    const isPlaced = (box.x ?? box.y) !== undefined || state.isInBox;
    const child = this.add(box, pointer, state, this.room, { flexShrink: 0 });
    const style: StylePropertyValues = {
      display: Display.Flex,
      flexDirection: FlexDirection.Column,
      alignItems: isPlaced ? AlignItems.Start : AlignItems.Stretch,
      width: x < right ? right - Math.max(0, x) : right,
      height: bottom === Infinity ? 'auto' : y < bottom ? bottom - Math.max(0, y) : bottom,
    };
    this.nodes.set(this.room, this.node(style, [child]));
  }

  /** Gives each frame its place. Call `remeasure` first for any text that has changed. */
  compute(): void {
    this.computeOnce();
    for (let round = 0; round < MOST_ROUNDS && this.settleBases(); round++) this.computeOnce();
  }

  /**
   * In a browser a flexBasis that can shrink has no say in how wide a row wants to be; in the library it has, unless it is a percentage.
   * So it is given as the percentage that it is of the row's last width. Tells whether any has changed.
   */
  private settleBases(): boolean {
    let hasChanged = false;
    for (const [frame, basis] of this.bases) {
      const { width, padding, border } = frame.parent as Frame;
      const room = width - padding[1] - padding[3] - border[1] - border[3];
      if (Math.abs(room - basis.room) < 0.01) continue;
      const node = this.nodes.get(frame) as bigint;
      const style = this.tree.getStyle(node);
      // The first layout shows whether it holds more than its basis. If it then cannot grow, the basis does count.
      const isHeldBack = basis.room < 0 && !style.flexGrow && frame.width > basis.pixels;
      if (isHeldBack) this.bases.delete(frame);
      style.flexBasis = isHeldBack || room < 0.01 ? basis.pixels : `${(basis.pixels / room) * 100}%`;
      this.tree.setStyle(node, style);
      style.free();
      [basis.room, hasChanged] = [room, true];
    }
    return hasChanged;
  }

  private computeOnce(): void {
    try {
      const space: Size<AvailableSpace> = { width: 'max-content', height: 'max-content' };
      this.tree.computeLayoutWithMeasure(
        this.nodes.get(this.room) as bigint,
        space,
        (known, room, _, index: number | undefined, style) => {
          style.free();
          const given = { width: known.width ?? undefined, height: known.height ?? undefined };
          return this.measures[index ?? -1]?.(given, room) ?? { width: given.width ?? 0, height: given.height ?? 0 };
        },
      );
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      throw invalid(this.room.pointer, 'Cannot be laid out: a grid in it has too many tracks.');
    }
    for (const [frame, node] of this.nodes) {
      const at = this.tree.getLayout(node);
      Object.assign(frame, { x: at.x, y: at.y, width: at.width, height: at.height, marginBottom: at.marginBottom });
      if (frame.element.type === 'box') {
        frame.border = [at.borderTop, at.borderRight, at.borderBottom, at.borderLeft];
        frame.padding = [at.paddingTop, at.paddingRight, at.paddingBottom, at.paddingLeft];
      }
      at.free();
    }
  }

  remeasure(frame: Frame): void {
    for (const node of this.measured.get(frame) ?? []) this.tree.markDirty(node);
  }

  free(): void {
    this.tree.free();
  }

  private node(values: StylePropertyValues, content: bigint[] | Measure): bigint {
    const style = new (taffy().Style)(values);
    const node = Array.isArray(content)
      ? this.tree.newWithChildren(style, content)
      : this.tree.newLeafWithContext(style, this.measures.push(content) - 1);
    style.free();
    return node;
  }

  private add(
    element: Element,
    pointer: string,
    outer: State,
    parent: Frame,
    defaults: StylePropertyValues = {},
  ): bigint {
    const { budget, warnings } = this.walk.context;
    budget.check('depth', outer.depth);
    budget.reserve(BYTES_A_NODE, 'boxes');
    const [frame, state] = [newFrame(element, pointer, parent), inherit(outer, element, pointer)];
    parent.children.push(frame);
    const style = {
      ...defaults,
      ...styleOf(element as BoxFields, parent.parent && (parent.element as BoxFields), pointer, warnings),
    };
    const { display = 'flex', flexDirection = 'row', flexWrap = 'nowrap' } = parent.element as BoxFields;
    if (
      typeof style.flexBasis === 'number' &&
      (style.flexShrink !== 0 || flexWrap !== 'nowrap') &&
      parent.parent &&
      display === 'flex' &&
      flexDirection.startsWith('row')
    ) {
      this.bases.set(frame, { pixels: style.flexBasis, room: flexWrap === 'nowrap' ? -1 : 0 });
      style.flexBasis = 'auto';
    }
    let node: bigint;
    if (element.type === 'box') {
      const children = (element.children ?? []).map((child, i) =>
        this.add(child, `${pointer}/children/${i}`, state, frame),
      );
      node = this.node(
        state.style.direction === 'rtl' ? { ...style, direction: taffy().Direction.Rtl } : style,
        children,
      );
    } else if (element.type === 'text') node = this.addText(element, frame, state, style);
    else if (element.type === 'rect')
      node = this.node({ flexShrink: typeof element.width === 'number' ? 0 : 1, ...style }, []);
    else if (element.type === 'barcode' || (element.type === 'image' && !element.corners)) {
      const isSized = typeof (element.width ?? element.height) === 'number';
      const size = naturalSizeOf(element, pointer, this.walk) ?? { width: 1, height: 1 };
      const ratio =
        element.width === undefined || element.height === undefined ? { aspectRatio: size.width / size.height } : {};
      node = this.node({ flexShrink: isSized ? 0 : 1, itemIsReplaced: true, ...ratio, ...style }, measureImage(size));
    } else {
      const content = this.walk.measure(element, pointer, outer);
      frame.content = content.left <= content.right ? content : boxAt(0, 0, 0, 0);
      const { left, top, right, bottom } = frame.content;
      node = this.node({ flexShrink: 0, width: right - left, height: bottom - top, ...style }, []);
    }
    this.nodes.set(frame, node);
    return node;
  }

  private addText(element: ElementOf<'text'>, frame: Frame, state: State, style: StylePropertyValues): bigint {
    const block = textBlockOf(element, frame.pointer, state, this.walk);
    const { maxLines, minFontSize } = element;
    const text = {
      block,
      fontSize: block.fontSize,
      maxLines,
      minFontSize,
      isBreakable: (maxLines ?? minFontSize) !== undefined,
    };
    this.texts.push(Object.assign(frame, { text }));
    if (!this.hasBaselines) {
      this.measured.set(frame, [this.node(style, measureText(text))]);
      return (this.measured.get(frame) as bigint[])[0];
    }
    // The library takes a leaf's baseline to be its bottom, and a row's from its first child: here a strut of no width.
    const strut = this.node({}, () => ({ width: 0, height: block.measure(Infinity).baseline * text.fontSize }));
    const words = this.node({ flexGrow: 1, minWidth: text.isBreakable ? 0 : 'auto' }, measureText(text));
    this.measured.set(frame, [strut, words]);
    return this.node({ ...style, alignItems: taffy().AlignItems.Start }, [strut, words]);
  }
}

function newFrame(element: Element, pointer: string, parent: Frame | undefined): Frame {
  const none: Frame['border'] = [0, 0, 0, 0];
  return {
    element,
    pointer,
    parent,
    children: [],
    x: 0,
    y: 0,
    width: 0,
    height: 0,
    border: none,
    padding: none,
    marginBottom: 0,
  };
}
