import { FLAT_GROUP } from '../../../geometry/3d/fans.js';
import { Growable } from '../common/growable.js';

/** A named setting, such as the material, that holds for every element until it is set again. It starts empty. */
export class Sticky {
  private readonly indexOf = new Map<string, number>();
  private readonly indices = new Growable(Uint32Array);
  private covered = 0;
  private current = '';

  /** How many names have been used. */
  get size(): number {
    return this.indexOf.size;
  }

  set(name: string, elementCount: number): void {
    if (elementCount > this.covered) {
      const index = this.indexOf.get(this.current) ?? this.indexOf.size;
      this.indexOf.set(this.current, index);
      if (this.indexOf.size > 1) {
        this.indices.padTo(this.covered, 0);
        this.indices.padTo(elementCount, index);
      }
      this.covered = elementCount;
    }
    this.current = name;
  }

  /** The names that some element uses, and each element's place among them if there are several. */
  finish(elementCount: number): { names: string[]; indices?: Uint32Array } {
    this.set(this.current, elementCount);
    return { names: [...this.indexOf.keys()], indices: this.size > 1 ? this.indices.view() : undefined };
  }
}

/** Each element's group, from the arguments of `s`. Undefined for a file that never says. */
export function smoothingGroups(setting: Sticky, elementCount: number): Uint32Array | undefined {
  const { names, indices } = setting.finish(elementCount);
  const groups = names.map((name, index) => (/^(off|0+)$/i.test(name) ? FLAT_GROUP : name ? index + 1 : 0));
  if (!groups.some(Boolean)) return undefined;
  return indices ? indices.map((index) => groups[index]) : new Uint32Array(elementCount).fill(groups[0]);
}
