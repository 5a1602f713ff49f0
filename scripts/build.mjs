// Builds dist/: the kernels from AssemblyScript, their typings, then the TypeScript's declarations and code.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildChartEngine } from './chart-engine.mjs';
import { checkInternals } from './check-internals.mjs';
import { buildFonts } from './fonts.mjs';
import { buildIcons } from './icons.mjs';
import { importOnce } from './import-once.mjs';
import { bundleWithNotices, writeNotices } from './notices.mjs';
import { buildPages } from './pages.mjs';
import { buildPlantUml } from './plantuml-engine.mjs';
import { textImports } from './text-imports.mjs';
import { buildWebIfc } from './web-ifc.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const require = createRequire(import.meta.url);

/** In a process of its own, so that it can run beside the other steps. It stops the build if it fails. */
async function runNode(...args) {
  const [status] = await once(spawn(process.execPath, args, { stdio: 'inherit' }), 'exit');
  if (status !== 0) process.exit(1);
}

const buildKernels = () => runNode('-e', "import('./scripts/kernels.mjs').then((script) => script.buildKernels())");
const checkTypes = () => runNode(join(dirname(require.resolve('typescript/package.json')), 'bin/tsc'));

/** Keeps only the declarations that the library's entry reaches. */
function pruneTypes() {
  const reached = new Set(['index', 'client'].map((name) => resolve(`dist/types/src/${name}.d.ts`)));
  for (const file of reached) {
    for (const [, path] of readFileSync(file, 'utf8').matchAll(/['"](\.[^'"]+)\.js['"]/g))
      reached.add(resolve(dirname(file), `${path}.d.ts`));
  }
  for (const name of readdirSync('dist/types', { recursive: true })) {
    const path = resolve('dist/types', name);
    if (![...reached].some((file) => file.startsWith(path))) rmSync(path, { recursive: true, force: true });
  }
}

/** Packages of which only a part is used. That part is bundled, so that an install need not bring the rest. */
const BUNDLED_IN_PART =
  /^(@mathjax|#default-font|roughjs|tailwindcss|liquidjs|acorn|d3-dsv|@bwip-js|highlight\.js|markdown-it[\w-]*|entities|linkify-it|mdurl|punycode\.js|uc\.micro)($|\/)/;

/**
 * Every thread loads each module anew, which took half of the start. TypeBox and Mermaid have hundreds, so they are
 * taken in. Each type of Mermaid diagram stays a chunk that is loaded at first use.
 */
async function bundle() {
  await bundleWithNotices({
    input: {
      cli: 'src/cli.ts',
      index: 'src/index.ts',
      worker: 'src/jobs/worker.ts',
      'helper-thread': 'src/jobs/sharing/helper-thread.ts',
    },
    platform: 'node',
    external: (id) =>
      !/^(\.|@sinclair\/typebox|mermaid$|@mermaid-js\/)/.test(id) && !BUNDLED_IN_PART.test(id) && !isAbsolute(id),
    plugins: [textImports, importOnce],
    // MathJax's own default is five times the size.
    resolve: { alias: { '#default-font': resolve('node_modules/@mathjax/mathjax-tex-font/mjs') } },
    output: { dir: 'dist', chunkFileNames: 'chunks/[name].js' },
  });
  // One file, which a browser can load as it is.
  await bundleWithNotices({
    input: 'src/client.ts',
    platform: 'browser',
    output: { file: 'dist/client.js', minify: { compress: false, mangle: false } },
  });
  chmodSync('dist/cli.js', 0o755);
}

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
const kernels = buildKernels();
const types = kernels.then(checkTypes);
await buildFonts();
await buildChartEngine();
buildPlantUml();
buildIcons();
buildWebIfc();
await kernels;
await bundle();
await types;
pruneTypes();
await checkInternals();
await buildPages();
writeNotices();
