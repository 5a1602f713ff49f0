type Values = Float64Array | Float32Array | Uint32Array;

/** A typed array that grows as it fills, so that its size follows what a file holds and not what it claims. */
export class Growable<T extends Values> {
  values: T;
  length = 0;

  /** `expected` is a generous guess from the file's size. The first growth goes straight to it. */
  constructor(
    private readonly Kind: new (length: number) => T,
    private readonly expected = 0,
  ) {
    this.values = new Kind(256);
  }

  push(value: number): void {
    if (this.length === this.values.length) this.grow();
    this.values[this.length++] = value;
  }

  append(values: ArrayLike<number>): void {
    if (this.length + values.length > this.values.length) this.grow(this.length + values.length);
    this.values.set(values, this.length);
    this.length += values.length;
  }

  /** Appends `value` until there are `length` entries. */
  padTo(length: number, value: number): void {
    while (this.length < length) this.push(value);
  }

  /** The entries so far, not copied. */
  view(): T {
    return this.values.subarray(0, this.length) as T;
  }

  private grow(least = 256): void {
    // Touching fresh memory is the cost, and room that is never written is never touched.
    const larger = new this.Kind(Math.max(this.length * 4, least, Math.floor(this.expected)));
    larger.set(this.values);
    this.values = larger;
  }
}
