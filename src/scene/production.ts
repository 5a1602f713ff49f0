import { aim, type Camera } from '../../schemas/camera.js';
import type { Element } from '../../schemas/drawing.js';
import type { Label, Look, Section } from '../../schemas/scene.js';
import type { Context } from '../base/context.js';
import type { Instance, Light } from '../pipeline/world.js';
import type { Picture } from '../raster/picture.js';
import type { FontBook } from '../text/font-book.js';
import { isAxonometric } from './camera.js';

/** What a scene and a model file have in common once they are read: a world, and how to picture it. */
export interface Production {
  context: Context;
  look: Look;
  scale: number;
  /** Posing a frame may change it. */
  camera: Camera;
  lights?: Light[];
  sections?: Section[];
  labels?: Label[];
  overlay?: Element[];
  /** Of lengths, for dimensions. */
  unit?: string;
  /** Set if the world or the camera has keyframes. */
  animation?: Picture['motion'];
  pose(frame: number): Promise<Instance[]>;
  fonts(): Promise<FontBook>;
}

export const sizeOfPicture = ({ width, height }: Look): [number, number] => [
  width ?? height ?? 512,
  height ?? width ?? 512,
];

/** Text is loaded only for the pictures that have some. */
export function lazyFonts(context: Context, uploads?: Parameters<FontBook['add']>[0]): () => Promise<FontBook> {
  let book: Promise<FontBook> | undefined;
  return () => {
    book ??= import('../text/font-book.js').then(({ FontBook }) => new FontBook(context).add(uploads));
    return book;
  };
}

/** A camera with the query's options in place of its own fields. A new direction replaces the old one, in any form. */
export function steered(camera: Camera | undefined, query: object): Camera {
  const options: Camera = Object.fromEntries(Object.entries(query).filter(([key]) => key in aim || key === 'stereo'));
  const { position, view, azimuth, elevation, up, ...rest } = camera ?? {};
  const isTurned =
    options.view !== undefined ||
    isAxonometric(options.projection) ||
    (position && (options.azimuth ?? options.elevation) !== undefined);
  // An axonometric name is a direction and a parallel projection at once.
  const isParallel = isAxonometric(options.view) || (isTurned && isAxonometric(rest.projection));
  return { ...(isTurned ? rest : camera), ...(isParallel && { projection: 'orthographic' }), ...options };
}
