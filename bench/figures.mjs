import { setTimeout as sleep } from 'node:timers/promises';

export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];

export const median = (values) => percentile(values, 0.5);

/** Gives what `work` gives, with its milliseconds. */
export async function timed(work) {
  const start = performance.now();
  const bytes = await work();
  return { bytes, ms: performance.now() - start };
}

const cell = (value) => (typeof value === 'number' ? value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0) : value);

/** Prints the head of a Markdown table, and gives the function that prints a row. */
export function table(...heads) {
  const row = (...cells) => console.log(`| ${cells.map(cell).join(' | ')} |`);
  row(...heads);
  console.log(`|---|${'--:|'.repeat(heads.length - 1)}`);
  return row;
}

/** Prints a figure beside its target. One that is missed makes the script fail. */
export function check(holds, text) {
  console.log(`${holds ? 'ok    ' : 'MISSED'} ${text}`);
  if (!holds) process.exitCode = 1;
}

/** Keeps the benchmark's own garbage collector off the cores while something is timed. It needs `--expose-gc`. */
export async function settle() {
  globalThis.gc();
  await sleep(30);
}
