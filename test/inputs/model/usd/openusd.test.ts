import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createContext } from '../../../../src/base/context.js';
import { MaterialBindings } from '../../../../src/inputs/model/usd/materials/bindings.js';
import { openStage } from '../../../../src/inputs/model/usd/stage.js';
import { worldOf } from '../../../../src/inputs/model/usd/transforms.js';
import { boundStage, composedStage } from './random-stages.js';

const python = process.env.OPENUSD_PYTHON;
const [RUNS, START] = [Number(process.env.FUZZ_RUNS ?? 20), Number(process.env.FUZZ_START ?? 0)];
const SEEDS = Array.from({ length: RUNS }, (_, run) => START + run);

const composed = (features) => [features, (seed) => composedStage(seed, features.split(' '))];
const KINDS = [
  ['bindings', boundStage],
  ...['payloads subroots targets', 'variants payloads instances', 'inherits variants targets'].map(composed),
  ...['inherits subroots', 'specializes', 'relocates targets'].map(composed),
  composed('payloads subroots targets variants instances inherits specializes relocates'),
];

function factsOf(folder, suffix) {
  const files = new Map();
  const find = (name) => files.get(name) ?? files.set(name, readFileSync(join(folder, name + suffix))).get(name);
  const context = { ...createContext(), sideFiles: { find } };
  const bindings = new MaterialBindings(context);
  const under = (parent) => parent.children.flatMap((prim) => [prim, ...under(prim)]);
  const tagOf = ({ spec }) => spec.properties.get('tag')?.get('default')().numbers[0] ?? [];
  return Object.fromEntries(
    under(openStage(find('0.usd'), context)).map((prim) => [
      prim.path,
      {
        type: prim.type,
        isDefined: prim.isDefined,
        tags: [...new Set(prim.opinions.flatMap(tagOf))],
        link: prim.targets('link'),
        x: worldOf(prim)[12],
        material: bindings.of(prim)?.path ?? '',
      },
    ]),
  );
}

describe.skipIf(!python)('beside OpenUSD', () => {
  let top: string;
  let expected: Record<string, object>;

  beforeAll(() => {
    top = mkdtempSync(join(tmpdir(), 'stages-'));
    for (const [kind, [, stageOf]] of KINDS.entries()) {
      for (const seed of SEEDS) {
        mkdirSync(join(top, `${kind}-${seed}`));
        for (const [i, text] of stageOf(seed).entries()) writeFileSync(join(top, `${kind}-${seed}`, `${i}.usd`), text);
      }
    }
    const script = fileURLToPath(new URL('openusd.py', import.meta.url));
    // It reports each arc that leads nowhere.
    expected = JSON.parse(
      `${execFileSync(python, [script, top], { maxBuffer: 2 ** 30, stdio: 'pipe', timeout: 300_000 })}`,
    );
  }, 600_000);

  afterAll(() => rmSync(top, { recursive: true }));

  /** OpenUSD's answer and ours, from the text and from the crates, for each stage that it could open. */
  function answers(kind) {
    const names = SEEDS.map((seed) => `${kind}-${seed}`).filter((name) => expected[name]);
    expect(names.length).toBeGreaterThan(RUNS * 0.8);
    return names.flatMap((name) => ['', 'c'].map((suffix) => [name, expected[name], factsOf(join(top, name), suffix)]));
  }

  it.each(KINDS.slice(0, -1).map(([name], kind) => [name, kind]))('has the same prims and opinions: %s', (_, kind) => {
    for (const [name, theirs, ours] of answers(kind)) expect(ours, name).toEqual(theirs);
  });

  // Where several arcs lead to one class, or to a relocated prim, its answer depends on which nodes it has pruned.
  it('has nearly all the same with every kind of arc at once', () => {
    const agreements = answers(KINDS.length - 1).flatMap(([, theirs, ours]) =>
      Object.keys({ ...theirs, ...ours }).map((path) => isDeepStrictEqual(ours[path], theirs[path])),
    );
    expect(agreements.filter(Boolean).length / agreements.length).toBeGreaterThan(0.97);
  });
});
