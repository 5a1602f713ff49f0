// What an MTL material asks for that is not drawn.
import { quote } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import type { MtlMaterial } from './parse-mtl.js';

const DRAWN_MAPS = /^(map_(kd|ke|d|pr|pm|norm|kn|bump)|norm|bump)$/;

export function warnOfMap(role: string, file: string, warnings: Warnings): void {
  warnings.add('unsupported_texture', `The ${role} ${quote(file)} is not applied.`);
}

export function warnOfLeftOut({ name, colors, numbers, maps }: MtlMaterial, opacity: number, warnings: Warnings): void {
  for (const [statement, { file, keyword, ignoredOptions }] of maps) {
    // Exporters repeat the colour map as the ambient one, and ambient light does fall on the colour.
    if (statement === 'map_ka' && file === maps.get('map_kd')?.file) continue;
    if (!DRAWN_MAPS.test(statement)) warnOfMap(`${keyword} map`, file, warnings);
    else for (const option of ignoredOptions) warnOfMap(`option ${option} of the map`, file, warnings);
  }
  const effects = numbers.get('aniso') ? ['anisotropy'] : [];
  const filter = colors.get('tf');
  // A grey filter repeats the opacity, in one sense or the other, and black and white are placeholders.
  const isTinted = filter && Math.max(...filter) - Math.min(...filter) > 0.1;
  if (isTinted || (opacity === 1 && filter && filter[0] > 0 && filter[0] < 1)) effects.push('transmission filter');
  for (const effect of effects) {
    warnings.add('unsupported_feature', `The ${effect} of the material ${quote(name)} is not drawn.`);
  }
}
