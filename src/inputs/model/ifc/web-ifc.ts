// web-ifc's engine, which the build takes out of its package.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { FlatMesh, IfcGeometry, LoaderSettings, Vector } from 'web-ifc';
import type { Budget } from '../../../base/limits.js';
import { packageFile } from '../../../base/package.js';

/** An attribute of an entity: a value, a reference by its number, a typed value or a list. */
export type Attribute = { value?: unknown } | Attribute[] | null;

type OwnedVector = Vector<number> & { delete(): void };

export interface WebIfc {
  HEAPU8: Uint8Array;
  HEAPU32: Uint32Array;
  HEAPF32: Float32Array;
  SetLogLevel(level: number): void;
  OpenModel(settings: LoaderSettings, fill: (to: number, from: number, most: number) => number): number;
  GetAllLines(model: number): OwnedVector;
  GetLineType(model: number, id: number): number;
  GetLines(model: number, ids: number[]): { arguments?: Attribute[] }[];
  GetNameFromTypeCode(type: number): string;
  IsIfcElement(type: number): boolean;
  StreamMeshes(model: number, ids: number[], receive: (mesh: FlatMesh) => void, inMeters: boolean): void;
  GetGeometry(model: number, id: number): IfcGeometry;
}

const require = createRequire(import.meta.url);

const LOG_ERRORS = 4;

let compiled: Promise<WebAssembly.Module> | undefined;

/** Each file gets a new instance, since its memory never shrinks. That memory grows only as the budget allows. */
export async function startWebIfc(budget: Budget, log: (line: string) => void): Promise<WebIfc> {
  compiled ??= readFile(packageFile('dist/ifc/web-ifc.wasm')).then(WebAssembly.compile);
  const module = await compiled;
  const engine: WebIfc = await require(packageFile('dist/ifc/web-ifc.cjs'))({
    print: log,
    printErr: log,
    stdin: () => null,
    // A second kernel for Booleans, which the engine calls on when its own leaves a solid open.
    morphBool: (...operands: unknown[]) => require(packageFile('dist/ifc/geokernel.cjs')).webifcBool(...operands),
    instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) {
      for (const functions of Object.values(imports)) {
        for (const [key, resize] of Object.entries(functions)) {
          if (typeof resize !== 'function' || !resize.name.endsWith('resize_heap')) continue;
          functions[key] = (wanted: number): boolean => {
            const held = engine.HEAPU8.length;
            // It grows by at least a fifth.
            budget.reserve(Math.max((wanted >>> 0) - held, held / 5), 'a building model');
            return resize(wanted);
          };
        }
      }
      const instance = new WebAssembly.Instance(module, imports);
      receive(instance);
      return instance.exports;
    },
  });
  engine.SetLogLevel(LOG_ERRORS);
  return engine;
}
