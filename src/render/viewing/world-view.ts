import { aim, type Camera } from '../../../schemas/camera.js';
import type { Label, Section, ViewOptions } from '../../../schemas/scene.js';
import type { Context } from '../../base/context.js';
import type { FontBook } from '../../text/font-book.js';
import type { DisplayList, Paint } from '../2d/display-list.js';
import type { Instance, Light } from '../3d/world.js';
import type { Motion } from '../picture.js';
import { isAxonometric } from './named-views.js';

/** What a scene and a model file have in common once they are read: a world, and how to picture it. */
export interface WorldView {
  context: Context;
  viewOptions: ViewOptions;
  scale: number;
  /** Of the answer, if the request names one. */
  format?: string;
  /** Posing a frame may change it. */
  camera: Camera;
  lights?: Light[];
  /** They are part of the model, and turn with it on a turntable. */
  hasFixedLights?: boolean;
  /** The layers of a background that is not one colour, from the bottom. */
  backgroundLayers?: Paint[];
  /** Whether a room or a sky dome that hides the subject is looked for. */
  opensEnclosure?: boolean;
  sections?: Section[];
  labels?: Label[];
  /** Painted over each frame. */
  overlay?(): DisplayList;
  /** Of lengths, for dimensions. */
  unit?: string;
  /** Set if the world or the camera has keyframes. */
  animation?: Motion;
  /** A file that came with the model. */
  fileNamed?(name: string): Uint8Array | undefined;
  pose(frame: number): Promise<Instance[]>;
  fonts(): Promise<FontBook>;
}

export const sizeOfPicture = ({ width, height }: ViewOptions): [number, number] => [
  width ?? height ?? 512,
  height ?? width ?? 512,
];

/** A floor brings shadows, unless they are refused. Undefined leaves it to the visibility method. */
export const castsShadows = ({ shadow, floor }: ViewOptions): boolean | undefined =>
  shadow ?? (floor === undefined ? undefined : true);

/** Text is loaded only for the pictures that have some. */
export function lazyFonts(context: Context, uploads?: Parameters<FontBook['add']>[0]): () => Promise<FontBook> {
  let book: Promise<FontBook> | undefined;
  return () => {
    book ??= import('../../text/font-book.js').then(({ FontBook }) => new FontBook(context).add(uploads));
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
