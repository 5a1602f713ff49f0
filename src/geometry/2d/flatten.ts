import type { Box } from './box.js';
import { Chords, Curve, MOST_CHORDS } from './curve.js';
import { type Path, VALUES_OF, Verb } from './path.js';

export interface PathSink {
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  chordsTo(chords: Chords, curve: Curve): void;
  /** A stretch of `curve` that cannot be seen, so that any line to (x, y) will do. */
  skipTo(x: number, y: number, curve: Curve, t0: number, t1: number): void;
  endContour(isClosed: boolean): void;
}

/** A curve that needs more chords than this is worth halving to see if a part is out of sight. */
const FEW_CHORDS = 32;
const curve = new Curve();
const chords = new Chords();

function flattenRange(
  sink: PathSink,
  t0: number,
  t1: number,
  x1: number,
  y1: number,
  tolerance: number,
  visible: Box,
): void {
  const stray = (curve.bend * (t1 - t0) ** 2) / 8;
  const count = Math.min(Math.ceil(Math.sqrt(stray / tolerance)), MOST_CHORDS) || 1;
  if (count > FEW_CHORDS && t1 - t0 > 1e-14) {
    curve.seek(t0);
    const [left, right] = [Math.min(curve.x, x1) - stray, Math.max(curve.x, x1) + stray];
    const [top, bottom] = [Math.min(curve.y, y1) - stray, Math.max(curve.y, y1) + stray];
    if (!(right >= visible.left && left <= visible.right && bottom >= visible.top && top <= visible.bottom)) {
      sink.skipTo(x1, y1, curve, t0, t1);
      return;
    }
    if (left < visible.left || right > visible.right || top < visible.top || bottom > visible.bottom) {
      const middle = (t0 + t1) / 2;
      curve.seek(middle);
      flattenRange(sink, t0, middle, curve.x, curve.y, tolerance, visible);
      flattenRange(sink, middle, t1, x1, y1, tolerance, visible);
      return;
    }
  }
  chords.t0 = t0;
  chords.t1 = t1;
  chords.count = count;
  curve.divide(chords);
  chords.ends[count * 4 - 4] = x1;
  chords.ends[count * 4 - 3] = y1;
  sink.chordsTo(chords, curve);
}

/** Walks a path as lines that stray from it by at most `tolerance` within the `visible` box. */
export function flatten(path: Path, tolerance: number, visible: Box, sink: PathSink): void {
  const { verbs, values } = path;
  let isOpen = false;
  let at = 0;
  for (let i = 0; i < verbs.length; i++) {
    const verb = verbs[i];
    const end = at + VALUES_OF[verb];
    if (verb === Verb.Move || verb === Verb.Close) {
      if (isOpen) sink.endContour(verb === Verb.Close);
      isOpen = verb === Verb.Move;
      if (isOpen) sink.moveTo(values[at], values[at + 1]);
    } else if (verb === Verb.Line) sink.lineTo(values[at], values[at + 1]);
    else {
      curve.load(verb, values, at);
      flattenRange(sink, 0, 1, values[end - 2], values[end - 1], tolerance, visible);
    }
    at = end;
  }
  if (isOpen) sink.endContour(false);
}
