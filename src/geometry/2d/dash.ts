import type { Budget } from '../../base/limits.js';
import { type Box, clipRange } from './box.js';
import { type Contour, LENGTH, type Spine, STRIDE, X, Y } from './spine.js';

/** A place in a dash pattern. Even entries are drawn. */
export class DashCursor {
  readonly period: number;
  private readonly pattern: readonly number[];
  private index = 0;
  /** How much of the current entry is left. */
  remaining = 0;

  constructor(dashes: readonly number[]) {
    this.pattern = dashes.length % 2 ? [...dashes, ...dashes] : dashes;
    this.period = this.pattern.reduce((sum, length) => sum + length, 0);
  }

  get isOn(): boolean {
    return this.index % 2 === 0;
  }

  get dashesPerPeriod(): number {
    return this.pattern.length / 2;
  }

  seek(distance: number): this {
    let into = distance - Math.floor(distance / this.period) * this.period;
    this.index = 0;
    while (into > 0 && into >= this.pattern[this.index] && this.index < this.pattern.length - 1) {
      into -= this.pattern[this.index++];
    }
    this.remaining = Math.max(0, this.pattern[this.index] - into);
    return this;
  }

  next(): void {
    this.index = (this.index + 1) % this.pattern.length;
    this.remaining = this.pattern[this.index];
  }
}

function lengthOf({ nodes }: Spine, { first, last }: Contour): number {
  let total = 0;
  for (let node = first + STRIDE; node <= last; node += STRIDE) total += nodes[node + LENGTH];
  return total;
}

/** Copies the stretch between two distances along a contour. */
function addStretch(source: Spine, contour: Contour, from: number, to: number, starts: boolean, out: Spine): void {
  let travelled = 0;
  let isFirst = starts;
  for (let node = contour.first; node < contour.last && travelled < to; node += STRIDE) {
    const length = source.nodes[node + STRIDE + LENGTH];
    if (travelled + length > from) {
      out.addPiece(
        source,
        node,
        Math.max(0, (from - travelled) / length),
        Math.min(1, (to - travelled) / length),
        isFirst,
      );
      isFirst = false;
    }
    travelled += length;
  }
}

/** Shortens the path's two ends, to make room for markers. */
export function trim(source: Spine, atStart: number, atEnd: number, out: Spine): void {
  source.contours.forEach((contour, index) => {
    const from = index === 0 && !contour.isClosed ? atStart : 0;
    const to = lengthOf(source, contour) - (index === source.contours.length - 1 && !contour.isClosed ? atEnd : 0);
    if (from >= to) return;
    addStretch(source, contour, from, contour.isClosed ? Infinity : to, true, out);
    out.endContour(contour.isClosed);
  });
}

function dashContour(
  source: Spine,
  contour: Contour,
  cursor: DashCursor,
  offset: number,
  visible: Box,
  budget: Budget,
  out: Spine,
): void {
  const { nodes } = source;
  const total = lengthOf(source, contour);
  const opening = cursor.seek(offset).isOn ? cursor.remaining : 0;
  if (opening >= total && cursor.isOn) {
    if (total) addStretch(source, contour, 0, Infinity, true, out);
    else {
      out.moveTo(nodes[contour.first + X], nodes[contour.first + Y]);
      out.lineTo(nodes[contour.first + X], nodes[contour.first + Y]);
    }
    out.endContour(contour.isClosed);
    return;
  }
  // On a closed contour the first dash is drawn last, so that it can join the dash that arrives at the seam.
  const deferred = contour.isClosed ? opening : 0;
  let isDrawing = false;
  const lift = (): void => {
    if (isDrawing) out.endContour(false);
    isDrawing = false;
  };
  let travelled = 0;
  for (let node = contour.first; node < contour.last; node += STRIDE) {
    const [x, y, length] = [nodes[node + X], nodes[node + Y], nodes[node + STRIDE + LENGTH]];
    const [enter, exit] = clipRange(visible, x, y, nodes[node + STRIDE + X] - x, nodes[node + STRIDE + Y] - y) ?? [
      1, 0,
    ];
    let at = Math.max(enter * length, deferred - travelled);
    const end = exit * length;
    if (at > 0) lift();
    if (at < end) {
      if (at > 0 && travelled + at <= deferred) cursor.seek(offset).next();
      else if (at > 0) cursor.seek(offset + travelled + at);
      else if (deferred > 0 && travelled === deferred) cursor.seek(offset).next();
      budget.spend('dashes', ((end - at) / cursor.period) * cursor.dashesPerPeriod);
      // A dot that falls on the very end of an open contour is drawn too.
      const drawsEnd = node + STRIDE === contour.last && !contour.isClosed;
      while (at < end || (drawsEnd && cursor.remaining === 0)) {
        const step = Math.min(cursor.remaining, end - at);
        if (cursor.isOn) out.addPiece(source, node, at / length, Math.min(1, (at + step) / length), !isDrawing);
        isDrawing = cursor.isOn;
        at = step === end - at ? end : at + step;
        cursor.remaining -= step;
        if (cursor.remaining > 0) break;
        cursor.next();
        // A gap of no length parts two dashes at the seam, as it does at any other corner.
        if (at < end || node + STRIDE < contour.last || !contour.isClosed || (!cursor.isOn && !cursor.remaining))
          lift();
      }
    }
    travelled += length;
    if (exit < 1) {
      lift();
      cursor.seek(offset + travelled);
    }
  }
  if (deferred > 0) addStretch(source, contour, 0, deferred, !isDrawing, out);
  isDrawing ||= deferred > 0;
  lift();
}

/** Cuts a spine into dashes. Stretches outside `visible` only move the pattern on, so a far-off line costs nothing. */
export function dash(
  source: Spine,
  dashes: readonly number[],
  offset: number,
  visible: Box,
  budget: Budget,
  out: Spine,
): void {
  const cursor = new DashCursor(dashes);
  for (const contour of source.contours) dashContour(source, contour, cursor, offset, visible, budget, out);
}
