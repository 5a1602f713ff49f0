import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { compiledSources, testFiles } from './test/compile-sources.js';
import { V8_FLAGS } from './test/v8-flags.js';

const FILES = testFiles().filter((file) => file.endsWith('.test.ts'));
const holds = (file: string, pattern: RegExp): boolean => pattern.test(readFileSync(file, 'utf8'));

/** These watch what a library does as it loads. The others share a process, and load the engine once. */
const ISOLATED = /\/isolation\.test|gltf\/fuzz\.test|images\/formats\.test/;

/** Parts of the paths of fuzzers, of sweeps through many cases, and of tests whose engines take seconds to start. */
const SLOW = [
  ...['fuzz', 'corpus', 'score', 'properties', 'differential', 'isolation', 'limits', 'json-languages', 'sharing'],
  ...['2d/accuracy', '2d/coverage', '2d/overdraw', '3d/materials', '3d/meetings', '3d/short-cuts', '3d/visibility'],
  ...['chart/counts', 'chart/dense-marks', 'chart/mistakes', 'chart/regexp', 'dot-language', 'mermaid/', 'plantuml/'],
  ...['algorithms/motion', 'nothing-dropped', 'images/formats', 'formats/cad', 'formats/ifc', 'likely-up'],
];
const STARTS_PROGRAMS = /node:child_process|[sS]ervice\(|\/peers\.js/;

function projectOf(file: string): 'mocking' | 'isolated' | 'shared' {
  if (holds(file, /vi\.mock\(/)) return 'mocking';
  return ISOLATED.test(file) ? 'isolated' : 'shared';
}

/** The files that each mode runs. Any other mode runs them all. */
const MODES: Record<string, (file: string) => boolean> = {
  quick: (file) => !SLOW.some((part) => file.includes(part)) && !holds(file, STARTS_PROGRAMS),
  suites: (file) => holds(file, /CORPUS_DIR/),
  redraw: (file) => file.startsWith('test/pictures/'),
};

export default defineConfig(({ mode }) => {
  if (mode === 'suites' && !process.env.CORPUS_DIR) throw new Error('Set CORPUS_DIR, as CONTRIBUTING.md describes.');
  const files = FILES.filter(MODES[mode] ?? (() => true));
  const project = (name: ReturnType<typeof projectOf>) => ({
    // Only modules that Vitest loads can be mocked.
    plugins: name === 'mocking' ? [] : [compiledSources],
    test: {
      name,
      include: files.filter((file) => projectOf(file) === name),
      isolate: name !== 'shared',
      testTimeout: 60_000,
      hookTimeout: 60_000,
      provide: { isRedrawing: mode === 'redraw' },
      setupFiles: ['test/equality.ts'],
      server: { deps: { external: [/\/\.compiled\//] } },
      execArgv: V8_FLAGS,
    },
  });
  return {
    test: {
      // The default leaves one core idle, which on two is half of them.
      maxWorkers: Math.min(8, availableParallelism()),
      globalSetup: 'test/compile-sources.ts',
      projects: [project('shared'), project('isolated'), project('mocking')],
    },
  };
});
