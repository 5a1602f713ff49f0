// PlantUML's own build for browsers, in a JavaScript realm that has no files, network, environment or clock.
import { readFileSync } from 'node:fs';
import { constants, createContext, Script } from 'node:vm';
import { IDLE_MS } from '../../../base/memory.js';
import { packageFile } from '../../../base/package.js';
import { type Clock, zonedDate } from '../../../base/zoned-date.js';
import type { SvgHost, SvgNode } from './document.js';

/** All that the engine can reach during one request. */
export interface Surroundings {
  document: SvgHost;
  /** The engine remembers measures of text, which hold only for the same fonts. */
  fontDir?: string;
  clock: Clock;
  /** The lines of `!include <library/path>`. Both are in lower case. */
  include(library: string, path: string): string[] | undefined;
  loadJson(library: string, path: string): unknown;
  warn(message: string): void;
  /** Gives a function from DOT to Graphviz's SVG. */
  graphviz(): Promise<(dot: string) => string>;
}

type Realm = ReturnType<typeof createContext>;

/** The engine asks for these as it needs them. */
const DATA_SCRIPTS = ['themes.js', 'emoji.js', 'openiconic.js'];
/** Its code, and the tables that it builds at its first diagram. */
const ENGINE_BYTES = 130 * 2 ** 20;

let idle: { realm: Realm; fontDir?: string; expiry: NodeJS.Timeout } | undefined;

function runScript(name: string, realm: Realm): void {
  const filename = packageFile(`dist/plantuml/${name}`);
  new Script(readFileSync(filename, 'utf8'), { filename }).runInContext(realm);
}

function startRealm(): Realm {
  const realm = createContext(constants.DONT_CONTEXTIFY, { codeGeneration: { strings: false, wasm: false } });
  const silent = (): void => {};
  const unloaded = new Set(DATA_SCRIPTS);
  realm.window = realm;
  realm.console = { log: silent, info: silent, warn: silent, error: silent };
  realm.PLANTUML_STDLIB_LOADER = (name: string, onLoaded: () => void): void => {
    if (unloaded.delete(name)) runScript(name, realm);
    onLoaded();
  };
  runScript('engine.js', realm);
  return realm;
}

function takeIdle(): Realm | undefined {
  const taken = idle;
  idle = undefined;
  clearTimeout(taken?.expiry);
  return taken?.realm;
}

/** Park and Miller's generator, for %random(). */
function seededRandom(): () => number {
  let state = 20_000_101;
  return () => {
    state = (state * 48_271) % 0x7fffffff;
    return state / 0x7fffffff;
  };
}

const lookUp = (find: (key: string) => unknown): object => new Proxy({}, { get: (_, key) => find(String(key)) });

function drawIn(realm: Realm, lines: string[], around: Surroundings): Promise<SvgNode> {
  const { document, clock } = around;
  return new Promise((resolve, reject) => {
    let root: SvgNode;
    const globals = {
      document,
      Date: zonedDate(() => clock),
      _measureCtx: document.createElement(),
      PLANTUML_STDLIB: lookUp((library) => lookUp((path) => document.guarded(() => around.include(library, path)))),
      PLANTUML_STDLIB_JSON: lookUp((library) =>
        lookUp((path) => document.guarded(() => around.loadJson(library, path))),
      ),
      // The scripts that it has loaded, with a name for each library that it was ever asked for.
      __pl_script_state: {},
      reportWarning: around.warn,
      Viz: { instance: async () => ({ renderString: await around.graphviz() }) },
      DOMParser: class {
        parseFromString = (markup: string): object => document.parse(markup);
      },
      XMLSerializer: class {
        serializeToString(node: SvgNode): string {
          root = node;
          return '';
        }
      },
      // Its threads run from timers, where an error would end the process.
      setTimeout: (work: () => void) => Promise.resolve().then(work).catch(reject),
    };
    Object.assign(realm, globals);
    realm.Math.random = seededRandom();
    realm.resetHashCodes();
    const fail = (message: string): void => reject(new Error(message));
    realm.renderToString(lines, () => resolve(root), fail, { maxSvgSize: 0 });
  });
}

export async function runPlantUml(lines: string[], around: Surroundings): Promise<SvgNode> {
  const { document, fontDir } = around;
  if (idle && idle.fontDir !== fontDir) takeIdle();
  if (!idle) document.budget.reserve(ENGINE_BYTES, 'PlantUML');
  const realm = takeIdle() ?? startRealm();
  const root = await drawIn(realm, lines, around).catch((error: unknown) => {
    throw document.refusal ?? error;
  });
  if (document.refusal) throw document.refusal;
  // The engine's thread has yet to go back to waiting.
  await new Promise(setImmediate);
  idle ??= { realm, fontDir, expiry: setTimeout(takeIdle, IDLE_MS).unref() };
  return root;
}
