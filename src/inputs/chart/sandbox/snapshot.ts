/** Records every object that `roots` lead to, and returns a test of whether all of them are still as they were. */
export function snapshotOf(roots: unknown[]): () => boolean {
  const isObject = (value: unknown): value is object => Object(value) === value;
  const reached = new Set(roots.filter(isObject));
  const records: { object: object; count: number; values: [PropertyKey, unknown][] }[] = [];
  for (const object of reached) {
    const keys = Reflect.ownKeys(object);
    const values = keys.flatMap((key): [PropertyKey, unknown][] => {
      const { value, writable } = Reflect.getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
      if (isObject(value)) reached.add(value);
      return writable ? [[key, value]] : [];
    });
    reached.add(Reflect.getPrototypeOf(object) ?? object);
    records.push({ object, count: keys.length, values });
  }
  return () =>
    records.every(
      ({ object, count, values }) =>
        Reflect.ownKeys(object).length === count &&
        values.every(([key, value]) => Object.is(Reflect.get(object, key), value)),
    );
}
