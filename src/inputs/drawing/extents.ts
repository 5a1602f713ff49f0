import type { Affine } from '../../geometry/2d/affine.js';
import { type Box, NOWHERE, transformBox, union } from '../../geometry/2d/box.js';
import { tightBoxOf } from '../../geometry/2d/tight-box.js';
import type { Item } from '../../render/2d/display-list.js';
import { strokeBoxOf } from '../../render/2d/stroke-box.js';

/** Collects where elements lie in device space, as a drawing is walked. */
export class Extents {
  readonly byId = new Map<string, Box>();
  /** Of the elements that have been walked within the one in hand. */
  box = NOWHERE;

  /** With `isOuter`, strokes and margins count. */
  constructor(readonly isOuter: boolean) {}

  /** Replaces whatever the parts of the element in hand have added. */
  set(deviceFromUser: Affine, box: Box): void {
    this.box = transformBox(deviceFromUser, box);
  }

  /** Markers follow the shape that they mark, and do not count. */
  setFrom([shape]: Item[]): void {
    if (shape?.kind === 'group') this.setFrom(shape.items);
    else if (shape?.kind !== 'shape') this.box = NOWHERE;
    else this.box = union(tightBoxOf(shape.path, shape.deviceFromPath), this.isOuter ? strokeBoxOf(shape) : NOWHERE);
  }

  /** Gives the function that forgets all that has been added since. */
  checkpoint(): () => void {
    const [{ box }, { size }] = [this, this.byId];
    return () => {
      this.box = box;
      for (const id of [...this.byId.keys()].slice(size)) this.byId.delete(id);
    };
  }

  /** `walk` makes the items of one element. An id that is used several times keeps its first place. */
  around<T>(id: string | undefined, walk: () => T): T {
    const before = this.box;
    this.box = NOWHERE;
    const result = walk();
    if (id !== undefined && !this.byId.has(id) && this.box.left <= this.box.right) this.byId.set(id, this.box);
    this.box = union(before, this.box);
    return result;
  }
}
