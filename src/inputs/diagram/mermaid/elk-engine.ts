// ELK's script for web workers, in a realm where a message is answered at once, since Mermaid cannot wait for a layout.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants, createContext, Script } from 'node:vm';
import type { ElkNode } from 'elkjs';
import { causeOf, RequestError } from '../../../base/errors.js';
import type { Budget } from '../../../base/limits.js';
import { IDLE_MS } from '../../../base/memory.js';

type Ask = (message: object) => ElkNode;

export const ALGORITHMS = ['layered', 'stress', 'force', 'mrtree', 'sporeOverlap'];
const ENGINE_BYTES = 60 * 2 ** 20;

let idle: { ask: Ask; expiry: NodeJS.Timeout } | undefined;

function start(): Ask {
  const filename = createRequire(import.meta.url).resolve('elkjs/lib/elk-worker.min.js');
  const realm = createContext(constants.DONT_CONTEXTIFY, { codeGeneration: { strings: false, wasm: false } });
  let answer: { data: ElkNode; error?: unknown };
  realm.self = realm;
  realm.postMessage = (message: typeof answer): void => {
    answer = message;
  };
  new Script(readFileSync(filename, 'utf8'), { filename }).runInContext(realm);
  const ask: Ask = (message) => {
    // It knows an array only if that is of its own realm.
    realm.onmessage({ data: realm.JSON.parse(JSON.stringify(message)) });
    if (!answer.error) return answer.data;
    throw new RequestError(422, 'layout_failed', `ELK could not lay the diagram out: ${causeOf(answer.error)}`);
  };
  ask({ cmd: 'register', algorithms: ALGORITHMS });
  return ask;
}

function takeIdle(): Ask | undefined {
  const taken = idle;
  idle = undefined;
  clearTimeout(taken?.expiry);
  return taken?.ask;
}

export function runElk(graph: ElkNode, budget: Budget): ElkNode {
  if (!idle) budget.reserve(ENGINE_BYTES, 'ELK');
  const ask = takeIdle() ?? start();
  const laidOut = ask({ cmd: 'layout', graph });
  idle = { ask, expiry: setTimeout(takeIdle, IDLE_MS).unref() };
  return laidOut;
}
