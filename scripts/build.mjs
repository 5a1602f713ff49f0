// Builds dist/: the kernels from AssemblyScript, their typings, then the TypeScript.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function readKernelSource(name, directory) {
  const path = resolve(directory, name);
  if (!existsSync(path)) return null;
  // Sources stay valid, lintable TypeScript, in which a function takes no decorator and types are imported as such.
  return readFileSync(path, 'utf8')
    .replaceAll('// @inline', '@inline')
    .replace(/\btype (?=\{|[A-Z]\w*(,|\s+\}))/g, '');
}

function typingsFrom(bindings) {
  const signatures = [...bindings.matchAll(/export function (.*;)/g)].map(([, signature]) => `  ${signature}`);
  const members = ['  memory: WebAssembly.Memory;', ...signatures].join('\n');
  return `// Generated from the kernels by scripts/build.mjs.\nexport interface Kernels {\n${members}\n}\n`;
}

async function buildKernels() {
  const flags =
    '-O3 --noAssert --runtime stub --enable simd --maximumMemory 32767 --bindings raw --debug --disableWarning 112';
  const { error, stderr } = await asc.main(['src/kernels/index.ts', '-o', 'kernels.wasm', ...flags.split(' ')], {
    readFile: readKernelSource,
    writeFile(name, contents) {
      if (name.endsWith('.wasm')) writeFileSync('dist/kernels.wasm', contents);
      if (name.endsWith('.d.ts')) writeFileSync('src/kernels/exports.d.ts', typingsFrom(contents));
    },
  });
  process.stderr.write(stderr.toString());
  if (error) process.exit(1);
}

function buildTypeScript() {
  const compiler = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc');
  for (const folder of ['src', 'routes', 'schemas']) rmSync(join('dist', folder), { recursive: true, force: true });
  if (spawnSync(process.execPath, [compiler], { stdio: 'inherit' }).status !== 0) process.exit(1);
  chmodSync('dist/src/cli.js', 0o755);
}

mkdirSync('dist', { recursive: true });
await buildKernels();
if (!process.argv.includes('--kernels')) buildTypeScript();
