// OpenCascade, as occt-import-js compiles it. It is under the LGPL, and so stays a package of its own, loaded at first use.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { Rgb } from '../../../base/color.js';

export type CadUnit = 'millimeter' | 'centimeter' | 'meter' | 'inch' | 'foot';

/** A solid, a shell or some loose faces, in its place in the assembly. Faces share no vertices. Colours are linear. */
export interface Shape {
  color?: Rgb;
  /** The triangles of each face. One that could not be meshed has none. */
  brep_faces: { first: number; last: number; color: Rgb | null }[];
  attributes: { position: { array: number[] } };
  index: { array: number[] };
}

export interface Meshing {
  linearUnit: CadUnit;
  /** How far a triangle may stray from the surface, as a share of the model's size. */
  linearDeflection: number;
  /** In radians. */
  angularDeflection: number;
}

type Importer = 'ReadStepFile' | 'ReadIgesFile';
type Library = Record<Importer, (bytes: Uint8Array, meshing: Meshing) => { success: boolean; meshes?: Shape[] }>;

const require = createRequire(import.meta.url);

const NO_SUCH_FILE = -44;

let compiled: Promise<WebAssembly.Module> | undefined;

/** A STEP file may name others. The library's own file system, in memory, holds none, but its terminal is real. */
function refuseFiles(imports: WebAssembly.Imports): void {
  for (const functions of Object.values(imports)) {
    for (const [key, value] of Object.entries(functions)) {
      if (typeof value === 'function' && value.name.endsWith('syscall_openat')) functions[key] = () => NO_SUCH_FILE;
    }
  }
}

/** Each file gets a new instance, since its memory never shrinks and its results depend on addresses. */
async function instantiate(opensFiles: boolean): Promise<Library> {
  compiled ??= readFile(require.resolve('occt-import-js/dist/occt-import-js.wasm')).then(WebAssembly.compile);
  const module = await compiled;
  const silence = (): null => null;
  return require('occt-import-js')({
    print: silence,
    printErr: silence,
    stdin: silence,
    instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) {
      if (!opensFiles) refuseFiles(imports);
      const instance = new WebAssembly.Instance(module, imports);
      receive(instance);
      return instance.exports;
    },
  });
}

/** Undefined if the file cannot be read. */
export async function meshShapes(
  importer: Importer,
  bytes: Uint8Array,
  meshing: Meshing,
): Promise<Shape[] | undefined> {
  // It reads IGES by way of a temporary file in memory.
  const library = await instantiate(importer === 'ReadIgesFile');
  try {
    const { success, meshes = [] } = library[importer](bytes, meshing);
    return success ? meshes : undefined;
  } catch {
    // It is built without C++ exceptions, so whatever it would have caught in a bad file ends the call.
    return undefined;
  }
}
