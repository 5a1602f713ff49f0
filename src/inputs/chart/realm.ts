// Vega reads the clock, the time zone and Math.random, and lets a spec reach prototypes. So it runs in a JavaScript
// realm of its own, in which no text can become code. A new realm for each chart took 2.6 times as long as a warm one,
// so one is kept, but only after a chart that was drawn to the end and left every shared object as it was.
import { readFileSync } from 'node:fs';
import { constants, createContext, Script } from 'node:vm';
import { IDLE_MS } from '../../base/memory.js';
import { packageFile } from '../../base/package.js';
import type { Engine } from './host.js';

let idle: { engine: Engine; expiry: NodeJS.Timeout } | undefined;

function startEngine(): Engine {
  const filename = packageFile('dist/chart/engine.js');
  const realm = createContext(constants.DONT_CONTEXTIFY, { codeGeneration: { strings: false, wasm: false } });
  new Script(readFileSync(filename, 'utf8'), { filename }).runInContext(realm);
  return realm.engine;
}

function takeIdle(): Engine | undefined {
  const taken = idle;
  idle = undefined;
  clearTimeout(taken?.expiry);
  return taken?.engine;
}

export async function withEngine<T>(work: (engine: Engine) => Promise<T>): Promise<T> {
  const engine = takeIdle() ?? startEngine();
  try {
    return await work(engine);
  } finally {
    if (!idle && engine.isReusable()) idle = { engine, expiry: setTimeout(takeIdle, IDLE_MS).unref() };
  }
}
