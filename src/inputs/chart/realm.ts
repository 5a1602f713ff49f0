// A chart library reads the clock, the time zone and Math.random, and lets a spec reach prototypes. So it runs in a JavaScript
// realm of its own, in which no text can become code. A new realm for each chart took 2.6 times as long as a warm one,
// so one is kept, but only after a chart that was drawn to the end and left every shared object as it was.
import { readFileSync } from 'node:fs';
import { constants, createContext, Script } from 'node:vm';
import type { Context } from '../../base/context.js';
import { IDLE_MS } from '../../base/memory.js';
import { packageFile } from '../../base/package.js';
import type { Engine } from './host.js';

export type EngineName = 'vega' | 'chartjs-2' | 'chartjs-4' | 'echarts';

const idle = new Map<string, { engine: unknown; expiry: NodeJS.Timeout }>();

function startEngine(name: EngineName): unknown {
  const filename = packageFile(`dist/chart/${name}.js`);
  const realm = createContext(constants.DONT_CONTEXTIFY, { codeGeneration: { strings: false, wasm: false } });
  new Script(readFileSync(filename, 'utf8'), { filename }).runInContext(realm);
  return realm.engine;
}

function takeIdle(key: string): unknown {
  const taken = idle.get(key);
  idle.delete(key);
  clearTimeout(taken?.expiry);
  return taken?.engine;
}

export async function withEngine<Job, Drawn, T>(
  name: EngineName,
  { fontDir }: Context,
  work: (engine: Engine<Job, Drawn>) => Promise<T>,
): Promise<T> {
  // ECharts remembers the widths of text.
  const key = `${name} ${fontDir}`;
  const engine = (takeIdle(key) ?? startEngine(name)) as Engine<Job, Drawn>;
  try {
    return await work(engine);
  } finally {
    if (!idle.has(key) && engine.isReusable())
      idle.set(key, { engine, expiry: setTimeout(takeIdle, IDLE_MS, key).unref() });
  }
}
