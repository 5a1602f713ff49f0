// A box and all that is in it as a tree for the layout engine, and the frames that the engine gives them.
import type { BoxFields } from '../../../../schemas/box.js';
import type { Element, ElementOf } from '../../../../schemas/drawing.js';
import { Box, type BoxKind, type Leaf } from '../../../css/boxes/box.js';
import { blank } from '../../../css/boxes/symbols.js';
import { childStyle, initialStyle, type Style, type StyleValues } from '../../../css/cascade/style.js';
import { NO_SIDES } from '../../../css/layout/edges.js';
import { LayoutEngine } from '../../../css/layout/engine.js';
import type { Fragment } from '../../../css/layout/fragment.js';
import { positioned } from '../../../css/layout/positioning.js';
import { boxAt } from '../../../geometry/2d/box.js';
import { naturalSizeOf } from '../images.js';
import { inherit, type State, type Walk } from '../state.js';
import { textBlockOf } from '../text.js';
import { type Frame, type FramedText, ROUNDING } from './frame.js';
import { styleValuesOf } from './style.js';

const BYTES_A_NODE = 2500;

function textLeaf(text: FramedText): Leaf {
  const { block, maxLines } = text;
  return {
    widths() {
      const max = block.measure(Infinity).width * text.fontSize;
      return { min: text.isBreakable ? 0 : Math.min(max, block.widestWord * text.fontSize), max };
    },
    measure(width) {
      const { height, baseline } = block.measure((width + ROUNDING) / text.fontSize, maxLines);
      return { height: height * text.fontSize, baseline: baseline * text.fontSize };
    },
  };
}

function newFrame(element: Element, pointer: string, parent: Frame | undefined): Frame {
  return {
    element,
    pointer,
    parent,
    children: [],
    x: 0,
    y: 0,
    width: 0,
    height: 0,
    border: NO_SIDES,
    padding: NO_SIDES,
    marginBottom: 0,
    text: undefined,
    content: undefined,
  };
}

export class LayoutTree {
  /** Stands for the room that the box has: the canvas, from the box's x and y on. */
  readonly room: Frame;
  readonly texts: (Frame & { text: FramedText })[] = [];
  private readonly frames = new Map<Box, Frame>();
  private readonly root: Box;
  private readonly size: { width: number; height: number | undefined };

  constructor(
    element: ElementOf<'box'>,
    pointer: string,
    state: State,
    private readonly walk: Walk,
  ) {
    const [{ x = 0, y = 0 }, { right, bottom }] = [element, walk.canvas];
    const isPlaced = (element.x ?? element.y) !== undefined || state.isInBox;
    this.size = {
      width: x < right ? right - Math.max(0, x) : right,
      height: bottom === Infinity ? undefined : y < bottom ? bottom - Math.max(0, y) : bottom,
    };
    this.room = newFrame(element, pointer, undefined);
    this.root = new Box(
      'flex',
      childStyle(initialStyle(), {
        flexDirection: 'column',
        alignItems: isPlaced ? 'start' : 'stretch',
        position: 'relative',
      }),
    );
    this.frames.set(this.root, this.room);
    this.adopt(this.root, [this.add(element, pointer, state, this.room, this.root.style, { flexShrink: 0 })]);
  }

  /** Gives each frame its place, with the sizes that the texts now have. */
  compute(): void {
    const { size } = this;
    const layout = new LayoutEngine(this.walk.fonts);
    const root = layout.fragmentOf(this.root, { container: size, ...size });
    this.note(positioned(layout, root, boxAt(0, 0, root.width, root.height)));
  }

  private note({ box, x, y, width, height, edges, children }: Fragment): void {
    const frame = this.frames.get(box) as Frame;
    [frame.x, frame.y, frame.width, frame.height] = [x, y, width, height];
    [frame.border, frame.padding, frame.marginBottom] = [edges.border, edges.padding, edges.margin[2]];
    for (const child of children) this.note(child);
  }

  private adopt(parent: Box, children: (Box | undefined)[]): Box {
    parent.adopt(children.filter((child) => child !== undefined));
    if (parent.kind !== 'block') for (const child of parent.children) child.isItem = !child.isAbsolute;
    return parent;
  }

  private add(
    element: Element,
    pointer: string,
    outer: State,
    parent: Frame,
    parentStyle: Style,
    defaults: Partial<StyleValues> = {},
  ): Box | undefined {
    const { budget, warnings } = this.walk.context;
    budget.check('depth', outer.depth);
    budget.reserve(BYTES_A_NODE, 'boxes');
    const [frame, state] = [newFrame(element, pointer, parent), inherit(outer, element, pointer)];
    parent.children.push(frame);
    const boxOf = (kind: BoxKind, values: Partial<StyleValues>): Box => {
      const own = styleValuesOf(
        element as BoxFields,
        parent.parent && (parent.element as BoxFields),
        pointer,
        state,
        warnings,
        values,
      );
      const box = new Box(kind, childStyle(parentStyle, own));
      box.isNamed = true;
      this.frames.set(box, frame);
      return box;
    };
    if (element.type === 'box') {
      const { display = 'flex', children = [] } = element;
      if (display === 'none') return undefined;
      const box = boxOf(display, defaults);
      return this.adopt(
        box,
        children.map((child, i) => this.add(child, `${pointer}/children/${i}`, state, frame, box.style)),
      );
    }
    if (element.type === 'text') {
      const block = textBlockOf(element, pointer, state, this.walk);
      const { maxLines, minFontSize } = element;
      frame.text = {
        block,
        fontSize: block.fontSize,
        maxLines,
        minFontSize,
        isBreakable: (maxLines ?? minFontSize) !== undefined,
      };
      this.texts.push(frame as Frame & { text: FramedText });
      return Object.assign(boxOf('leaf', {}), { leaf: textLeaf(frame.text) });
    }
    if (element.type === 'rect') return boxOf('block', { flexShrink: typeof element.width === 'number' ? 0 : 1 });
    if (element.type === 'barcode' || (element.type === 'image' && !element.corners)) {
      const isSized = typeof (element.width ?? element.height) === 'number';
      const { width, height } = naturalSizeOf(element, pointer, this.walk) ?? { width: 1, height: 1 };
      // An image with no size of its own is made no wider than its room.
      const values: Partial<StyleValues> = isSized
        ? { flexShrink: 0 }
        : element.width === undefined
          ? { maxWidth: 'stretch', minWidth: 0 }
          : { minWidth: 0 };
      return Object.assign(boxOf('replaced', values), { figure: blank(width, height, width / height) });
    }
    const content = this.walk.measure(element, pointer, outer);
    frame.content = content.left <= content.right ? content : boxAt(0, 0, 0, 0);
    const { left, top, right, bottom } = frame.content;
    return boxOf('block', { flexShrink: 0, width: right - left, height: bottom - top });
  }
}
