// Runs Graphviz, so that no run depends on an earlier one, and a crash costs only its own.
import type { ImageSize, RenderResult } from '@viz-js/viz';
import { causeOf } from '../../base/errors.js';
import { GraphvizInstance } from './graphviz-instance.js';

export interface Outcome {
  /** Graphviz's output, unless it failed. */
  xdot?: string;
  errors: string[];
  warnings: string[];
}

function outcomeOf({ output, errors }: RenderResult): Outcome {
  const messages = (isError: boolean): string[] =>
    errors
      .filter(({ level }) => (level === 'error') === isError)
      .map(({ message }) => message.replace(/^Warning: /, '').trim())
      .filter(Boolean);
  return { xdot: output, errors: messages(true), warnings: messages(false) };
}

let current: Promise<GraphvizInstance> | undefined;

export async function runGraphviz(dot: string, engine: string, images: ImageSize[] = []): Promise<Outcome> {
  current ??= GraphvizInstance.load();
  const awaited = current;
  const instance = await awaited.catch((error: unknown) => {
    current = undefined;
    throw error;
  });
  // Another caller on this thread may have broken it in the meantime.
  if (current !== awaited) return runGraphviz(dot, engine, images);
  let outcome: Outcome;
  try {
    outcome = outcomeOf(instance.viz.render(dot, { format: 'xdot', engine, images }));
  } catch (error) {
    // An exit is not an Error, and has said why on standard error.
    const cause = error instanceof Error ? `it crashed (${causeOf(error).replace(/\. Build with.*/, '')})` : '';
    outcome = { errors: [cause || instance.lastComplaint() || 'it stopped'], warnings: [] };
  }
  // A trap or an exit leaves the stack pointer, which is not in memory, astray.
  if (outcome.xdot === undefined || !instance.reset()) current = undefined;
  return outcome;
}
