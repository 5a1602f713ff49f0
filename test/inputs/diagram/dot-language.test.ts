import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Warnings } from '../../../src/base/warnings.js';
import { layOut } from '../../../src/inputs/diagram/layout.js';
import { planOf, reference, referenceWords, refusal, render, warningsOf, wordsOf } from './fixtures.js';

/** Every outline that is drawn, with its colour and place, from our reading of xdot or from Graphviz's JSON. */
function shapesIn(parts, ySign) {
  const brief = ({ op, ink, color, style, points, center, radii, rect }) => {
    const corners = points ?? (center ? [center] : rect ? [rect] : []);
    return [op, ink ?? color ?? style, radii ?? rect?.slice(2), corners.map(([x, y]) => [x, y * ySign])];
  };
  return parts
    .filter(({ _draw_ }) => _draw_?.length)
    .map(({ _draw_, _hdraw_ = [] }) => JSON.stringify([..._draw_, ..._hdraw_].map(brief)))
    .sort();
}

async function expectSameShapes(dot) {
  const ours = await layOut(await planOf(dot), new Warnings());
  const { objects = [], edges = [] } = await reference(dot);
  expect(shapesIn([...ours.subgraphs.values(), ...ours.nodes.values(), ...ours.edges], -1)).toEqual(
    shapesIn([...objects, ...edges], 1),
  );
}

describe("DOT, beside Graphviz's own parser", () => {
  it.each([
    'digraph { a; node [color=red]; a -> b; { node [shape=box] c a } d }',
    'strict graph { a -- b; b -- a [color=red]; a -- a; a -- a }',
    'digraph { a -> b [key=k]; a -> b [key=k, color=red]; a -> b }',
    'digraph { a, b -> c, d -> { e; subgraph { f } } }',
    'digraph { subgraph s { node [color=red] a } subgraph s { b } -> c }',
    'digraph { color=red; subgraph cluster_a { a; subgraph Cluster_b { b } } bgcolor=blue; subgraph c { cluster=true; c } }',
    'digraph { compound=true; subgraph "cluster x" { a } b -> a [lhead="cluster x"] }',
    'digraph { a:e -> b:w; a -> c [tailport=n]; { rank=same; b; c } }',
    'DiGraph "G" { /* one */ NODE [color="r" + "ed"; shape=box][width=1] // two\n# three\n-1.5 -> .5 -> "\\\nx" }',
    'graph { layout=fdp; subgraph cluster_a { a -- b } b -- c }',
    'graph { layout=twopi; root=c; a -- b -- c -- d }',
    'graph LR /* not Mermaid */\n{ a -- b }',
  ])('%s', expectSameShapes);

  it('agrees on random statements', async () => {
    const name = fc.constantFrom('a', 'b', 'c', 'd', '"a"', 'e');
    const list = fc.constantFrom('[color=red]', '[color=blue]', '[penwidth=2]', '[style=dashed]');
    const { statements } = fc.letrec((tie) => ({
      end: fc.oneof({ maxDepth: 2 }, name, name, tie('subgraph')),
      subgraph: tie('statements').map((body) => `{${body}}`),
      statement: fc.oneof(
        { maxDepth: 4 },
        fc.tuple(name, list).map((parts) => parts.join(' ')),
        fc.tuple(fc.constantFrom('node', 'edge'), list).map((parts) => parts.join(' ')),
        fc
          .tuple(tie('end'), fc.constant('->'), tie('end'), fc.option(list, { nil: '' }))
          .map((parts) => parts.join(' ')),
        tie('subgraph').map((block) => `subgraph s ${block}`),
      ),
      statements: fc.array(tie('statement'), { maxLength: 4 }).map((all) => all.join(';')),
    }));
    await fc.assert(
      fc.asyncProperty(statements, (body) => expectSameShapes(`digraph { ${body} }`)),
      { numRuns: 40, seed: 1 },
    );
  });

  it('reads two backslashes as one', async () => {
    expect(await wordsOf(String.raw`graph { a [label="C:\\New\\"] }`)).toEqual(['C:\\New\\']);
  });

  it.each([
    String.raw`digraph G { label="\G"; a [label="\N\n\"q\" \x\lend\r", xlabel="x\N"]; a -> b [label="\E", headlabel="\H", taillabel="\T"] }`,
    'digraph { a [label="&alpha; &#946; &#x3b3; &amp; &nosuch; é Ж"] }',
    String.raw`digraph { a [shape=record, label="  x   y |{<p> \N|\{\|\}\<\>}| two\nlines|<q>after"] }`,
    'digraph { a [label=<<table><tr><td>x &lt; y</td>\n <td><!-- no -->one<br/>two &rarr;</td></tr></table>>] }',
    'digraph { a [shape=record, label=<{A|<b>b</b>|c<br align="left"/>}>] }',
    'digraph { a [label=<<table><tr><td> </td><td> <table><tr><td>x</td></tr></table> </td></tr></table>>]; b [label=<>] }',
    'digraph { a [label="caf&ea" + "cute; &al\\\npha;"]; "&be" + "ta;" }',
    String.raw`digraph { label="\nG"; subgraph cluster_a { label="\lC"; a [label="\rN"] } a -> b [label="\nE"] }`,
    String.raw`digraph { a [shape=record, label="{\nx|y}}"] }`,
    'digraph { a [label=<<table><th><td>head</td></th><tr><td>x</td></tr></table>>] }',
    'digraph { layout=patchwork; a [shape=record, label="{x|y}"] }',
    'digraph { a [shape=point, xlabel=x]; b [style=invis]; c [label=""] }',
  ])('writes the same words for %s', async (dot) => {
    expect((await wordsOf(dot)).sort()).toEqual((await referenceWords(dot)).sort());
  });
});

describe('names that Graphviz never sees', () => {
  const record = (port) => `shape=record, label="<id> id|<${port}> Größe|<z> имя"`;
  const table = (port) => `shape=plain, label=<<table><tr><td>id</td><td port="${port}">Größe</td></tr></table>>`;

  it.each([
    [record, 'größe', 'größe'],
    [record, ' имя  2 ', '"имя 2"'],
    [record, String.raw`a\|b`, '"a|b"'],
    [record, 'n', 'n'],
    [table, 'größe', 'größe'],
    [table, 'a&amp;&eacute;', '"a&é"'],
    [table, String.raw`d\e`, String.raw`"d\e"`],
    [table, 'Mixed', 'mIXED'],
  ])('draws port %# as it does a plain one', async (node, declared, used) => {
    const graph = (port, end) => `digraph { a [${node(port)}]; a:${end} -> b; c -> a:${end}:n }`;
    const [found, plain] = [await render(graph(declared, used)), await render(graph('p', 'p'))];
    expect(found.warnings).toEqual([]);
    expect(Buffer.compare(found.bytes, plain.bytes)).toBe(0);
  });

  it('names the cluster that loses a node', async () => {
    const [first] = await warningsOf(
      'digraph { subgraph cluster_p { x } subgraph cluster_q { y } { rank=same; x; y } }',
    );
    expect(first).toMatch(/"x" .* cluster "cluster_p"/);
  });

  it('does not take an unknown cluster for another', async () => {
    const graph = (list) => `digraph { compound=true; subgraph cluster_0 { b } a -> b [${list}] }`;
    expect(Buffer.compare((await render(graph('lhead=cluster_1'))).bytes, (await render(graph(''))).bytes)).toBe(0);
  });
});

describe('encodings', () => {
  const dot = 'digraph {\n  a [label="café\\\n crème"]\n}';

  it.each([
    ['a byte-order mark', Buffer.from(`\ufeff${dot}`)],
    ['UTF-16', Buffer.from(`\ufeff${dot}`, 'utf16le')],
    ['CRLF', Buffer.from(dot.replaceAll('\n', '\r\n'))],
    ['Latin-1', Buffer.from(dot.replace('{', '{ charset=latin1'), 'latin1')],
    ['UTF-8 that still says Latin-1', Buffer.from(dot.replace('{', '{ charset=latin1'))],
  ])('reads %s', async (_, bytes) => {
    expect(await wordsOf(bytes)).toEqual(['café crème']);
    expect(await warningsOf(bytes)).toEqual([]);
  });

  it('says when it guesses', async () => {
    expect((await render(Buffer.from(dot, 'latin1'))).warnings).toMatchObject([{ code: 'guessed_charset' }]);
  });
});

describe('mistakes', () => {
  it.each([
    ['digraph {\n a ->\n}', 400, /line 3: expected a node/],
    ['digraph {\n a -- b }', 400, /line 2: a digraph joins nodes with "->"/],
    ['digraph {\n\n a [label="x]\n}', 400, /line 3: a quoted string/],
    ['digraph {\n a -> b\n', 400, /line 2: .* the end of the text/],
    ['digraph {\n my-node }', 400, /line 2: "-" is not allowed/],
    ['digraph { a -> node }', 400, /the keyword "node"/],
    ['digraph { a } }', 400, /nothing after/],
    ['diagraph { a }', 400, /line 1: expected "graph" or "digraph"/],
    ['digraph { layout=nato }', 400, /Did you mean "neato"/],
    ['digraph { x [shape=record, label="{a"] }', 400, /node "x" has braces/],
    ['digraph { x [label=<<b>a</i>>] }', 400, /node "x" has <\/I> before <\/B>/],
    ['digraph { x [label=<<table><td>a</td></table>>] }', 400, /node "x"/],
    ['', 400, /empty/],
    ['{"nodes": [', 400, /not valid JSON/],
    ['hello', 415, /starts with "hello"/],
    ['\x89PNG\0\0\0\rIHDR', 415, /not text/],
  ])('refuses %j', async (body, status, detail) => {
    expect(await refusal(body)).toMatchObject({ status, detail: expect.stringMatching(detail) });
  });

  it.each([
    ['a [image="logo.png"]', /image="logo.png" is left out/],
    ['a [image="data:image/png;base64,AAAA"]', /image=.* of node "a" is left out/],
    ['a [shape=record, label="x}|y"]', /stray "}", so "\|y" is left out/],
    ['a -> b [arrowsize=0, arrowhead=vee]', /edge from "a" to "b" has no finite position/],
    ['layout=fdp; K=0; a -> b', /K="0" is ignored/],
    ['a [label=<<table><tr><td><img src="logo.png"/></td></tr></table>>]', /logo.png/],
    ['a [shape=epsf]', /needs a file/],
    ['a [colour=red]', /Did you mean "color"/],
    ['a [rankdir=LR]', /not an attribute of a node/],
    ['a [color=blurple]', /blurple/],
    ['a [fontname=Consolas]', /"Consolas" .* monospace/],
    ['a [fixedsize=true, label="far too long to fit"]', /node "a" size too small/],
    ['a -> b:nowhere', /node "b", port nowhere/],
    ['a -> b:"né 1"', /node "b", port né 1 /],
    ['compound=true; subgraph cluster_0 { b } a -> b [lhead=cluster_1]', /lhead="cluster_1" is ignored/],
    ['compound=true; subgraph cluster_0 { a } a -> b [ltail=cluster_1]', /ltail="cluster_1" is ignored/],
    ['layout=twopi; root=node_2; a -> b -> c', /root="node_2" is ignored/],
    ['node [shape=point, label="\\N"]; a; b [label=hello]; c [label=""]', /label of node "b" is not drawn/],
    ['subgraph s { label=x; a }', /does not start with "cluster"/],
    ['layout=circo; subgraph cluster_x { a }', /"cluster_x" is not drawn/],
    ['2nd', /"2" is read as a name of its own/],
    ['size=big; a', /size="big" is ignored/],
    ['a } digraph { b', /Only the first graph/],
  ])('warns of %s', async (body, message) => {
    expect(await warningsOf(`digraph { ${body} }`)).toEqual([expect.stringMatching(message)]);
  });
});
