export interface StrokeStyle {
  width: number;
  cap: 'butt' | 'round' | 'square';
  join: 'miter' | 'round' | 'bevel';
  miterLimit: number;
  /** A miter that passes the limit is cut off there, and not bevelled. */
  clipsMiter?: boolean;
  /** With a positive sum, if given. */
  dashes: readonly number[] | undefined;
  dashOffset: number;
  /** Lengths left undrawn under markers. */
  trimStart: number;
  trimEnd: number;
}

export const PLAIN_STROKE: StrokeStyle = {
  width: 1,
  cap: 'butt',
  join: 'miter',
  miterLimit: 4,
  dashes: undefined,
  dashOffset: 0,
  trimStart: 0,
  trimEnd: 0,
};

/** How far from its path a stroke can reach. */
export function strokeReach(style: StrokeStyle): number {
  return (
    (style.width / 2) * Math.max(Math.SQRT2, style.join === 'miter' ? style.miterLimit + (style.clipsMiter ? 1 : 0) : 0)
  );
}
