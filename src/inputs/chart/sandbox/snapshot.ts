const OWN_TO_FUNCTIONS: PropertyKey[] = ['length', 'name', 'prototype', 'arguments', 'caller'];

const isObject = (value: unknown): value is object => Object(value) === value;

/** A function with no properties but the language's own, or the empty prototype that the language gave it. */
const isBare = (object: object, keys: PropertyKey[]): boolean =>
  typeof object === 'function'
    ? keys.every((key) => OWN_TO_FUNCTIONS.includes(key))
    : keys.length === 1 && keys[0] === 'constructor';

/**
 * Records every object that `roots` lead to, and returns a test of whether all of them are still as they were. Most
 * are bare functions, to which no library writes. Those are frozen instead, so that the test need not visit them.
 */
export function snapshotOf(roots: unknown[]): () => boolean {
  const reached = new Set(roots.filter(isObject));
  const records: { object: Record<PropertyKey, unknown>; count: number; keys: PropertyKey[]; values: unknown[] }[] = [];
  for (const object of reached) {
    const own = Reflect.ownKeys(object);
    const [keys, values]: [PropertyKey[], unknown[]] = [[], []];
    for (const key of own) {
      const { value, writable } = Reflect.getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
      if (isObject(value)) reached.add(value);
      if (writable) values[keys.push(key) - 1] = value;
    }
    reached.add(Reflect.getPrototypeOf(object) ?? object);
    if (isBare(object, own)) Object.freeze(object);
    if (!Object.isFrozen(object))
      records.push({ object: object as Record<PropertyKey, unknown>, count: own.length, keys, values });
  }
  return () =>
    records.every(
      ({ object, count, keys, values }) =>
        Reflect.ownKeys(object).length === count && keys.every((key, i) => Object.is(object[key], values[i])),
    );
}

/** For tables that are only read, which a snapshot then need not visit. */
export function freezeDeeply(value: unknown): void {
  if (typeof value !== 'object' || Object.isFrozen(value)) return;
  for (const part of Object.values(Object.freeze(value) as object)) freezeDeeply(part);
}
