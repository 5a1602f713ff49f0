import type { Static } from '@sinclair/typebox';
import type { ModelFacts } from '../../../schemas/answers.js';
import type { Bitmap } from '../../base/bitmap.js';
import type { Context } from '../../base/context.js';
import type { Mat4 } from '../../geometry/3d/mat4.js';
import type { Instance, Light } from '../../render/3d/world.js';
import type { Choices, SceneContents } from './choices.js';
import type { FileCamera } from './file-camera.js';

export type ModelFormat = Static<typeof ModelFacts>['format'];

export interface ModelInstance extends Instance {
  /** In a mesh with colours, the vertices that the file gives none. They hold the default colour. */
  uncolored?: Uint32Array;
}

/** All that an animation can move. The file's camera and lights are there only if they were chosen. */
export interface Moment {
  instances: ModelInstance[];
  camera?: FileCamera;
  lights?: Light[];
}

/** What a reader makes of a file, in the file's own axes and units. */
export interface Model extends Moment {
  format: ModelFormat;
  /** Such as `millimeter` or `meter`, where the format or file says. */
  unit?: string;
  /** Stands the model on y, facing z, where the file says how. */
  uprightFromFile?: Mat4;
  /** The names of the materials that the file defines and uses. */
  materials: string[];
  /** Listing them may give warnings. */
  contents?(): SceneContents;
  /** The one that was chosen. Times are in seconds. */
  animation?: { duration: number; at(time: number): Moment };
  /** Kept only if an option may name one of them, since they hold on to all that was unpacked. */
  sideFiles?: SideFiles;
}

/** The other files of an upload. */
export interface SideFiles {
  /**
   * Finds a file as a model names it, forgiving backslashes, letter case, percent escapes and stale folders.
   * `namedBy` is the side file that gives the path, if the model does not. One file always gives the same array.
   */
  find(path: string, namedBy?: string): Uint8Array | undefined;
}

/** How closely the model will be seen, for the readers that make their own triangles. */
export interface Detail {
  /** About how many pixels the whole model will span. */
  pixels: number;
  /** Whether its inside may show, as in a section. */
  showsInside: boolean;
}

/** What a request asks of a file besides its default look. */
export interface ReadOptions {
  choices?: Choices;
  listsContents?: boolean;
  /** What an option says that may be the name of a side file. */
  namedFile?: string;
}

export interface ReadContext extends Context, ReadOptions {
  detail: Detail;
  sideFiles: SideFiles;
  /** Whether the bytes being read may be reused for the meshes. */
  mayOverwrite?: boolean;
  /**
   * Decodes a texture within the request's limits. One that cannot be decoded gives a warning and undefined.
   * `isData` is for a map of numbers, such as normals, which must not be reduced as light is.
   */
  decodeTexture(bytes: Uint8Array, name: string, isData?: boolean): Promise<Bitmap | undefined>;
}
