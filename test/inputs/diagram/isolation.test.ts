import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { RequestError } from '../../../src/base/errors.js';
import { GraphvizInstance } from '../../../src/inputs/diagram/graphviz-instance.js';
import { refusal, render } from './fixtures.js';

const EDGES = 'a--b--c--a; c--d--e--f--d; g--h; a [color=blurple]';
const SETTINGS = [
  ...['dot', 'neato', 'fdp', 'sfdp', 'twopi', 'circo', 'osage', 'patchwork'].map((engine) => `layout=${engine}`),
  ...['neato', 'fdp', 'sfdp'].map((engine) => `layout=${engine}; start=random`),
  'layout=neato; mode=sgd',
  'splines=ortho',
];
const CRASH = 'digraph { a -> b [arrowsize="1e-300"] }';

async function digest(settings) {
  const { bytes, warnings } = await render(`graph { ${settings}; ${EDGES} }`);
  return [createHash('sha1').update(bytes).digest('hex'), warnings];
}

afterEach(() => vi.restoreAllMocks());

describe('one request beside another', () => {
  it('gives the same bytes and warnings in any order, at any time, and from a new instance', async () => {
    const first = [];
    for (const settings of SETTINGS) first.push(await digest(settings));
    await refusal(CRASH);
    vi.spyOn(Date, 'now').mockReturnValue(1e12);
    expect((await Promise.all(SETTINGS.toReversed().map(digest))).reverse()).toEqual(first);
  });

  it('fails only the layout that crashes, and prints nothing', async () => {
    const printed = vi.spyOn(console, 'error');
    await refusal(CRASH);
    const [problem, after] = await Promise.all([refusal(CRASH), digest('layout=dot')]);
    expect(problem).toMatchObject({
      status: 422,
      code: 'layout_failed',
      detail: expect.stringMatching(/crashed/),
    });
    expect(printed).not.toHaveBeenCalled();
    expect(after).toEqual(await digest('layout=dot'));
  });

  it('reuses one instance, whose memory therefore never grows', async () => {
    await digest('layout=dot');
    const load = vi.spyOn(GraphvizInstance, 'load');
    for (let i = 0; i < 100; i++) await digest(SETTINGS[i % SETTINGS.length]);
    expect(load).not.toHaveBeenCalled();
  });

  it('leaves no trace of a layout in memory', async () => {
    const instance = await GraphvizInstance.load();
    const memory = () => Buffer.from(instance.viz.module.getValue('buffer', 'i8'));
    const before = Buffer.from(memory());
    instance.viz.render(`graph { layout=neato; ${Array.from({ length: 200 }, (_, i) => i).join('--')} }`);
    expect([memory().equals(before), instance.reset(), memory().equals(before)]).toEqual([false, true, true]);
  });

  it('answers damaged DOT with a picture or a refusal', async () => {
    const source = `digraph G { size="3,3"; a [shape=record, label="<p> x|{y|z}"]; subgraph cluster_a { label=L; b }
      c [label=<<table><tr><td port="q"><b>x</b><br/>&beta;</td></tr></table>>]; a:p -> b -> c:q [label="\\E"] }`;
    const edit = fc.tuple(fc.nat(source.length), fc.nat(3), fc.constantFrom('', ...'"\\<>{}|[]=;:&/-9\0'));
    const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 2 }), async (edits) => {
      const dot = edits.reduce((text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut), source);
      await render(dot).catch((error) => expect(error).toBeInstanceOf(RequestError));
    });
    await fc.assert(property, { numRuns: Number(process.env.FUZZ_RUNS ?? 300), seed: 1 });
  });
});

describe('limits', () => {
  const names = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}${i}`);
  const nested = (depth) => `{"nodes":[],${'"groups":[{'.repeat(depth)}${'}]'.repeat(depth)}}`;

  it.each([
    ['DOT nodes', `graph { ${names('n', 2001).join(' ')} }`, 'GRAPH_NODES'],
    [
      'DOT edges that multiply',
      `graph { {${names('a', 900).join(' ')}} -- {${names('b', 900).join(' ')}} }`,
      'GRAPH_EDGES',
    ],
    ['DOT nesting', `graph ${'{'.repeat(50_000)}`, 'DEPTH'],
    ['a label on many nodes', `graph { node [label="${'x '.repeat(30_000)}"] a b c d }`, 'TEXT_LENGTH'],
    ['a name many times', `graph { "${'x'.repeat(90_000)}" [label="${'\\N'.repeat(90_000)}"] }`, 'TEXT_LENGTH'],
    ['typed nodes', { nodes: names('n', 2001) }, 'GRAPH_NODES'],
    ['typed edges', { nodes: ['a'], edges: Array(5001).fill(['a', 'a']) }, 'GRAPH_EDGES'],
    ['typed nesting', nested(20_000), 'DEPTH'],
  ])('refuses too much: %s', async (_, body, setting) => {
    expect(await refusal(body)).toMatchObject({
      status: 422,
      detail: expect.stringContaining(`RASTERD_MAX_${setting}`),
    });
  });

  it.each([
    ['a [shape=polygon, sides=10000, peripheries=10000]', 'peripheries'],
    ['a [shape=polygon, sides=10000, peripheries=1000]', 'sides'],
    ['a [shape=polygon, sides=100000000]', 'sides'],
    ['a [samplepoints=2000000000]', 'samplepoints'],
    ['a -> b [minlen=60000]', 'minlen'],
    ['edge [minlen=1000]; {a b c d e} -> {f g h i j}', 'minlen'],
    ['a [width="1e300"]', 'width'],
    ['a [height="0x7fffffff"]', 'height'],
    ['a [penwidth=inf]', 'penwidth'],
    ['subgraph cluster_a { margin=2000000000; a }', 'margin'],
    ['mclimit=1000000000', 'mclimit'],
    ['layout=fdp; maxiter=2000000000', 'maxiter'],
    ['layout=fdp; overlap="2000000000:scale"', 'overlap'],
    ['layout=neato; normalize="-1e308"', 'normalize'],
    ['layout=neato; a [pos="0,1e9!"]', 'pos'],
  ])('refuses %s', async (body, name) => {
    expect(await refusal(`digraph { ${body} }`)).toMatchObject({
      status: 422,
      code: 'limit_exceeded',
      detail: expect.stringContaining(name),
    });
  });

  it('counts text once, though it is measured and then drawn', async () => {
    await render('graph { abcdefghij }', {}, { textLength: 10 });
    await render({ nodes: ['abcdefghij'] }, {}, { textLength: 10 });
  });
});
