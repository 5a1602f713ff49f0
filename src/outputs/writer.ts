import { LONGEST_SIDE } from '../../schemas/fields.js';
import type { ImageQuery } from '../../schemas/query.js';
import type { Context } from '../base/context.js';
import { type Budget, overFixedLimit } from '../base/limits.js';
import type { Picture } from '../render/picture.js';
import type { Format } from './formats.js';

export interface WriteOptions<F extends Format = Format> {
  format: F;
  query: ImageQuery;
  /** Called when drawing ends and encoding begins. */
  onDrawn(): void;
}

/** Makes the bytes of a file from a picture. */
export type Writer<F extends Format> = (
  picture: Picture,
  options: WriteOptions<F>,
  context: Context,
) => Promise<Uint8Array>;

export function checkSize({ width, height }: Picture, frames: number, budget: Budget): void {
  budget.checkFrames(width, height, frames);
  if (Math.max(width, height) > LONGEST_SIDE)
    throw overFixedLimit('pixels on a side', Math.max(width, height), LONGEST_SIDE);
}
