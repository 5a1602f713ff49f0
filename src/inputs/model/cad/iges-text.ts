// What OpenCascade does not report of an IGES file, found in its text.
import type { Warnings } from '../../../base/warnings.js';
import type { CadUnit } from './opencascade.js';

/** By the flag, which is the 14th global parameter. */
const UNITS: Record<string, CadUnit> = { 1: 'inch', 4: 'foot', 6: 'meter', 10: 'centimeter' };
/** A directory entry for an arc, a composite, a conic, a polyline, a line or a spline that is shown on its own. */
const FREE_CURVE = /^ {5}(100|102|104|106|110|112|126).{56}[ 0]{4}[ 0][ 0]..D[ \d]{6}[13579]/m;

export function igesUnit(text: string): CadUnit {
  const lines = text.slice(0, 2 ** 16).match(/^.{72}(?=G[ \d]{7})/gm) ?? [];
  let rest = lines.join('');
  const delimiter = /^\s*1H(.)/.exec(rest)?.[1] ?? ',';
  for (let parameter = 1; parameter < 14; parameter++) {
    // A string gives its length first, and may hold the delimiter.
    const [prefix = '', length = 0] = /^\s*(\d+)H/.exec(rest) ?? [];
    rest = rest.slice(rest.indexOf(delimiter, prefix.length + Number(length)) + 1);
  }
  return UNITS[Number.parseInt(rest, 10)] ?? 'millimeter';
}

export function warnOfFreeCurves(text: string, warnings: Warnings): void {
  if (FREE_CURVE.test(text))
    warnings.add('unsupported_feature', 'Curves that bound no face in the IGES file are left out.');
}
