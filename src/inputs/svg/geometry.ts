import { type Affine, IDENTITY, invert, multiply } from '../../geometry/2d/affine.js';
import { type Box, NOWHERE, union } from '../../geometry/2d/box.js';
import { tightBoxOf } from '../../geometry/2d/tight-box.js';
import type { Shape } from '../../render/2d/display-list.js';
import { strokeBoxOf } from '../../render/2d/stroke-box.js';

/** The shapes that have been walked, seen or not, from which a bounding box is found only if it is asked for. */
export class Geometry {
  readonly shapes: Shape[] = [];

  /** Around those from `start` on, in a user space. */
  boxFrom(start: number, deviceFromUser: Affine, withStrokes = false): Box {
    const userFromDevice = invert(deviceFromUser) ?? IDENTITY;
    return this.shapes.slice(start).reduce((box, shape) => {
      const m = shape.deviceFromPath === deviceFromUser ? IDENTITY : multiply(userFromDevice, shape.deviceFromPath);
      const filled = union(box, tightBoxOf(shape.path, m));
      return withStrokes ? union(filled, strokeBoxOf({ ...shape, deviceFromPath: m })) : filled;
    }, NOWHERE);
  }

  /** Forgets what `work` adds. */
  apart<T>(work: (start: number) => T): T {
    const start = this.shapes.length;
    const result = work(start);
    this.shapes.length = start;
    return result;
  }
}
