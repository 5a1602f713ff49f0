import { Growable } from '../polygons/growable.js';

/** A named setting, such as the material, that holds for every element until it is set again. */
export class Sticky {
  private readonly indexOf = new Map<string, number>();
  private readonly indices = new Growable(Uint32Array);

  constructor(private current: string) {}

  /** How many names have been used. */
  get size(): number {
    return this.indexOf.size;
  }

  set(name: string, elementCount: number): void {
    if (elementCount > this.indices.length) {
      const index = this.indexOf.get(this.current) ?? this.indexOf.size;
      this.indexOf.set(this.current, index);
      this.indices.padTo(elementCount, index);
    }
    this.current = name;
  }

  /** The names that some element uses, and each element's place among them. */
  finish(elementCount: number): { names: string[]; indices: Uint32Array } {
    this.set(this.current, elementCount);
    return { names: [...this.indexOf.keys()], indices: this.indices.view() };
  }
}
