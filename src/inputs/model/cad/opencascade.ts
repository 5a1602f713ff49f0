// OpenCascade, as occt-import-js compiles it. It is under the LGPL, and so stays a package of its own, loaded at first use.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { Rgb } from '../../../base/color.js';
import type { Budget } from '../../../base/limits.js';

export const MILLIMETERS = { millimeter: 1, centimeter: 10, meter: 1000, inch: 25.4, foot: 304.8 };

export type CadUnit = keyof typeof MILLIMETERS;

/** A solid, a shell or some loose faces, in its place in the assembly. Faces share no vertices. Colours are linear. */
export interface Shape {
  name: string;
  color?: Rgb;
  /** The triangles of each face. One that could not be meshed has none. */
  brep_faces: { first: number; last: number; color: Rgb | null }[];
  attributes: { position: { array: number[] } };
  index: { array: number[] };
}

export interface Meshing {
  linearUnit: CadUnit;
  linearDeflectionType: 'absolute_value' | 'bounding_box_ratio';
  /** How far a triangle may stray from the surface: in that unit, or as a share of a product's size. */
  linearDeflection: number;
  /** In radians. */
  angularDeflection: number;
}

interface Node {
  name: string;
  meshes: number[];
  children: Node[];
}

type Importer = 'ReadStepFile' | 'ReadIgesFile';
type Library = Record<
  Importer,
  (bytes: Uint8Array, meshing: Meshing) => { success: boolean; root: Node; meshes?: Shape[] }
>;

const require = createRequire(import.meta.url);

const NO_SUCH_FILE = -44;
/** OpenCascade's memory at the start, and for each byte of a file. */
const [BASE_BYTES, BYTES_A_BYTE] = [48 * 2 ** 20, 24];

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

const meshesUnder = ({ meshes, children }: Node): number[] => [...meshes, ...children.flatMap(meshesUnder)];

/** The products at the top of the file. Undefined if it cannot be read. */
export async function meshShapes(
  importer: Importer,
  bytes: Uint8Array,
  meshing: Meshing,
  budget: Budget,
): Promise<{ name: string; shapes: Shape[] }[] | undefined> {
  budget.reserve(BASE_BYTES + bytes.length * BYTES_A_BYTE, 'a CAD model');
  // It reads IGES by way of a temporary file in memory.
  const library = await instantiate(importer === 'ReadIgesFile');
  try {
    const { success, root, meshes = [] } = library[importer](bytes, meshing);
    if (!success) return undefined;
    return root.children.map((node) => ({ name: node.name, shapes: meshesUnder(node).map((i) => meshes[i]) }));
  } catch {
    // It is built without C++ exceptions, so whatever it would have caught in a bad file ends the call.
    return undefined;
  }
}
