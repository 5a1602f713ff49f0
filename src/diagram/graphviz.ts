// Runs Graphviz. It leaks, and keeps state in globals (random seeds, warnings already given, dangling pointers), so a
// second layout can differ from the first or crash. A new instance takes longer than most layouts do; instead its
// memory is put back to how it was at the start after every run.
import type { RenderResult, Viz } from '@viz-js/viz';
import { causeOf } from '../base/errors.js';

export interface Outcome {
  /** Graphviz's `json` output, unless it failed. */
  json?: string;
  errors: string[];
  warnings: string[];
}

interface Instance {
  viz: Viz;
  /** Its memory at the start, up to the last byte that is not zero. */
  pristine: Uint8Array;
  byteLength: number;
}

interface Emscripten {
  getValue(index: 'buffer', type: 'i8'): ArrayBuffer;
}

const runtimeOf = (viz: Viz): Emscripten => (viz as Viz & { module: Emscripten }).module;

/** The build exports no view of its memory, but `getValue` indexes one with whatever it is given. */
const memoryOf = (viz: Viz): Uint8Array => new Uint8Array(runtimeOf(viz).getValue('buffer', 'i8'));

async function load(): Promise<Instance> {
  const viz = await (await import('@viz-js/viz')).instance();
  const memory = memoryOf(viz);
  const words = new Uint32Array(memory.buffer);
  let end = words.length;
  while (end && !words[end - 1]) end--;
  return { viz, pristine: memory.slice(0, end * 4), byteLength: memory.length };
}

function outcomeOf({ output, errors }: RenderResult): Outcome {
  const messages = (isError: boolean): string[] =>
    errors
      .filter(({ level }) => (level === 'error') === isError)
      .map(({ message }) => message.replace(/^Warning: /, '').trim())
      .filter(Boolean);
  return { json: output, errors: messages(true), warnings: messages(false) };
}

let current: Promise<Instance> | undefined;

export async function runGraphviz(dot: string, engine: string): Promise<Outcome> {
  current ??= load();
  const awaited = current;
  const { viz, pristine, byteLength } = await awaited.catch((error: unknown) => {
    current = undefined;
    throw error;
  });
  // Another caller on this thread may have broken it in the meantime.
  if (current !== awaited) return runGraphviz(dot, engine);
  let outcome: Outcome;
  try {
    outcome = outcomeOf(viz.render(dot, { format: 'json', engine }));
  } catch (error) {
    outcome = { errors: [causeOf(error).replace(/\. Build with.*/, '')], warnings: [] };
  }
  const memory = memoryOf(viz);
  // A trap or an exit leaves the stack pointer, which is not in memory, astray; and memory that has grown cannot shrink.
  if (outcome.json === undefined || memory.length > byteLength) current = undefined;
  else memory.fill(0, pristine.length).set(pristine);
  return outcome;
}
