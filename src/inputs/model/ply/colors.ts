import { quote } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import { packColors } from '../polygons/pack-colors.js';
import type { Table } from './table.js';

const SPELLINGS = [
  ['red', 'green', 'blue'],
  ['diffuse_red', 'diffuse_green', 'diffuse_blue'],
  ['r', 'g', 'b'],
  ['ambient_red', 'ambient_green', 'ambient_blue'],
];
const OTHER_COLOR = /^(rgba?|red|green|blue|colou?rs?)$/;
const SPLAT_COLOR = ['f_dc_0', 'f_dc_1', 'f_dc_2'];
/** The constant spherical harmonic, of which a Gaussian splat's base colour is the coefficient. */
const HARMONIC_0 = 0.5 / Math.sqrt(Math.PI);

/** Asks the table for its colours, if any. The function returned gives them, one a row, once the table is read. */
export function collectColors(table: Table, warnings: Warnings): (() => Uint32Array | undefined) | undefined {
  const names = table.find(...SPELLINGS, SPLAT_COLOR);
  if (!names) {
    const other = table.element.properties.find(({ name }) => OTHER_COLOR.test(name));
    if (other) warnings.add('unsupported_feature', `The PLY property ${quote(other.name)} is not read as a colour.`);
    return undefined;
  }
  const [alpha] = table.find(['alpha'], ['diffuse_alpha'], ['a']) ?? ['alpha'];
  const channels = table.collect([...names, alpha], new Float32Array(table.element.count * 4).fill(Number.NaN));
  if (names === SPLAT_COLOR) {
    warnings.add('unsupported_feature', 'Gaussian splats are drawn as points of their base colour.');
    return () =>
      packColors(
        channels.map((value) => Math.min(1, Math.max(0, 0.5 + HARMONIC_0 * value))),
        warnings,
      );
  }
  const isWhole = table.isWhole(names[0]);
  // Some programs declare bytes as signed.
  return () =>
    packColors(isWhole ? channels.map((value) => (value < 0 ? value & 255 : value)) : channels, warnings, isWhole);
}
