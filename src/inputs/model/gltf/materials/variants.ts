import type { Entry } from '../file/entry.js';

const EXTENSION = 'KHR_materials_variants';

export const variantNamesOf = (root: Entry): string[] =>
  (root.extension(EXTENSION)?.list('variants') ?? []).map((variant, i) => variant.name() ?? `variant ${i}`);

/** A primitive keeps its own material in the variants that it does not map. */
export function materialOf(primitive: Entry, variant: number | undefined): Entry | undefined {
  const mapping =
    variant === undefined
      ? undefined
      : primitive
          .extension(EXTENSION)
          ?.list('mappings')
          .find((entry) => entry.numbers('variants')?.includes(variant));
  return (mapping ?? primitive).link('material', 'materials');
}
