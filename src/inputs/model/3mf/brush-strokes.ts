// Slicers keep brush strokes as a tree of splits for each triangle, in hexadecimal digits that are read from the end.

/** The area of each part, last in the file first, for a triangle with one, two or three sides halved. */
const SHARES = [[], [0.5, 0.5], [0.25, 0.25, 0.5], [0.25, 0.25, 0.25, 0.25]];

export interface BrushStrokes {
  /** The filament that covers most of the triangle, counted from 1. 0 is that of its part. */
  filament: number;
  /** If there are several, a bit for each. The highest bit stands for all from there on. */
  mixture: number;
}

const bitOf = (filament: number): number => 1 << Math.min(filament, 30);

/** The mixture with `filament` in place of 0, unless that is 0 too. */
export const mixtureWith = (mixture: number, filament: number): number =>
  mixture & 1 ? (mixture & ~1) | bitOf(filament) : mixture;

export const isMixed = (mixture: number): boolean => (mixture & (mixture - 1)) !== 0;

/** A digit's low two bits count the halved sides. With none, its high two are the filament, or 3 for "add what follows". */
export function readBrushStrokes(code: string): BrushStrokes {
  const areas = new Map<number, number>();
  let at = code.length;
  const next = (): number => Number.parseInt(code[--at], 16) || 0;
  for (const pending = [1]; pending.length > 0 && at > 0; ) {
    const area = pending.pop() ?? 0;
    const digit = next();
    for (const share of SHARES[digit & 3]) pending.push(area * share);
    if (digit & 3) continue;
    let filament = digit >> 2;
    for (let more = filament === 3 ? 15 : 0; more === 15; filament += more) more = next();
    areas.set(filament, (areas.get(filament) ?? 0) + area);
  }
  let filament = 0;
  for (const [other, area] of areas) if (area > (areas.get(filament) ?? 0)) filament = other;
  const bits = [...areas.keys()].reduce((sum, other) => sum | bitOf(other), 0);
  return { filament, mixture: areas.size > 1 ? bits : 0 };
}
