import { toLinear } from '../../../base/color.js';
import { asBuffer } from '../../../base/encoding.js';
import type { Warnings } from '../../../base/warnings.js';
import type { Instance } from '../../../render/3d/world.js';
import { PLAIN_MATERIAL } from '../common/colors.js';
import type { FileIndex } from '../upload/file-index.js';
import { colorOf } from './attributes.js';

/** Bambu Studio and OrcaSlicer write JSON, and PrusaSlicer writes comment lines. */
const COLOR_LISTS = [
  { path: '/Metadata/project_settings.config', pattern: /"filament_colour"\s*:\s*\[([^\]]{0,8192})/ },
  { path: '/Metadata/Slic3r_PE.config', pattern: /^; extruder_colour = (.{0,8192})/m },
  { path: '/Metadata/Slic3r_PE.config', pattern: /^; filament_colour = (.{0,8192})/m },
];
const SETTINGS_BYTES_READ = 2 ** 22;

/**
 * Colours the instances that each filament, counted from 1, prints. A lone filament is left plain: its colour tells
 * what was in the printer, and nothing about the model.
 */
export function colorByFilament(printed: Map<number, Instance[]>, archive: FileIndex, warnings: Warnings): void {
  if (printed.size < 2) return;
  const lists = COLOR_LISTS.map(({ path, pattern }) => {
    const bytes = archive.find(path)?.bytes();
    const list = bytes && pattern.exec(asBuffer(bytes).toString('latin1', 0, SETTINGS_BYTES_READ))?.[1];
    return (list ?? '').replaceAll('"', '').split(/[,;]/).map(colorOf);
  });
  for (const [filament, instances] of printed) {
    const color = lists.map((list) => list[filament - 1]).find(Boolean);
    if (!color) {
      warnings.add('bad_slicer_settings', `The slicer's settings give no colour for filament ${filament}.`);
      continue;
    }
    const material = { ...PLAIN_MATERIAL, color: toLinear([color[0], color[1], color[2], 1]) };
    for (const instance of instances) instance.material = material;
  }
}
