// Lays a box out, and again while its text does not fit: smaller where that is allowed, and else with long words broken.
import type { ElementOf } from '../../../../schemas/drawing.js';
import { quote } from '../../../base/errors.js';
import { NO_SIDES } from '../../../css/layout/edges.js';
import { type Box, boxAt, shift } from '../../../geometry/2d/box.js';
import type { State, Walk } from '../state.js';
import { type Frame, type FramedText, ROUNDING } from './frame.js';
import { LayoutTree } from './layout-tree.js';

type TextFrame = Frame & { text: FramedText };

const TOLERANCE = 0.5;
/** The sizes that are tried are this far apart. */
const SIZE_STEP = 0.5;

/** In ems. */
const LONG_WORD = 8;

const measureOf = ({ text, width }: TextFrame) => text.block.measure((width + ROUNDING) / text.fontSize, text.maxLines);

/** Each frame that must hold a text, with the place of the text's corner in it. What is placed absolutely may stick out. */
function* holdersOf(frame: Frame, hasCanvas: boolean): Generator<[Frame, number, number]> {
  let [x, y] = [0, 0];
  for (let holder: Frame | undefined = frame; holder && (holder.parent || hasCanvas); holder = holder.parent) {
    yield [holder, x, y];
    if (holder.element.position === 'absolute' || holder.element.transform) return;
    [x, y] = [x + holder.x, y + holder.y];
  }
}

const sticksOutAcross = (box: Box, { width }: Frame, [, right, , left] = NO_SIDES): boolean =>
  box.left < left - TOLERANCE || box.right > width - right + TOLERANCE;
const sticksOutDown = (box: Box, { height }: Frame, [top, , bottom] = NO_SIDES): boolean =>
  box.top < top - TOLERANCE || box.bottom > height - bottom + TOLERANCE;

function linesOf(frame: TextFrame): Box {
  const { width, height } = measureOf(frame);
  return boxAt(0, 0, width * frame.text.fontSize, height * frame.text.fontSize);
}

/** It breaks a word, loses a line, or pushes itself or a neighbour into a padding or beyond. */
function isCramped(frame: TextFrame, hasCanvas: boolean): boolean {
  const { block, fontSize, maxLines = Infinity } = frame.text;
  if (block.widestWord * fontSize > frame.width + ROUNDING || measureOf(frame).lineCount > maxLines) return true;
  const lines = linesOf(frame);
  return [...holdersOf(frame, hasCanvas)].some(([holder, x, y]) => {
    const inset = holder.padding.map((side, i) => side + holder.border[i]) as unknown as Frame['padding'];
    const inFlow = holder.children.filter(({ element, height }) => height && element.position !== 'absolute');
    const boxes = [shift(lines, x, y), ...inFlow.map((child) => boxAt(child.x, child.y, child.width, child.height))];
    return sticksOutAcross(boxes[0], holder, inset) || boxes.some((box) => sticksOutDown(box, holder, inset));
  });
}

/** Each text bisects its own size, all in the same layouts, so that those that share their room shrink together. */
function shrinkToFit(tree: LayoutTree, hasCanvas: boolean): void {
  const ranges = tree.texts
    .filter((frame) => (frame.text.minFontSize ?? Infinity) < frame.text.fontSize && isCramped(frame, hasCanvas))
    .map((frame) => ({ frame, low: frame.text.minFontSize as number, high: frame.text.fontSize }));
  const layOutAt = (sizeOf: (low: number, high: number) => number): void => {
    for (const { frame, low, high } of ranges) frame.text.fontSize = sizeOf(low, high);
    tree.compute();
  };
  const middleOf = (low: number, high: number): number =>
    high - low > SIZE_STEP ? low + Math.ceil((high - low) / SIZE_STEP / 2 - 0.5) * SIZE_STEP : low;
  while (ranges.some(({ low, high }) => middleOf(low, high) > low && middleOf(low, high) < high)) {
    layOutAt(middleOf);
    for (const range of ranges) range[isCramped(range.frame, hasCanvas) ? 'high' : 'low'] = range.frame.text.fontSize;
  }
  if (ranges.length) layOutAt((low) => low);
}

/** The leading above and below the lines is blank, and may stick out. */
function holderOverflowed(frame: TextFrame, hasCanvas: boolean, isAcrossOnly = false): Frame | undefined {
  const [lines, { block, fontSize }] = [linesOf(frame), frame.text];
  const leading = Math.max(0, (block.measure(Infinity, 1).height - 0.9) / 2) * fontSize;
  const ink = { ...lines, top: leading, bottom: lines.bottom - leading };
  return [...holdersOf(frame, hasCanvas)].find(
    ([holder, x, y]) =>
      lines.right &&
      (sticksOutAcross(shift(ink, x, y), holder) || (!isAcrossOnly && sticksOutDown(shift(ink, x, y), holder))),
  )?.[0];
}

/** A short word is kept whole, as in CSS, unless it could never fit. */
function needsBreaking(frame: TextFrame, hasCanvas: boolean): boolean {
  const { block, fontSize, isBreakable } = frame.text;
  const holder = !isBreakable && holderOverflowed(frame, hasCanvas, true);
  return Boolean(holder && (block.widestWord > LONG_WORD || block.widestWord * fontSize > holder.width));
}

export function layOut(box: ElementOf<'box'>, pointer: string, state: State, walk: Walk): Frame {
  const hasCanvas =
    !state.isInBox && state.deviceFromUser.every((entry, i) => entry === (i % 3 || i > 3 ? 0 : walk.scale));
  const tree = new LayoutTree(box, pointer, state, walk);
  tree.compute();
  const tooWide = tree.texts.filter((frame) => needsBreaking(frame, hasCanvas));
  for (const frame of tooWide) frame.text.isBreakable = true;
  if (tooWide.length) tree.compute();
  shrinkToFit(tree, hasCanvas);
  // With an image still to come, the layout will be made again.
  for (const frame of walk.images.isWaiting ? [] : tree.texts) {
    const holder = holderOverflowed(frame, hasCanvas);
    if (!holder) continue;
    const words = quote(
      frame.text.block.spans
        .map(({ text }) => text)
        .join('')
        .slice(0, 40),
    );
    const where = !holder.parent ? 'the canvas' : holder === frame ? 'its own size' : `the box at ${holder.pointer}`;
    walk.context.warnings.add(
      'text_overflow',
      `The text ${words} at ${frame.pointer} overflows ${where}. Give it more room, maxLines or a lower minFontSize.`,
    );
  }
  return tree.room.children[0];
}
