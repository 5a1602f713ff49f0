import type { Parse } from '../../values/scope.js';

/** A row of the table. `parse` gives the computed value. */
export interface Property<T = unknown> {
  parse: Parse<T>;
  initial: T;
  isInherited: boolean;
}

export const inherited = <T>(parse: Parse<T>, initial: NoInfer<T>): Property<T> => ({
  parse,
  initial,
  isInherited: true,
});
export const own = <T>(parse: Parse<T>, initial: NoInfer<T>): Property<T> => ({ parse, initial, isInherited: false });

export const SIDES = ['Top', 'Right', 'Bottom', 'Left'] as const;

/** A row for each side. */
export const forSides = <Before extends string, After extends string, T>(
  before: Before,
  after: After,
  property: Property<T>,
) =>
  Object.fromEntries(SIDES.map((side) => [before + side + after, property])) as Record<
    `${Before}${(typeof SIDES)[number]}${After}`,
    Property<T>
  >;
