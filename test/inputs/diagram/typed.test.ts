import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DEFINITIONS } from '../../../schemas/fields.js';
import { elementsOf, pixels, refusal, render, textsOf, warningsOf, wordsOf } from './fixtures.js';

const pair = { nodes: ['a', 'b'], edges: [{ from: 'a', to: 'b' }] };
const bytesOf = async (graph) => Buffer.from((await render(graph)).bytes).toString('base64');

function boxOf({ points, d }) {
  const corners = points ?? d.match(/-?[\d.]+,-?[\d.]+/g).map((xy) => xy.split(',').map(Number));
  const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
  return { left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
}
const holds = (box, { x, y }) => x > box.left && x < box.right && y > box.top && y < box.bottom;

describe('a typed graph', () => {
  it.each([
    ['down', 0, 1],
    ['up', 0, -1],
    ['right', 1, 0],
    ['left', -1, 0],
    ['LR', 1, 0],
  ])('runs %s', async (direction, dx, dy) => {
    const [a, b] = await textsOf({ ...pair, direction });
    expect([Math.sign(b.x - a.x), Math.sign(b.y - a.y)]).toEqual([dx, dy]);
  });

  it.each([
    ['radial', 7],
    ['circular', 7],
    ['circular', 2],
  ])('puts a %s layout of %i on a circle', async (layout, count) => {
    const rim = Array.from({ length: count }, (_, i) => i);
    const edges = rim.map((i) => (layout === 'radial' ? ['hub', i] : [i, i - (i % 2)]));
    const all = await textsOf({ layout, nodes: [...rim, ...(layout === 'radial' ? ['hub'] : [])], edges });
    const texts = all.slice(0, count);
    const [cx, cy] = ['x', 'y'].map((axis) => texts.reduce((sum, text) => sum + text[axis], 0) / count);
    const radii = texts.map(({ x, y }) => Math.hypot(x - cx, y - cy));
    expect(Math.max(...radii) / Math.min(...radii)).toBeLessThan(1.02);
  });

  it.each(['layered', 'force', 'radial', 'circular'])('keeps nodes apart in the %s layout', async (layout) => {
    const nodes = Array.from({ length: 25 }, (_, id) => ({
      id,
      shape: 'box',
      fill: 'red',
      label: 'wide '.repeat(id % 7),
    }));
    const elements = await elementsOf({ layout, nodes, edges: nodes.slice(3).map(({ id }) => [id % 3, id]) });
    const boxes = elements.filter(({ fill }) => fill === '#ff0000').map(boxOf);
    const meets = (a) =>
      boxes.filter((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom);
    expect(boxes.map((box) => meets(box).length)).toEqual(nodes.map(() => 1));
  });

  it.each(['layered', 'force'])('nests groups in the %s layout', async (layout) => {
    const groups = [{ id: 'outer', fill: 'red', nodes: ['a'], groups: [{ id: 'inner', fill: 'blue', nodes: ['b'] }] }];
    const elements = await elementsOf({
      layout,
      groups,
      nodes: ['a', 'b', 'c'],
      edges: [
        ['a', 'b'],
        ['b', 'c'],
      ],
    });
    const heldBy = (color) => {
      const box = boxOf(elements.find(({ fill }) => fill === color));
      return elements.filter((element) => element.text && holds(box, element)).map(({ text }) => text);
    };
    expect([heldBy('#ff0000'), heldBy('#0000ff')]).toEqual([
      ['outer', 'inner', 'a', 'b'],
      ['inner', 'b'],
    ]);
  });

  it('ends an edge at the border of a group', async () => {
    const elements = await elementsOf({
      nodes: ['a', 'b'],
      groups: [{ id: 'g', fill: 'red', nodes: ['b'] }],
      edges: [{ from: 'a', to: 'g', color: 'blue' }],
    });
    const [group, arrowhead] = ['#ff0000', '#0000ff'].map((color) =>
      boxOf(elements.find(({ fill }) => fill === color)),
    );
    expect(Math.abs(arrowhead.bottom - group.top)).toBeLessThan(4);
  });

  it.each([
    [pair, { nodes: [{ id: 'a' }, { id: 'b', label: 'b' }], edges: [['a', 'b']] }],
    [pair, { ...pair, edges: [{ source: 'a', target: 'b' }] }],
    [
      { ...pair, directed: false },
      { ...pair, edges: [{ from: 'a', to: 'b', arrow: 'none' }] },
    ],
    [{ nodes: [{ id: 'a', group: 'g' }] }, { nodes: ['a'], groups: [{ label: 'g', nodes: ['a'] }] }],
    [
      { nodes: ['a'], groups: [{ id: 'o', nodes: ['a'], groups: [{ id: 'i', nodes: ['a'] }] }] },
      { nodes: [{ id: 'a', group: 'i' }], groups: [{ id: 'i', parent: 'o' }, { id: 'o' }] },
    ],
  ])('draws %j as it does %j', async (one, other) => expect(await bytesOf(one)).toBe(await bytesOf(other)));

  it('changes with every option', async () => {
    const node = (fields) => ({ ...pair, nodes: [{ id: 'a', ...fields }, 'b'] });
    const edge = (fields) => ({ ...pair, edges: [{ from: 'a', to: 'b', label: 'x', ...fields }] });
    const group = (fields) => ({ ...pair, groups: [{ id: 'g', nodes: ['a'], ...fields }] });
    const lines = [
      {},
      { color: 'red' },
      { stroke: 'green' },
      { textColor: 'red' },
      { dashed: true },
      { style: 'dotted' },
    ];
    const shared = [...lines, { style: 'bold' }, { strokeWidth: 5 }, { fontSize: 20 }];
    const whole = [{ theme: 'dark' }, { title: 'T' }, { spacing: 2 }, { fontFamily: 'serif' }, { fontSize: 9 }];
    const graphs = [
      ...[...shared, { fill: 'red' }, { width: 200 }, { height: 200 }].map(node),
      ...[...shared, { arrow: 'both' }, { arrow: 'back' }, { arrowtail: 'crow' }].map(edge),
      ...[...shared, { fill: 'red' }].map(group),
      ...whole.map((fields) => ({ ...pair, ...fields })),
    ];
    expect(new Set(await Promise.all(graphs.map(bytesOf))).size).toBe(graphs.length);
  });

  it('draws every arrowhead', async () => {
    const marks = DEFINITIONS.GraphEdge.anyOf[0].properties.arrowhead.enum;
    expect(await warningsOf({ ...pair, edges: marks.map((arrowhead) => ({ from: 'a', to: 'b', arrowhead })) })).toEqual(
      [],
    );
  });

  it('picks text that reads on the fill, and on the background', async () => {
    const nodes = [
      { id: 'a', fill: 'navy' },
      { id: 'b', fill: 'yellow' },
    ];
    expect((await textsOf({ nodes })).map(({ fill }) => fill > '#8')).toEqual([true, false]);
    expect((await pixels({ ...pair, background: 'transparent' })).at(0, 0)[3]).toBe(0);
  });

  it('wraps labels', async () => {
    expect(await wordsOf({ nodes: ['one two\nthree'], maxLabelWidth: 40 })).toEqual(['one', 'two', 'three']);
  });

  it('keeps text as it is', async () => {
    const piece = fc.constantFrom(...'"\\{}<>|[];=', '\\N', '\\n', '&amp;', '->', '<b>', 'node', '__proto__', 'node_0');
    const text = fc.array(piece, { minLength: 1, maxLength: 6 }).map((pieces) => pieces.join(''));
    const property = fc.asyncProperty(text, text, async (id, label) => {
      const graph = {
        nodes: [{ id, group: label }],
        edges: [{ from: id, to: id, label }],
        title: id,
        maxLabelWidth: 9999,
      };
      expect(await wordsOf(graph)).toEqual([label, label, id, id]);
    });
    await fc.assert(property, { numRuns: 60, seed: 1 });
  });

  it.each([
    [{ nodes: ['api'], edges: [{ from: 'api', to: 'apj' }] }, '/edges/0/to', /Did you mean "api"/],
    [{ ...pair, edges: [['x', 'a']] }, '/edges/0/0', /No node/],
    [{ nodes: ['a', { id: 'a' }] }, '/nodes/1/id', /already/],
    [{ nodes: [{ id: 'a', shape: 'cilinder' }] }, '/nodes/0/shape', /"cylinder"\?/],
    [{ nodes: [{ id: 'a', fill: 'rde' }] }, '/nodes/0/fill', /"red"\?/],
    [{ nodes: [{ id: 'a', group: 'x' }], groups: [] }, '/nodes/0/group', /No group/],
    [{ ...pair, groups: [{ nodes: ['a'] }, { nodes: ['a'] }] }, '/groups/1/nodes/0', /overlap/],
    [
      {
        ...pair,
        groups: [
          { id: 1, parent: 2 },
          { id: 2, parent: 1 },
        ],
      },
      '/groups/1/parent',
      /itself/,
    ],
    [{ ...pair, groups: [{ id: 'g', nodes: ['a'] }], edges: [['a', 'g']] }, '/edges/0/1', /inside it/],
    [{ ...pair, layout: 'radial', root: 'x' }, '/root', /No node/],
    [{ edges: [] }, '/nodes', /required/],
    [[], '', /an object/],
  ])('refuses %j', async (graph, pointer, message) => {
    expect(await refusal(graph)).toMatchObject({
      status: 400,
      errors: [{ pointer, message: expect.stringMatching(message) }],
    });
  });

  it.each([
    [{ layout: 'force', direction: 'up' }, /direction has no effect/],
    [{ root: 'a' }, /root has no effect/],
    [{ layout: 'radial', groups: [{ nodes: ['a'] }] }, /no boxes/],
    [{ groups: [{ id: 'g' }] }, /holds no nodes/],
  ])('warns of %j', async (fields, message) => {
    expect(await warningsOf({ ...pair, ...fields })).toEqual([expect.stringMatching(message)]);
  });
});

const examples = new URL('../../../examples/', import.meta.url);

it.each(readdirSync(examples).filter((name) => name.startsWith('diagram-') && /\.(json|dot|mmd)$/.test(name)))(
  'draws %s with no warnings',
  async (name) => expect(await warningsOf(readFileSync(new URL(name, examples)))).toEqual([]),
);
