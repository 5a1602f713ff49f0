// What OpenCascade does not report of a STEP file, found in its text.
import { quote } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import type { CadUnit } from './opencascade.js';

const UNITS: [CadUnit, RegExp][] = [
  ['inch', /'\s*INCH/i],
  ['foot', /'\s*F(OO|EE)T/i],
  ['centimeter', /\.CENTI\.|'\s*CENTIMET/i],
  ['meter', /\$\s*,\s*\.METRE\.|'\s*METRE/i],
];
const LEFT_OUT: [RegExp, string][] = [
  [/GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REP|EDGE_BASED_WIREFRAME_SHAPE_REP/, 'Curves that bound no face'],
  [/DRAUGHTING_CALLOUT|ANNOTATION_PLANE/, 'Annotations'],
  [/SURFACE_STYLE_TRANSPARENT\s*\(\s*(0?\.0*[1-9]|[1-9])/, 'The transparencies'],
];

/** The length unit of the first geometric context. The file may define others, from which that one is converted. */
export function stepUnit(text: string): CadUnit {
  const assigned = /GLOBAL_UNIT_ASSIGNED_CONTEXT\s*\(\s*\(([^)]{0,200})/.exec(text)?.[1].match(/#\d+/g) ?? [];
  const definitions = assigned.slice(0, 4).map((id) => new RegExp(`${id}\\s*=[^;]{0,500}`).exec(text)?.[0] ?? '');
  const length = definitions.find((definition) => definition.includes('LENGTH_UNIT')) ?? '';
  return UNITS.find(([, pattern]) => pattern.test(length))?.[0] ?? 'millimeter';
}

/** A sentence on the parts that an assembly keeps in other files, if it has any. */
export function externalParts(text: string): string | undefined {
  const name = /DOCUMENT(?:_FILE)?\s*\(\s*(?:'[^']{0,200}'\s*,\s*)??'([^']{1,200}\.ste?p)'/i.exec(text)?.[1];
  return name && `Parts in other files, such as ${quote(name)}, are not read. Export the assembly as one file.`;
}

export function warnOfLeftOut(text: string, warnings: Warnings): void {
  for (const [pattern, what] of LEFT_OUT) {
    if (pattern.test(text)) warnings.add('unsupported_feature', `${what} in the STEP file are left out.`);
  }
}
