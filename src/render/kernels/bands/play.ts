// Plays a recording band by band, so that the rows being painted stay in the cache, and leaves out what is hidden.
import { allocate, mark, release } from '../memory';
import { luminanceToMask, type Surface } from '../surface';
import { changeDraw, copies, type Draw } from './draw';
import { addToOutput } from './output';
import { BAND_ROWS, CELL_BITS, ENTRY_BYTES, type Layer, OP_SHIFT, Op, ROW_SHIFT, recording, X_MASK } from './recording';
import { fillPixels, isPlainColor, paintGroups, paintPlainGroups, paintRun, selectPaint } from './spans';

/** The first x from `x`, in the recording's own columns, whose cell is hidden from a draw or is not; or `end`. */
// @inline
function nextCell(hiders: usize, x: i32, end: i32, order: i32, isHidden: bool): i32 {
  let cell = x >> CELL_BITS;
  while (cell << CELL_BITS < end && i32(load<u16>(hiders + (cell << 1))) > order !== isHidden) cell++;
  return min(max(x, cell << CELL_BITS), end);
}

/** With no draw, it clears the layer's pixels instead. */
function paintShown(draw: Draw, layer: Layer, order: i32, start: i32, y: i32, count: i32): void {
  const hiders = recording.hidersOf(y);
  const end = start + count;
  for (let x = nextCell(hiders, start, end, order, false); x < end; ) {
    const stop = nextCell(hiders, x, end, order, true);
    if (changetype<usize>(draw)) paintRun(draw, recording.left + x, y, stop - x);
    else fillPixels(changetype<Surface>(layer).at(recording.left + x, y), stop - x, layer.color);
    x = nextCell(hiders, stop, end, order, false);
  }
}

function openInBand(layer: Layer, bandTop: i32, scratch: usize, lastHider: i32, isLast: bool): void {
  const surface = changetype<Surface>(layer);
  const top = max(layer.top, bandTop);
  const bottom = min(layer.top + layer.height, bandTop + BAND_ROWS);
  if (changetype<usize>(layer.open) && !isLast) layer.pixels = layer.open.pixels;
  else layer.pixels = scratch + layer.scratchStart - usize(top - layer.top) * usize(layer.width << 2);
  if (lastHider <= layer.order) fillPixels(surface.at(layer.left, top), layer.width * (bottom - top), layer.color);
  else
    for (let y = top; y < bottom; y++)
      paintShown(changetype<Draw>(0), layer, layer.order, layer.left - recording.left, y, layer.width);
}

// @inline
function isGroupHidden(place: u32, bandTop: i32, order: i32): bool {
  const hiders = recording.hidersOf(bandTop + (place >>> ROW_SHIFT));
  const x = i32(place & X_MASK);
  const last = min((x + 3) >> CELL_BITS, recording.cellsPerRow - 1);
  return i32(min(load<u16>(hiders + ((x >> CELL_BITS) << 1)), load<u16>(hiders + (last << 1)))) > order;
}

function playBand(first: usize, bandTop: i32, scratch: usize, lastHider: i32, isLast: bool): void {
  let draw = changetype<Draw>(0);
  let isPlain = false;
  let mayBeHidden = false;
  for (let at = first; ; ) {
    const place = load<u32>(at);
    const op = place >>> OP_SHIFT;
    if (op === Op.Group) {
      if (mayBeHidden && isGroupHidden(place, bandTop, draw.order)) at += ENTRY_BYTES;
      else at = isPlain ? paintPlainGroups(draw, at, bandTop) : paintGroups(draw, at, bandTop);
      continue;
    }
    const value = load<u32>(at, 4);
    at += ENTRY_BYTES;
    if (op === Op.Run) {
      const y = bandTop + ((place >>> ROW_SHIFT) & (BAND_ROWS - 1));
      if (mayBeHidden) paintShown(draw, changetype<Layer>(0), draw.order, place & X_MASK, y, value);
      else paintRun(draw, recording.left + (place & X_MASK), y, value);
    } else if (op === Op.Draw) {
      draw = changetype<Draw>(value);
      isPlain = isPlainColor(draw);
      mayBeHidden = lastHider > draw.order;
      selectPaint(draw);
    } else if (op === Op.Jump) at = value;
    else if (op === Op.Open) openInBand(changetype<Layer>(value), bandTop, scratch, lastHider, isLast);
    else if (op === Op.Luminance) {
      const surface = changetype<Surface>(value);
      const top = max(surface.top, bandTop);
      const rows = min(surface.top + surface.height, bandTop + BAND_ROWS) - top;
      luminanceToMask(surface.at(surface.left, top), surface.width * rows);
    } else return;
  }
}

/** Empties the recording. Layers that are still open become whole, unless their bands go straight to the output. */
export function playRecording(makesOutput: bool): void {
  const before = mark();
  const scratch = recording.scratchBytes ? allocate(f64(recording.scratchBytes)) : 0;
  const root = recording.root;
  const painted = root.layer ? changetype<Surface>(root.layer) : root;
  const bandCount = (root.height + BAND_ROWS - 1) / BAND_ROWS;
  const end = makesOutput ? bandCount : recording.endBand;
  for (let index = makesOutput ? 0 : recording.firstBand; index < end; index++) {
    const band = recording.bandAt(index);
    const top = root.top + index * BAND_ROWS;
    const lastHider = load<i32>(recording.lastHiders + (index << 2));
    if (band.first) {
      store<u32>(band.end, Op.End << OP_SHIFT);
      playBand(band.first, top, scratch, lastHider, makesOutput);
      v128.store(changetype<usize>(band), i32x4.splat(0));
    }
    if (lastHider) memory.fill(recording.hidersOf(top), 0, recording.cellsPerRow * BAND_ROWS * 2);
    store<i32>(recording.lastHiders + (index << 2), 0);
    if (makesOutput)
      addToOutput(painted.at(root.left, top), root.width * min(BAND_ROWS, root.height - index * BAND_ROWS));
  }
  for (let layer = recording.innermost; changetype<usize>(layer); layer = layer.outer) layer.open.layer = 0;
  recording.innermost = changetype<Layer>(0);
  recording.firstBand = bandCount;
  recording.endBand = 0;
  recording.drawCount = 0;
  recording.scratchBytes = 0;
  recording.free = recording.arena;
  changeDraw();
  copies.table = 0;
  release(before);
}
