import type { Element } from '../../../../schemas/drawing.js';
import type { Sides } from '../../../css/values/grammar.js';
import type { Box } from '../../../geometry/2d/box.js';
import type { TextBlock } from '../../../text/text-block.js';

export interface FramedText {
  block: TextBlock;
  /** Less than the block's own, if it has been shrunk to fit. */
  fontSize: number;
  maxLines: number | undefined;
  minFontSize: number | undefined;
  /** It may be made narrower than its longest word. */
  isBreakable: boolean;
}

/** An element with its place in a layout. */
export interface Frame {
  element: Element;
  pointer: string;
  parent: Frame | undefined;
  children: Frame[];
  /** Its border box, from the corner of its parent's. */
  x: number;
  y: number;
  width: number;
  height: number;
  border: Sides;
  padding: Sides;
  marginBottom: number;
  text?: FramedText;
  /** For a shape or group: the box around it in its own coordinates, which is moved to the frame. */
  content?: Box;
}

/** Layout rounds its lengths, so text is given this many pixels more than it was measured to need. */
export const ROUNDING = 0.02;
