import { type IfcFile, listIn, valueIn } from './ifc-file.js';

const PREFIXES: Record<string, number> = { KILO: 1e3, DECI: 0.1, CENTI: 0.01, MILLI: 1e-3, MICRO: 1e-6 };
const [PROJECT_UNITS, CONVERSION_FACTOR] = [8, 3];
/** A foot may be given in inches, and those in millimetres. */
const MOST_CONVERSIONS = 4;

function metersIn(unit: unknown, file: IfcFile, conversions = 0): number {
  const attributes = file.attributesOf(unit);
  // Counted from the end, since the engine drops a derived attribute, `*`, from the list.
  if (file.typeOf(unit) === 'IfcSIUnit') return PREFIXES[`${valueIn(attributes.at(-2))}`] ?? 1;
  if (conversions === MOST_CONVERSIONS) return 1;
  const [factor, base] = file.attributesOf(valueIn(attributes[CONVERSION_FACTOR]));
  return Number(valueIn(factor)) * metersIn(valueIn(base), file, conversions + 1);
}

/** The length of the project's unit. */
export function metersAUnit(file: IfcFile): number {
  const [units] = file.attributesOf(valueIn(file.attributesOf(file.all('IfcProject')[0])[PROJECT_UNITS]));
  const length = listIn(units).find((unit) => file.attributesOf(valueIn(unit)).map(valueIn).includes('LENGTHUNIT'));
  const meters = length ? metersIn(valueIn(length), file) : 1;
  return meters > 1e-9 && meters < 1e9 ? meters : 1;
}
