// Paints the groups and runs of a draw into its target.
import { attenuate, blendPixel, blendSeparably, mixedWith, multiplyOver, screenOver, sourceOver } from '../2d/blend';
import { setGradient } from '../2d/gradient';
import { setImage } from '../2d/image';
import { shadeSpan } from '../2d/paint';
import { Blend } from '../constants';
import { type Draw, PaintKind } from './draw';
import { ENTRY_BYTES, OP_SHIFT, ROW_SHIFT, recording, within, X_MASK } from './recording';

/** Spans are worked in pieces of this many pixels, so that their colours stay in the cache. */
const PIECE = 256;
const colors = memory.data(PIECE * 4 + 64, 16);
const fourCoverages = memory.data(16, 16);

export function selectPaint(draw: Draw): void {
  if (draw.kind === PaintKind.Image) setImage(draw.data, draw.edge, draw.isSmooth);
  else if (draw.kind !== PaintKind.Solid) setGradient(draw.data, draw.edge, draw.first, draw.second, draw.third);
}

// @inline
function isMasked(draw: Draw): bool {
  return changetype<usize>(draw.mask) !== 0;
}

// @inline
function isNormalColor(draw: Draw): bool {
  return draw.kind === PaintKind.Solid && draw.mode === Blend.Normal && draw.opacity === 255;
}

// @inline
export function isPlainColor(draw: Draw): bool {
  return isNormalColor(draw) && !isMasked(draw);
}

/** Touches no pixel beyond them. */
export function fillPixels(start: usize, count: i32, color: u32): void {
  const end = start + (count << 2);
  if (count < 4) {
    for (let at = start; at < end; at += 4) store<u32>(at, color);
    return;
  }
  const four = i32x4.splat(color);
  let at = start;
  for (; at + 64 <= end; at += 64) {
    v128.store(at, four);
    v128.store(at, four, 16);
    v128.store(at, four, 32);
    v128.store(at, four, 48);
  }
  for (; at + 16 <= end; at += 16) v128.store(at, four);
  v128.store(end - 16, four);
}

/** A coverage in both words of each lane, times an alpha, as `mixedWith` takes it. */
// @inline
function sharesOf(paired: v128, alpha: v128): v128 {
  const product = i16x8.mul(paired, alpha);
  return i16x8.avgr_u(product, i16x8.shr_u(product, 7));
}

// @inline
function alphaOf(draw: Draw): v128 {
  return i16x8.splat(i16(draw.color >>> 24));
}

/** Paints the groups from `first` on, and gives the entry after them. Only the loop's end is a branch. */
// @inline
export function paintPlainGroups(draw: Draw, first: usize, bandTop: i32): usize {
  const origin = draw.target.at(recording.left, bandTop);
  const stride = u32(draw.target.width);
  const alpha = alphaOf(draw);
  const even = draw.solidEven;
  const odd = draw.solidOdd;
  let entry = first;
  for (let place = load<u32>(entry); !(place >>> OP_SHIFT); place = load<u32>(entry)) {
    const at = origin + (((place >>> ROW_SHIFT) * stride + (place & X_MASK)) << 2);
    const words = v128.load8x8_u(entry);
    const paired = v128.shuffle<u16>(words, words, 4, 4, 5, 5, 6, 6, 7, 7);
    v128.store(at, mixedWith(v128.load(at), even, odd, sharesOf(paired, alpha)));
    entry += ENTRY_BYTES;
  }
  return entry;
}

function blendFour(mode: Blend, at: usize, source: v128, coverage: v128): void {
  v128.store(fourCoverages, coverage);
  let rest = source;
  for (let lane: usize = 0; lane < 16; lane += 4) {
    const covered = load<i32>(fourCoverages + lane);
    if (covered) store<u32>(at + lane, blendPixel(mode, i32x4.extract_lane(rest, 0), load<u32>(at + lane), covered));
    rest = v128.shuffle<u32>(rest, rest, 1, 2, 3, 0);
  }
}

/** For the modes up to Screen. */
// @inline
function blendedOver(blend: Blend, color: v128, backdrop: v128): v128 {
  if (blend === Blend.Normal) return sourceOver(color, backdrop);
  return blend === Blend.Screen ? screenOver(color, backdrop) : multiplyOver(color, backdrop);
}

/** Of the pixels from `i` on: those of the groups from `entries` on, or with none full coverage; times the mask's, if any. */
// @inline
function coveragesAt(i: i32, count: i32, entries: usize, mask: usize): v128 {
  let coverage = i32x4.splat(255);
  if (entries) coverage = i32x4.extend_high_i16x8_u(v128.load8x8_u(entries + (i << 1)));
  else if (i + 4 > count) coverage = within(coverage, count - i);
  return mask ? attenuate(coverage, i32x4.shr_u(v128.load(mask + (i << 2)), 24)) : coverage;
}

/** It rounds as an unmasked colour does, so that it does not matter where a run is cut. */
function paintMaskedColor(draw: Draw, to: usize, count: i32, entries: usize, mask: usize): void {
  for (let i = 0, at = to; i < count; i += 4, at += 16) {
    const coverage = coveragesAt(i, count, entries, mask);
    const shares = sharesOf(v128.or(coverage, i32x4.shl(coverage, 16)), alphaOf(draw));
    v128.store(at, mixedWith(v128.load(at), draw.solidEven, draw.solidOdd, shares));
  }
}

/** Up to a piece of pixels. */
function paintPiece(draw: Draw, x: i32, y: i32, count: i32, entries: usize): void {
  const to = draw.target.at(x, y);
  const mask = isMasked(draw) ? draw.mask.at(x, y) : 0;
  if (isNormalColor(draw)) {
    paintMaskedColor(draw, to, count, entries, mask);
    return;
  }
  const source = shadeSpan(draw, x, y, count, colors);
  const mode = draw.mode;
  const opacity = draw.opacity;
  for (let i = 0; i < count; i += 4) {
    let color = v128.load(source + (i << 2));
    if (!v128.any_true(color) && mode !== Blend.Copy) continue;
    const coverage = coveragesAt(i, count, entries, mask);
    if (opacity !== 255) color = attenuate(color, i32x4.splat(opacity));
    const at = to + (i << 2);
    if (mode > Blend.Screen) {
      if (mode < Blend.Hue) v128.store(at, blendSeparably(mode, color, v128.load(at), coverage));
      else if (mode === Blend.PlusLighter) v128.store(at, i8x16.add_sat_u(attenuate(color, coverage), v128.load(at)));
      else blendFour(mode, at, color, coverage);
      continue;
    }
    if (entries | mask || i + 4 > count) color = attenuate(color, coverage);
    v128.store(at, blendedOver(mode, color, v128.load(at)));
  }
}

/** Paints the groups from `first` on that lie side by side, and gives the entry after them. */
export function paintGroups(draw: Draw, first: usize, bandTop: i32): usize {
  const place = load<u32>(first);
  let count = 4;
  while (count < PIECE && load<u32>(first + (count << 1)) === place + count) count += 4;
  const x = recording.left + (place & X_MASK);
  paintPiece(draw, x, bandTop + (place >>> ROW_SHIFT), count, first);
  return first + (count << 1);
}

function paintColorRun(draw: Draw, start: usize, count: i32): void {
  const shares = sharesOf(i16x8.splat(255), alphaOf(draw));
  const even = draw.solidEven;
  const odd = draw.solidOdd;
  let at = start;
  for (const end = start + ((count & ~3) << 2); at < end; at += 16)
    v128.store(at, mixedWith(v128.load(at), even, odd, shares));
  if (count & 3) v128.store(at, mixedWith(v128.load(at), even, odd, within(shares, count & 3)));
}

/** Whether the mask is opaque at each of four pixels, or clear at each, is quick to tell. */
// @inline
function endOfMaskStretch(mask: usize, from: i32, count: i32, level: v128): i32 {
  let i = from;
  while (i + 4 <= count && i32x4.all_true(i32x4.eq(i32x4.shr_u(v128.load(mask + (i << 2)), 24), level))) i += 4;
  return i;
}

/** As if there were no mask. */
function paintWhole(draw: Draw, x: i32, y: i32, count: i32): void {
  const to = draw.target.at(x, y);
  if (isNormalColor(draw)) {
    if (draw.color >>> 24 === 255) fillPixels(to, count, draw.color);
    else paintColorRun(draw, to, count);
    return;
  }
  const mode = draw.mode;
  const opacity = draw.opacity;
  const whole = mode <= Blend.Screen ? count & ~3 : 0;
  if (whole && draw.isOpaque) shadeSpan(draw, x, y, whole, to);
  else
    for (let i = 0; i < whole; i += PIECE) {
      const bytes = usize(min(PIECE, whole - i) << 2);
      const source = shadeSpan(draw, x + i, y, i32(bytes >> 2), colors);
      for (let at: usize = 0, piece = to + (i << 2); at < bytes; at += 16) {
        let color = v128.load(source + at);
        if (!v128.any_true(color)) continue;
        if (opacity !== 255) color = attenuate(color, i32x4.splat(opacity));
        v128.store(piece + at, blendedOver(mode, color, v128.load(piece + at)));
      }
    }
  for (let i = whole; i < count; i += PIECE) paintPiece(draw, x + i, y, min(PIECE, count - i), 0);
}

/** Paints fully covered pixels. Most of a mask is opaque or clear, and only the rest is multiplied in. */
export function paintRun(draw: Draw, x: i32, y: i32, count: i32): void {
  if (!isMasked(draw)) {
    paintWhole(draw, x, y, count);
    return;
  }
  const mask = draw.mask.at(x, y);
  for (let i = 0; i < count; ) {
    const start = endOfMaskStretch(mask, i, count, i32x4.splat(0));
    i = endOfMaskStretch(mask, start, count, i32x4.splat(255));
    if (i > start) {
      paintWhole(draw, x + start, y, i - start);
      continue;
    }
    for (i += 4; i < count && i - start < PIECE && isPartial(v128.load(mask + (i << 2))); ) i += 4;
    if (start < count) paintPiece(draw, x + start, y, min(i, count) - start, 0);
  }
}

// @inline
function isPartial(mask: v128): bool {
  return v128.any_true(i32x4.shr_u(mask, 24)) && v128.any_true(i32x4.shr_u(v128.not(mask), 24));
}
