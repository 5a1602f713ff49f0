// The seam between coverage and paint: rasterisers hand over groups and runs of pixels, and this records them.
import { Blend, GRADIENT_STEPS } from '../constants';
import type { Surface } from '../surface';
import { copies, type Draw, next, PaintKind, scissor } from './draw';
import { playRecording } from './play';
import { BAND_BITS, type Band, CELL_BITS, ENTRY_BYTES, OP_SHIFT, Op, recording, within } from './recording';

export const BLOCK_BYTES = 2048;
const TABLE_BYTES = GRADIENT_STEPS * 4;
/** Their orders must fit in 16 bits. */
const MOST_DRAWS = 65535;

// @inline
export function take(bytes: usize): usize {
  const block = recording.free;
  recording.free = block + ((bytes + 15) & ~15);
  return block;
}

/** Plays what is recorded, if that is the only way to have room. */
export function makeRoom(bytes: usize): void {
  if (recording.free + bytes + 1024 > recording.arenaEnd || recording.drawCount === MOST_DRAWS) playRecording(false);
}

// @inline
export function addEntry(band: Band, place: u32, value: u32): void {
  store<u64>(band.end, u64(place) | (u64(value) << 32));
  band.end += ENTRY_BYTES;
}

/** What `extendBand` takes of the arena. */
// @inline
export function blockBytes(entries: i32): usize {
  return max(BLOCK_BYTES, (entries + 1) * ENTRY_BYTES);
}

export function extendBand(index: i32, entries: i32): Band {
  const band = recording.bandAt(index);
  if (band.end + entries * ENTRY_BYTES <= band.limit) return band;
  const block = take(blockBytes(entries));
  if (band.first) addEntry(band, Op.Jump << OP_SHIFT, u32(block));
  else {
    band.first = block;
    recording.firstBand = min(recording.firstBand, index);
    recording.endBand = max(recording.endBand, index + 1);
  }
  band.end = block;
  band.limit = block + blockBytes(entries) - ENTRY_BYTES;
  return band;
}

// @inline
export function standInFor(surface: Surface): Surface {
  return changetype<usize>(surface) && surface.layer ? changetype<Surface>(surface.layer) : surface;
}

/** Those of the next draw's surface, if it paints one that is whole; else 0. */
function wholeSurfaceBytes(): usize {
  const surface = changetype<Surface>(next.data);
  return next.kind === PaintKind.Layer && !surface.layer ? usize(surface.width) * usize(surface.height) * 4 : 0;
}

function copySurface(surface: Surface, bytes: usize): usize {
  const copy = changetype<Surface>(take(offsetof<Surface>()));
  memory.copy(changetype<usize>(copy), changetype<usize>(surface), offsetof<Surface>());
  copy.pixels = take(bytes + 16);
  memory.copy(copy.pixels, surface.pixels, bytes);
  return changetype<usize>(copy);
}

/** Copies the next draw into the recording, with whatever of its paint the host may overwrite. */
function copyDraw(surfaceBytes: usize): void {
  const bytes = next.kind === PaintKind.Solid ? offsetof<Draw>('data') : offsetof<Draw>();
  const copy = take(bytes);
  for (let at: usize = 0; at < bytes; at += 16) v128.store(copy + at, v128.load(changetype<usize>(next) + at));
  const draw = changetype<Draw>(copy);
  draw.target = standInFor(next.target);
  draw.mask = standInFor(next.mask);
  draw.order = ++recording.drawCount;
  const isPlain = next.mode === Blend.Normal && next.opacity === 255 && !changetype<usize>(next.mask);
  draw.isOpaque = next.isOpaque && isPlain;
  copies.draw = draw;
  if (next.kind === PaintKind.Layer) {
    const surface = changetype<Surface>(next.data);
    draw.data = surfaceBytes ? copySurface(surface, surfaceBytes) : changetype<usize>(standInFor(surface));
  } else if (next.kind !== PaintKind.Solid && next.kind <= PaintKind.Conic) {
    if (!copies.table) {
      copies.table = take(TABLE_BYTES);
      memory.copy(copies.table, next.data, TABLE_BYTES);
    }
    draw.data = copies.table;
  }
}

function enterBand(y: i32, entries: i32): void {
  // A surface that would take much of the arena is not copied, but played at once.
  const surfaceBytes = wholeSurfaceBytes() <= (recording.arenaEnd - recording.arena) >> 2 ? wholeSurfaceBytes() : 0;
  makeRoom(blockBytes(entries + 1) + TABLE_BYTES + (changetype<usize>(copies.draw) ? 0 : surfaceBytes));
  if (!changetype<usize>(copies.draw)) copyDraw(surfaceBytes);
  const band = extendBand((y - recording.top) >> BAND_BITS, entries + 1);
  const draw = changetype<usize>(copies.draw);
  if (band.draw !== draw) addEntry(band, Op.Draw << OP_SHIFT, u32(draw));
  band.draw = draw;
}

/** The band of a row, with room for so many entries of the next draw. */
// @inline
export function bandFor(y: i32, entries: i32): Band {
  const band = recording.bandOf(y);
  const isReady = band.draw === changetype<usize>(copies.draw) && band.draw !== 0;
  if (!isReady || band.end + entries * ENTRY_BYTES > band.limit) enterBand(y, entries);
  return band;
}

/** Writes four coverages, which are 32-bit words from 0 to 255, and gives where the next entry goes. A blank one is dropped. */
// @inline
export function writeGroup(to: usize, place: u32, coverages: v128): usize {
  const halves = i16x8.narrow_i32x4_s(coverages, coverages);
  const bytes = i32x4.extract_lane(i8x16.narrow_i16x8_u(halves, halves), 0);
  store<u32>(to, place);
  store<u32>(to, bytes, 4);
  return to + (usize(bytes !== 0) << 3);
}

/** Records pixels by their coverages. */
export function recordCovered(x: i32, y: i32, count: i32, coverages: usize): void {
  const band = bandFor(y, (count + 3) >> 2);
  const place = recording.placeOf(Op.Group, x, y);
  let to = band.end;
  for (let i = 0; i < count; i += 4) to = writeGroup(to, place + i, within(v128.load(coverages + (i << 2)), count - i));
  band.end = to;
}

function hideCells(x: i32, y: i32, count: i32, order: i32): void {
  const start = x - recording.left;
  const row = recording.hidersOf(y);
  const end = start + count === recording.root.width ? recording.cellsPerRow : (start + count) >> CELL_BITS;
  let cell = (start + (1 << CELL_BITS) - 1) >> CELL_BITS;
  if (cell < end) store<i32>(recording.lastHiders + (((y - recording.top) >> BAND_BITS) << 2), order);
  for (const orders = i16x8.splat(i16(order)); cell + 8 <= end; cell += 8) v128.store(row + (cell << 1), orders);
  for (; cell < end; cell++) store<u16>(row + (cell << 1), order);
}

/** Records fully covered pixels. */
export function recordRun(x: i32, y: i32, count: i32): void {
  if (count <= 0) return;
  addEntry(bandFor(y, 1), recording.placeOf(Op.Run, x, y), count);
  if (copies.draw.isOpaque && next.target === recording.root) hideCells(x, y, count, copies.draw.order);
}

/** Spans are triples of 32-bit words: y, first x and last x. */
export function recordSpans(spans: usize, count: i32): void {
  for (let span = spans; span < spans + count * 12; span += 12) {
    const y = load<i32>(span);
    const left = max(load<i32>(span, 4), scissor.left);
    if (y >= scissor.top && y < scissor.bottom) recordRun(left, y, min(load<i32>(span, 8) + 1, scissor.right) - left);
  }
}

export function recordScissorBox(): void {
  for (let y = scissor.top; y < scissor.bottom; y++) recordRun(scissor.left, y, scissor.right - scissor.left);
  // The host is about to free the surface.
  if (wholeSurfaceBytes() && changetype<usize>(copies.draw) && copies.draw.data === next.data) playRecording(false);
}
