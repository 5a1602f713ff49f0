// Begins and ends recordings, and the layers within them.
import { allocate, allocateZeroed } from '../memory';
import type { Surface } from '../surface';
import { changeDraw, copies } from './draw';
import { playRecording } from './play';
import { addEntry, BLOCK_BYTES, blockBytes, extendBand, makeRoom, standInFor, take } from './record';
import {
  BAND_BITS,
  BAND_ROWS,
  type Band,
  CELL_BITS,
  type Layer,
  OP_SHIFT,
  Op,
  type Recording,
  recording,
} from './recording';

/** An arena is three times its surface's pixels, within these bounds, with a block more for each band. */
const LEAST_ARENA_BYTES: f64 = 512 * 1024;
const MOST_ARENA_BYTES: f64 = 8 * 1024 * 1024;

// @inline
function bandsOf(rows: i32): i32 {
  return (rows + BAND_ROWS - 1) >> BAND_BITS;
}

/** Draws then go to this surface, or to layers within its box. What this allocates must last until `endRecording`. */
export function beginRecording(address: usize): void {
  const outer = changetype<usize>(recording.root) ? allocate(offsetof<Recording>()) : 0;
  if (outer) memory.copy(outer, changetype<usize>(recording), offsetof<Recording>());
  const root = changetype<Surface>(address);
  const bandCount = bandsOf(root.height);
  const wanted = f64(root.width) * f64(root.height) * 12;
  const arenaBytes = Math.min(MOST_ARENA_BYTES, Math.max(LEAST_ARENA_BYTES, wanted)) + bandCount * BLOCK_BYTES;
  recording.arena = allocate(arenaBytes);
  recording.arenaEnd = recording.arena + usize(arenaBytes);
  recording.free = recording.arena;
  recording.outer = outer;
  recording.root = root;
  recording.left = root.left;
  recording.top = root.top;
  recording.bands = allocateZeroed(bandCount * offsetof<Band>());
  recording.lastHiders = allocateZeroed(bandCount * 4);
  recording.cellsPerRow = (root.width + (1 << CELL_BITS) - 1) >> CELL_BITS;
  recording.hiders = allocateZeroed(f64(recording.cellsPerRow) * f64(bandCount * BAND_ROWS * 2));
  recording.firstBand = bandCount;
  recording.endBand = 0;
  recording.drawCount = 0;
  recording.innermost = changetype<Layer>(0);
  recording.scratchBytes = 0;
  changeDraw();
  copies.table = 0;
}

/** Plays it. If it `makesOutput`, each band then goes on to the output that was begun. */
export function endRecording(makesOutput: bool): void {
  playRecording(makesOutput);
  if (recording.outer) memory.copy(changetype<usize>(recording), recording.outer, offsetof<Recording>());
  else recording.root = changetype<Surface>(0);
}

export function flushRecording(): void {
  playRecording(false);
}

// @inline
function firstBandOf(surface: Surface): i32 {
  return (surface.top - recording.top) >> BAND_BITS;
}

// @inline
function endBandOf(surface: Surface): i32 {
  return bandsOf(surface.top + surface.height - recording.top);
}

/** So that the entries of a whole surface are all played together. */
function makeRoomInBands(surface: Surface): void {
  let bytes: usize = 0;
  for (let index = firstBandOf(surface); index < endBandOf(surface); index++)
    if (recording.bandAt(index).end >= recording.bandAt(index).limit) bytes += blockBytes(1);
  makeRoom(bytes);
}

function addToBands(surface: Surface, op: Op, value: usize): void {
  for (let index = firstBandOf(surface); index < endBandOf(surface); index++)
    addEntry(extendBand(index, 1), op << OP_SHIFT, u32(value));
}

/** Clears a surface, whose own pixels are then touched only if the recording is played before it closes. */
export function openLayer(address: usize, color: u32): void {
  const surface = changetype<Surface>(address);
  makeRoomInBands(surface);
  const layer = changetype<Layer>(take(offsetof<Layer>()));
  memory.copy(changetype<usize>(layer), address, offsetof<Surface>());
  layer.open = surface;
  layer.outer = recording.innermost;
  layer.scratchStart = changetype<usize>(layer.outer) ? layer.outer.scratchEnd : 0;
  layer.scratchEnd = layer.scratchStart + usize(surface.width) * BAND_ROWS * 4 + 64;
  layer.color = color;
  layer.order = recording.drawCount;
  recording.scratchBytes = max(recording.scratchBytes, layer.scratchEnd);
  recording.innermost = layer;
  surface.layer = changetype<usize>(layer);
  addToBands(surface, Op.Open, surface.layer);
  changeDraw();
}

/** The host may then free the surface. Layers close in the reverse of the order in which they opened. */
export function closeLayer(address: usize): void {
  const layer = changetype<Layer>(changetype<Surface>(address).layer);
  if (!changetype<usize>(layer)) playRecording(false);
  else {
    layer.open = changetype<Surface>(0);
    recording.innermost = layer.outer;
  }
}

/** Leaves each pixel's brightness, times its alpha, as its alpha. */
export function recordLuminance(address: usize): void {
  const surface = changetype<Surface>(address);
  makeRoomInBands(surface);
  addToBands(surface, Op.Luminance, changetype<usize>(standInFor(surface)));
}
