import type { Context } from '../../../../base/context.js';
import type { Attribute } from '../data/accessors.js';
import { allocate } from '../data/allocate.js';
import type { Entry } from '../file/entry.js';

/**
 * The vertices that one primitive draws. Primitives often index small parts of one long list. Those get a short list
 * of their own, or each would cost the whole of it, here and in every frame.
 */
export class Vertices {
  readonly count: number;
  readonly indices?: Uint32Array;
  /** For each vertex, its place in the file's list. Undefined if that list is used as it is. */
  private readonly places?: Uint32Array;

  constructor(
    private readonly storedCount: number,
    indices: Uint32Array | undefined,
    private readonly context: Context,
  ) {
    this.count = storedCount;
    this.indices = indices;
    if (!indices || indices.length >= storedCount) return;

    // A table is quicker, but only a map costs no more than the indices when they are few.
    const renumbered = indices.length * 64 > storedCount ? new Uint32Array(storedCount) : undefined;
    const scattered = new Map<number, number>();
    const places = new Uint32Array(indices.length);
    let count = 0;
    this.indices = allocate(context.budget, Uint32Array, indices.length);
    for (let i = 0; i < indices.length; i++) {
      const place = indices[i];
      let ordinal = renumbered ? renumbered[place] : scattered.get(place);
      if (!ordinal) {
        places[count] = place;
        ordinal = ++count;
        if (renumbered) renumbered[place] = ordinal;
        else scattered.set(place, ordinal);
      }
      this.indices[i] = ordinal - 1;
    }
    this.places = places;
    this.count = count;
  }

  /** These vertices' share of the attribute `name` of `owner`. One that does not fit them gives a warning. */
  take(attribute: Attribute | undefined, width: number, owner: Entry, name: string): Float32Array | undefined {
    if (!attribute) return undefined;
    if (attribute.width === width && attribute.count >= this.storedCount) return this.pick(attribute);
    const message = `${name} of ${owner.pointer} has the wrong type or too few values, and is ignored.`;
    this.context.warnings.add('invalid_attribute', message);
    return undefined;
  }

  pick({ values, width }: Attribute): Float32Array {
    const { places, count } = this;
    if (!places) return values.subarray(0, count * width);
    const picked = allocate(this.context.budget, Float32Array, count * width);
    for (let vertex = 0; vertex < count; vertex++) {
      for (let k = 0; k < width; k++) picked[vertex * width + k] = values[places[vertex] * width + k];
    }
    return picked;
  }
}
