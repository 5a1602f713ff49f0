import { cached } from '../../../base/cached.js';
import { parseColor, toLinear } from '../../../base/color.js';
import { asBuffer, toUtf8 } from '../../../base/encoding.js';
import { emptyModel, quote } from '../../../base/errors.js';
import { sizeOf } from '../../../geometry/3d/bounds.js';
import { IDENTITY } from '../../../geometry/3d/mat4.js';
import { length } from '../../../geometry/3d/vec3.js';
import { DEFAULT_MATERIAL, type Material } from '../../../render/3d/material.js';
import type { Instance } from '../../../render/3d/world.js';
import { colorByFilament } from '../3mf/filaments.js';
import type { Model, ReadContext } from '../model.js';
import { isBinaryGcode } from '../signatures.js';
import type { FileIndex } from '../upload/file-index.js';
import type { UploadedFile } from '../upload/uploaded-file.js';
import { beadMesh, ROUNDED, SQUARE } from './beads.js';
import { textOfBinaryGcode } from './binary-gcode.js';
import { extentOf } from './extent.js';
import { outerPaths } from './outer-paths.js';
import { parseGcode } from './parse-gcode.js';
import { Printer } from './printer.js';
import { mergeLayers, simplify } from './simplify.js';
import { SlicerNotes } from './slicer-notes.js';
import { type Toolpath, ToolpathRecorder, type Toolpaths } from './toolpaths.js';

/** For tools that the file gives no colour. */
const TOOL_COLORS = ['#e8833a', '#3b82c4', '#4fa85c', '#d0453f', '#9467bd', '#e3c13b', '#36b3b3', '#8c6248'];
/** How far a simplified path may stray. */
const STRAY_PIXELS = 0.2;
/** A layer shows its ridge from this many pixels high. */
const RIDGE_PIXELS = 2.5;
/** Past this many points, what cannot be seen is worth finding. */
const MANY_POINTS = 50_000;
/** Past this many, layers are merged until they are nearly a pixel thick. */
const VERY_MANY_POINTS = 500_000;
const MERGED_PIXELS = 0.9;
/** A purge line lies below this height, in millimetres. */
const PURGE_HEIGHT = 0.85;

/** The print, by filament. `archive` is the sliced 3MF that holds the G-code. */
export function readGcode(bytes: Uint8Array, context: ReadContext, archive?: FileIndex): Model {
  const { budget, warnings, detail } = context;
  const recorder = new ToolpathRecorder(budget);
  const notes = new SlicerNotes(recorder);
  const text = isBinaryGcode(bytes) ? textOfBinaryGcode(bytes, budget) : asBuffer(toUtf8(bytes));
  parseGcode(text, new Printer(recorder, warnings), notes);
  const all = recorder.finish(notes.filament.volumes());
  if (all.paths.length === 0)
    throw emptyModel(
      `The ${archive ? 'sliced 3MF file' : 'G-code'} prints nothing: no move extrudes. Milling is not drawn.`,
    );
  if (!notes.marksLayers) markPurgeLine(all);
  const wanted = all.paths.filter(({ isWaste }) => !isWaste);
  const print = { ...all, paths: wanted.length > 0 ? wanted : all.paths };

  const bounds = extentOf(print);
  const pixel = length(sizeOf(bounds)) / detail.pixels;
  const { width, height } = print.paths[print.paths.length >> 1];
  simplify(print, Math.min(pixel * STRAY_PIXELS, width / 4));
  const points = print.paths.reduce((sum, { start, end }) => sum + end - start, 0);
  if (points > VERY_MANY_POINTS) print.paths = mergeLayers(print, pixel * MERGED_PIXELS);
  if (points > MANY_POINTS && !detail.showsInside) print.paths = outerPaths(print, bounds, budget);
  const byFilament = new Map<number, Toolpath[]>();
  for (const path of print.paths) cached(byFilament, path.filament, () => []).push(path);
  budget.spend('elements', byFilament.size);

  const section = height > pixel * RIDGE_PIXELS ? ROUNDED : SQUARE;
  const printed = new Map<number, Instance[]>();
  for (const [filament, paths] of byFilament) {
    // As in a 3MF, the colour of a lone filament tells only what was in the printer.
    const material = byFilament.size > 1 ? materialOf(filament, notes) : DEFAULT_MATERIAL;
    printed.set(filament + 1, [
      { mesh: beadMesh({ ...print, paths }, section, budget), material, worldFromMesh: IDENTITY },
    ]);
  }
  if (archive && !notes.colorOf(0)) colorByFilament(printed, archive, warnings);
  return { format: 'gcode', instances: [...printed.values()].flat(), unit: 'millimeter', materials: [] };
}

export function readSliced3mf(archive: FileIndex, plates: UploadedFile[], context: ReadContext): Model {
  const [first] = plates.toSorted((a, b) => a.name.length - b.name.length || (a.name < b.name ? -1 : 1));
  if (plates.length > 1) {
    context.warnings.add(
      'several_models',
      `The 3MF file holds ${plates.length} plates. Only ${quote(first.name)} is used.`,
    );
  }
  return readGcode(first.bytes(), context, archive);
}

function materialOf(filament: number, notes: SlicerNotes): Material {
  const color = notes.colorOf(filament) ?? TOOL_COLORS[filament % TOOL_COLORS.length];
  return { ...DEFAULT_MATERIAL, color: toLinear(parseColor(color, '')) };
}

/** With no comments to go by, the purge line is what comes first, on the bed, and off to one side of all that is higher. */
function markPurgeLine({ points, paths }: Toolpaths): void {
  const isHigh = ({ end }: Toolpath): boolean => points[end * 3 - 1] > PURGE_HEIGHT;
  const raised = paths.filter(isHigh);
  if (raised.length === 0) return;
  const body = extentOf({ points, paths: raised });
  for (const path of paths) {
    const { min, max } = extentOf({ points, paths: [path] });
    const isBeside = [0, 1].some((k) => min[k] > body.max[k] + path.width || max[k] < body.min[k] - path.width);
    if (!isBeside) return;
    path.isWaste = true;
  }
}
