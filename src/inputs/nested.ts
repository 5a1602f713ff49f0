// One input as an image in another. The job says how such a source is read, since no input may know them all.
import type { Context } from '../base/context.js';
import type { Budget } from '../base/limits.js';
import type { Affine } from '../geometry/2d/affine.js';
import type { EncodedImage } from '../images/encoded-image.js';
import type { Item } from '../render/2d/display-list.js';

/** An image that is made of items, and so is sharp at any scale. They may reach beyond its size. */
export interface VectorImage {
  width: number;
  height: number;
  items(deviceFromImage: Affine, scale: number): Item[];
}

/** Takes a file's bytes, or one of the service's own paths. Gives undefined for bytes that are nothing that we draw. */
export type NestedReader = (
  source: Uint8Array | string,
  context: Context,
) => Promise<EncodedImage | VectorImage | undefined>;

const readers = new WeakMap<Budget, NestedReader>();

export const isOwnPath = (url: string): boolean => url.startsWith('/v1/');

export function allowNesting({ budget }: Context, reader: NestedReader): void {
  readers.set(budget, reader);
}

export const readNested: NestedReader = async (source, context) => readers.get(context.budget)?.(source, context);
