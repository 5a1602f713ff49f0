// Vitest would turn every use of an import into a getter's call, which slows the renderer's loops, and would send each
// module to each worker. So the sources are compiled once for a run, file for file, and Node loads them itself.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { build } from 'rolldown';
import { textImports } from '../scripts/text-imports.mjs';

const FOLDER = resolve('.compiled');
const IMPORT_OF_SOURCE = /^(\.\.\/)+(src|routes|schemas)\/.*\.js$/;

export const testFiles = (): string[] =>
  readdirSync('test', { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `test/${name.replaceAll('\\', '/')}`);

const sourcesOf = (file: string): string[] =>
  [...readFileSync(file, 'utf8').matchAll(/ from '([^']+)'/g)]
    .filter(([, path]) => IMPORT_OF_SOURCE.test(path))
    .map(([, path]) => resolve(dirname(file), path.replace(/js$/, 'ts')));

/** Leads the tests' imports to the compiled files. */
export const compiledSources = {
  name: 'compiled-sources',
  enforce: 'pre',
  resolveId: (id: string, importer?: string): string | undefined =>
    importer && IMPORT_OF_SOURCE.test(id) ? join(FOLDER, relative('.', resolve(dirname(importer), id))) : undefined,
} as const;

export default async function compileSources(): Promise<void> {
  const { output } = await build({
    input: [...new Set(testFiles().flatMap(sourcesOf))],
    platform: 'node',
    external: (id) => !id.startsWith('.') && !isAbsolute(id) && !/\?raw$/.test(id),
    plugins: [textImports],
    treeshake: false,
    write: false,
    preserveEntrySignatures: 'strict',
    output: {
      dir: FOLDER,
      preserveModules: true,
      preserveModulesRoot: '.',
      // A folder of that name would hide the real packages.
      entryFileNames: ({ name }) => `${name.replace('node_modules', 'packages')}.js`,
    },
  });
  // Another run may be reading them, so only those that have changed are written.
  for (const { fileName, code } of output) {
    const file = join(FOLDER, fileName);
    if (existsSync(file) && readFileSync(file, 'utf8') === code) continue;
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, code);
  }
}
