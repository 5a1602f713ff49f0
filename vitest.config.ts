import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** These mock a module, or watch what a library does as it loads. The others share a process, and load the engine once. */
const ISOLATED = [
  'test/**/isolation.test.ts',
  'test/**/texture-decoder.test.ts',
  'test/**/gltf/fuzz.test.ts',
  'test/images/formats.test.ts',
];

export default defineConfig({
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Otherwise a style sheet that is imported as text comes empty.
    css: true,
    // The default leaves one core idle, which on two is half of them.
    maxWorkers: Math.min(8, availableParallelism()),
    projects: [
      { extends: true, test: { name: 'shared', include: ['test/**/*.test.ts'], exclude: ISOLATED, isolate: false } },
      { extends: true, test: { name: 'isolated', include: ISOLATED } },
    ],
  },
});
