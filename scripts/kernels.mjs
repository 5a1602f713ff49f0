// Compiles the kernels to dist/kernels.wasm, and derives from them their typings and the layouts of their shared records.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import asc from 'assemblyscript/asc';

const FOLDER = 'src/render/kernels';
const FLAGS =
  '-O3 --noAssert --runtime stub --enable simd --maximumMemory 32767 --bindings raw --debug --disableWarning 112';
const HEAD = '// Generated from the kernels by scripts/kernels.mjs.\n';

/** Sources stay valid, lintable TypeScript, in which a function takes no decorator and types are imported as such. */
const asAssemblyScript = (source) =>
  source.replaceAll('// @inline', '@inline').replace(/\btype (?=\{|[A-Z]\w*(,|\s+\}))/g, '');

function typingsFrom(bindings) {
  const signatures = [...bindings.matchAll(/export function (.*;)/g)].map(([, signature]) => `  ${signature}`);
  const members = ['  memory: WebAssembly.Memory;', ...signatures].join('\n');
  return `${HEAD}export interface Kernels {\n${members}\n}\n`;
}

/** The compiler itself says where each field lies. */
function layoutOf(name, program) {
  const record = [...program.instancesByName.values()].find((type) => type.name === name && type.nextMemoryOffset);
  if (!record) throw new Error(`No kernel uses the shared record ${name}.`);
  const fields = [...record.members.values()]
    .map((member) => member.instance)
    .filter((field) => field?.isField)
    .map(({ name: field, memoryOffset, type }) => {
      const stored = ['v128', 'f32', 'f64'].includes(`${type}`) ? type : type.byteSize === 4 ? 'i32' : 'u8';
      return `      ${field}: [${memoryOffset}, '${stored}'],\n`;
    });
  return `  ${name}: {\n    bytes: ${record.nextMemoryOffset},\n    fields: {\n${fields.join('')}    },\n  },\n`;
}

export async function buildKernels() {
  const shared = new Set();
  const { error, stderr } = await asc.main([`${FOLDER}/index.ts`, '-o', 'kernels.wasm', ...FLAGS.split(' ')], {
    readFile(name, directory) {
      const path = resolve(directory, name);
      if (!existsSync(path)) return null;
      const source = readFileSync(path, 'utf8');
      for (const [, record] of source.matchAll(/\/\/ @shared\n@unmanaged\n(?:export )?class (\w+)/g))
        shared.add(record);
      return asAssemblyScript(source);
    },
    writeFile(name, contents) {
      if (name.endsWith('.wasm')) writeFileSync('dist/kernels.wasm', contents);
      if (name.endsWith('.d.ts')) writeFileSync(`${FOLDER}/exports.d.ts`, typingsFrom(contents));
    },
    transforms: [
      class {
        afterCompile() {
          const layouts = [...shared].sort().map((name) => layoutOf(name, this.program));
          writeFileSync(`${FOLDER}/layouts.ts`, `${HEAD}export const LAYOUTS = {\n${layouts.join('')}} as const;\n`);
        }
      },
    ],
  });
  process.stderr.write(stderr.toString());
  if (error) process.exit(1);
}
