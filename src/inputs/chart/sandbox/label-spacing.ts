// Keeps the labels of one axis apart, for the libraries that let them touch.

/** A label's box about its anchor, in its own turned frame. */
export interface LabelBox {
  x: number;
  y: number;
  /** In radians. */
  angle: number;
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Along the line of text. It is a little more than a space, so that two labels do not read as one. */
export const LABEL_GAP = 4;
/** The share of a font's size in which lines of text would run into each other. */
export const INK_HEIGHT = 0.85;

export function areTouching(a: LabelBox, b: LabelBox): boolean {
  const [cos, sin, dx, dy] = [Math.cos(a.angle), Math.sin(a.angle), b.x - a.x, b.y - a.y];
  const [left, top] = [dx * cos + dy * sin + b.left, dy * cos - dx * sin + b.top];
  const along = Math.max(left - a.left - a.width, a.left - left - b.width);
  const across = Math.max(top - a.top - a.height, a.top - top - b.height);
  return along < LABEL_GAP - 0.01 && across < 0;
}

/** The least n at which every nth label stands clear of the next. `boxes` are in their order along the axis. */
export function strideOf(boxes: LabelBox[]): number {
  const isClear = (stride: number): boolean => {
    for (let i = stride; i < boxes.length; i += stride) if (areTouching(boxes[i - stride], boxes[i])) return false;
    return true;
  };
  let stride = 1;
  while (!isClear(stride)) stride++;
  return stride;
}
