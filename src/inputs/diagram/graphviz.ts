// Runs Graphviz, so that no run depends on an earlier one, and a crash costs only its own.
import type { ImageSize, RenderOptions, RenderResult } from '@viz-js/viz';
import { causeOf } from '../../base/errors.js';
import { GraphvizInstance } from './graphviz-instance.js';

export interface Outcome {
  /** Graphviz's output, unless it failed. */
  output?: string;
  errors: string[];
  warnings: string[];
  /** It was not tried, since the instance had been dropped. */
  isStale?: boolean;
}

function outcomeOf({ output, errors }: RenderResult): Outcome {
  const messages = (isError: boolean): string[] =>
    errors
      .filter(({ level }) => (level === 'error') === isError)
      .map(({ message }) => message.replace(/^Warning: /, '').trim())
      .filter(Boolean);
  return { output, errors: messages(true), warnings: messages(false) };
}

let current: Promise<GraphvizInstance> | undefined;

export type RunLayout = (dot: string, options: RenderOptions) => Outcome;

/** For a caller that cannot wait once it has its DOT. The function is to be called at once, and only once. */
export async function readyGraphviz(): Promise<RunLayout> {
  current ??= GraphvizInstance.load();
  const awaited = current;
  const instance = await awaited.catch((error: unknown) => {
    current = undefined;
    throw error;
  });
  return (dot, options) => {
    // Another caller on this thread may have broken it in the meantime.
    if (current !== awaited) return { errors: ['it stopped'], warnings: [], isStale: true };
    let outcome: Outcome;
    try {
      outcome = outcomeOf(instance.viz.render(dot, options));
    } catch (error) {
      // An exit is not an Error, and has said why on standard error.
      const cause = error instanceof Error ? `it crashed (${causeOf(error).replace(/\. Build with.*/, '')})` : '';
      outcome = { errors: [cause || instance.lastComplaint() || 'it stopped'], warnings: [] };
    }
    // A trap or an exit leaves the stack pointer, which is not in memory, astray.
    if (outcome.output === undefined || !instance.reset()) current = undefined;
    return outcome;
  };
}

export async function runGraphviz(dot: string, engine: string, images: ImageSize[] = []): Promise<Outcome> {
  const outcome = (await readyGraphviz())(dot, { format: 'xdot', engine, images });
  return outcome.isStale ? runGraphviz(dot, engine, images) : outcome;
}
