// The seam between coverage and paint: rasterisers hand over spans, and this writes them to the current target.
import { Blend } from '../constants';
import type { Surface } from '../surface';
import { attenuate, blendPixel, blendSeparably, mixedWith, multiplyOver, screenOver, sourceOver } from './blend';
import { paint, shadeSpan } from './paint';

/** General spans are worked in pieces of this many pixels, so that their colours stay in the cache. */
const PIECE = 256;
const colors = memory.data(PIECE * 4 + 32, 16);
const fourCoverages = memory.data(16, 16);

/** Wider than any target, shadow margins included. */
export const LONGEST_ROW = 65536 + 16;
/** Edge pixels of one colour are queued in groups of four and blended together, which lets their cache misses overlap. */
const QUEUED_GROUPS = 512;
const queuedCoverages = memory.data(QUEUED_GROUPS * 16 + LONGEST_ROW * 4, 16);
const queuedTargets = memory.data(QUEUED_GROUPS * 4 + LONGEST_ROW + 16, 16);

@unmanaged
class Canvas {
  queued: i32;
  target: Surface;
  /** Its alpha scales coverage. It spans the whole scissor box. */
  mask: Surface;
  mode: Blend;
  opacity: i32;
}
const canvas = changetype<Canvas>(memory.data(offsetof<Canvas>(), 16));

/** Written only so that the compiler keeps the reads. */
const prefetched = memory.data(4);

@unmanaged
class Scissor {
  left: i32;
  top: i32;
  right: i32;
  bottom: i32;
}
export const scissor = changetype<Scissor>(memory.data(offsetof<Scissor>(), 16));

export function setTarget(surface: usize, clipMask: usize, left: i32, top: i32, right: i32, bottom: i32): void {
  canvas.target = changetype<Surface>(surface);
  canvas.mask = changetype<Surface>(clipMask);
  scissor.left = left;
  scissor.top = top;
  scissor.right = right;
  scissor.bottom = bottom;
}

export function setBlend(blend: Blend, alpha: i32): void {
  canvas.mode = blend;
  canvas.opacity = alpha;
}

/** Zeroes the lanes that lie past the span's end. */
// @inline
function within(coverage: v128, remaining: i32): v128 {
  return v128.and(coverage, i32x4.gt_s(i32x4.splat(remaining), i32x4(0, 1, 2, 3)));
}

// @inline
function isPlain(): bool {
  return (
    paint.isSolid && canvas.mode === Blend.Normal && canvas.opacity === 255 && changetype<usize>(canvas.mask) === 0
  );
}

function blendFour(at: usize, source: v128, coverage: v128): void {
  v128.store(fourCoverages, coverage);
  let rest = source;
  for (let lane: usize = 0; lane < 16; lane += 4) {
    const covered = load<i32>(fourCoverages + lane);
    if (covered)
      store<u32>(at + lane, blendPixel(canvas.mode, i32x4.extract_lane(rest, 0), load<u32>(at + lane), covered));
    rest = v128.shuffle<u32>(rest, rest, 1, 2, 3, 0);
  }
}

/** For the modes up to Screen. */
// @inline
function blendedOver(blend: Blend, color: v128, backdrop: v128): v128 {
  if (blend === Blend.Normal) return sourceOver(color, backdrop);
  return blend === Blend.Screen ? screenOver(color, backdrop) : multiplyOver(color, backdrop);
}

/** `coverages` of 0 means full coverage. */
function paintGeneral(x: i32, y: i32, count: i32, coverages: usize): void {
  let source: usize = 0;
  for (let i = 0; i < count; i += 4, source += 16) {
    if (i % PIECE === 0) source = shadeSpan(x + i, y, min(PIECE, count - i), colors);
    let coverage = within(coverages ? v128.load(coverages + (i << 2)) : i32x4.splat(255), count - i);
    if (changetype<usize>(canvas.mask))
      coverage = attenuate(coverage, i32x4.shr_u(v128.load(canvas.mask.at(x + i, y)), 24));
    let color = v128.load(source);
    if (!v128.any_true(color) && canvas.mode !== Blend.Copy) continue;
    if (canvas.opacity !== 255) color = attenuate(color, i32x4.splat(canvas.opacity));
    const at = canvas.target.at(x + i, y);
    if (canvas.mode > Blend.Screen) {
      if (canvas.mode < Blend.Hue) v128.store(at, blendSeparably(canvas.mode, color, v128.load(at), coverage));
      else if (canvas.mode === Blend.PlusLighter)
        v128.store(at, i8x16.add_sat_u(attenuate(color, coverage), v128.load(at)));
      else blendFour(at, color, coverage);
      continue;
    }
    if (coverages | changetype<usize>(canvas.mask) || i + 4 > count) color = attenuate(color, coverage);
    v128.store(at, blendedOver(canvas.mode, color, v128.load(at)));
  }
}

/** Whole groups of four, fully covered and with no mask: the inside of most shapes, shadows and layers. */
function paintWhole(x: i32, y: i32, count: i32): void {
  const source = shadeSpan(x, y, count, colors);
  const to = canvas.target.at(x, y);
  const blend = canvas.mode;
  const alpha = canvas.opacity;
  for (let at: usize = 0, end = usize(count << 2); at < end; at += 16) {
    let color = v128.load(source + at);
    if (!v128.any_true(color)) continue;
    if (alpha !== 255) color = attenuate(color, i32x4.splat(alpha));
    v128.store(to + at, blendedOver(blend, color, v128.load(to + at)));
  }
}

/** A coverage times an alpha, as `mixedWith` takes it. */
// @inline
function sharesOf(coverage: v128, alpha: v128): v128 {
  const product = i16x8.mul(v128.or(coverage, i32x4.shl(coverage, 16)), alpha);
  return i16x8.avgr_u(product, i16x8.shr_u(product, 7));
}

// @inline
function solidAlpha(): v128 {
  return i16x8.splat(i16(paint.solidColor >>> 24));
}

/** Paints pixels by their coverages: 32-bit words from 0 to 255. */
export function paintCovered(x: i32, y: i32, count: i32, coverages: usize): void {
  if (isPlain()) {
    const alpha = solidAlpha();
    const even = paint.solidEven;
    const odd = paint.solidOdd;
    let at = canvas.target.at(x, y);
    for (let i = 0; i < count; i += 4, at += 16) {
      const coverage = within(v128.load(coverages + (i << 2)), count - i);
      v128.store(at, mixedWith(v128.load(at), even, odd, sharesOf(coverage, alpha)));
    }
  } else paintGeneral(x, y, count, coverages);
}

export function paintQueued(): void {
  // WASM has no prefetch, so the pixels are first read in a loop that waits for none of them.
  let bits = 0;
  for (let at = queuedTargets, end = at + (canvas.queued << 2); at < end; at += 8) bits |= load<i32>(load<usize>(at));
  store<i32>(prefetched, bits);
  const alpha = solidAlpha();
  const even = paint.solidEven;
  const odd = paint.solidOdd;
  for (let i = 0, end = canvas.queued << 2; i < end; i += 4) {
    const at = load<usize>(i, queuedTargets);
    v128.store(at, mixedWith(v128.load(at), even, odd, sharesOf(v128.load(i << 2, queuedCoverages), alpha)));
  }
  canvas.queued = 0;
}

/** Room for the coverages of up to a row of pixels. */
// @inline
export function nextCoverages(): usize {
  return queuedCoverages + (canvas.queued << 4);
}

/** Paints by the coverages just written, now or at `paintQueued`. */
// @inline
export function submitCoverages(x: i32, y: i32, rows: i32, count: i32): void {
  if (rows > 1 || count & 3 || !isPlain()) {
    for (let row = y; row < y + rows; row++) paintCovered(x, row, count, nextCoverages());
    return;
  }
  let targets = i32x4.add(i32x4.splat(i32(canvas.target.at(x, y))), i32x4(0, 16, 32, 48));
  for (let i = 0; i < count; i += 16) {
    v128.store(queuedTargets + (canvas.queued << 2) + i, targets);
    targets = i32x4.add(targets, i32x4.splat(64));
  }
  canvas.queued += count >> 2;
  if (canvas.queued >= QUEUED_GROUPS) paintQueued();
}

/** Paints fully covered pixels. */
export function paintRun(x: i32, y: i32, count: i32): void {
  if (!isPlain()) {
    const whole = canvas.mode <= Blend.Screen && changetype<usize>(canvas.mask) === 0 ? count & ~3 : 0;
    if (whole && paint.isOpaqueGradient && canvas.mode === Blend.Normal && canvas.opacity === 255)
      shadeSpan(x, y, whole, canvas.target.at(x, y));
    else for (let i = 0; i < whole; i += PIECE) paintWhole(x + i, y, min(PIECE, whole - i));
    paintGeneral(x + whole, y, count - whole, 0);
    return;
  }
  const color = i32x4.splat(paint.solidColor);
  const shares = sharesOf(i32x4.splat(255), solidAlpha());
  const even = paint.solidEven;
  const odd = paint.solidOdd;
  let at = canvas.target.at(x, y);
  const wholeEnd = at + ((count & ~3) << 2);
  if (paint.solidColor >>> 24 === 255) for (; at < wholeEnd; at += 16) v128.store(at, color);
  else for (; at < wholeEnd; at += 16) v128.store(at, mixedWith(v128.load(at), even, odd, shares));
  if (count & 3) v128.store(at, mixedWith(v128.load(at), even, odd, within(shares, count & 3)));
}

/** Spans are triples of 32-bit words: y, first x and last x. */
export function paintSpans(spans: usize, count: i32): void {
  for (let span = spans; span < spans + count * 12; span += 12) {
    const y = load<i32>(span);
    const left = max(load<i32>(span, 4), scissor.left);
    const right = min(load<i32>(span, 8) + 1, scissor.right);
    if (y >= scissor.top && y < scissor.bottom && left < right) paintRun(left, y, right - left);
  }
}

export function paintScissorBox(): void {
  for (let y = scissor.top; y < scissor.bottom; y++) paintRun(scissor.left, y, scissor.right - scissor.left);
}
