import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { boxAround, inflate, intersection, isEmpty } from '../../../src/geometry/2d/box.js';
import { elementsOf } from './fixtures.js';

const [NODE, GROUP] = ['#010101', '#020202'];
const meet = (a, b) => !isEmpty(intersection(a, b));
const runsOf = (points) => points.slice(1).map((point, i) => boxAround([points[i], point]));
const isOnBorder = (box, point) =>
  meet(box, inflate(boxAround([point]), 2)) && !meet(inflate(box, -1), inflate(boxAround([point]), 0.01));

async function partsOf(graph) {
  const elements = await elementsOf({ ...graph, routing: 'orthogonal' });
  const filled = (color) => elements.filter(({ fill }) => fill.startsWith?.(color));
  return {
    elements,
    nodes: filled(NODE).map(({ points }) => boxAround(points)),
    groups: filled(GROUP).map(({ d }) => boxAround(d.match(/[\d.-]+,[\d.-]+/g).map((xy) => xy.split(',').map(Number)))),
    lines: elements.filter(({ type }) => type === 'polyline').map(({ points }) => points),
    labels: elements
      .filter(({ type }) => type === 'rect')
      .map(({ x, y, width, height }) =>
        boxAround([
          [x, y],
          [x + width, y + height],
        ]),
      ),
  };
}

const boxes = (count) => Array.from({ length: count }, (_, id) => ({ id, shape: 'box', fill: NODE }));

describe('orthogonal edges', () => {
  it('run along the axes from border to border, around nodes, with their labels by them', async () => {
    const edge = fc.record({ from: fc.nat(6), to: fc.nat(6), label: fc.constantFrom('', '', 'label') });
    const graphs = fc.record({
      layout: fc.constantFrom('layered', 'layered', 'force', 'radial', 'circular'),
      direction: fc.constantFrom('down', 'right', 'up', 'left'),
      edges: fc.array(edge, { minLength: 1, maxLength: 9 }),
      groups: fc.constantFrom([], [{ label: 'Group', nodes: [1, 2] }]),
    });
    const property = fc.asyncProperty(graphs, async (graph) => {
      const { nodes, lines, labels } = await partsOf({ ...graph, nodes: boxes(7), directed: false });
      const runs = lines.flatMap(runsOf);
      const joined = lines.map((line) =>
        [line[0], line.at(-1)].map((end) => nodes.findIndex((box) => isOnBorder(box, end))),
      );
      expect(joined.sort()).toEqual(graph.edges.map(({ from, to }) => [from, to]).sort());
      expect(runs.filter(({ left, right, top, bottom }) => left !== right && top !== bottom)).toEqual([]);
      for (const box of [...runs, ...labels])
        expect(nodes.filter((node) => meet(inflate(node, -1), inflate(box, 0.1)))).toEqual([]);
      for (const label of labels) expect(runs.some((run) => meet(inflate(run, 8), label))).toBe(true);
    });
    await fc.assert(property, { numRuns: Number(process.env.FUZZ_RUNS ?? 60), seed: 1 });
  });

  it('point their arrowheads along the last run', async () => {
    const { elements, nodes, lines } = await partsOf({
      nodes: boxes(4),
      edges: [
        [0, 1],
        [0, 2],
        [0, 3],
      ],
    });
    const heads = elements.filter(({ type, points }) => type === 'polygon' && points.length === 3);
    expect(heads).toHaveLength(3);
    for (const [i, { points }] of heads.entries()) {
      const [left, tip, right] = points;
      const [x, y] = lines[i].at(-1);
      for (const along of [tip[0], (left[0] + right[0]) / 2]) expect(along).toBeCloseTo(x, 1);
      expect(Math.abs(left[1] - y)).toBeLessThan(1);
      expect(Math.abs(tip[1] - nodes[i + 1].top)).toBeLessThan(3);
    }
  });

  it('stop at the border of a group', async () => {
    const graph = {
      nodes: boxes(2),
      groups: [{ id: 'g', nodes: [1], fill: GROUP }],
      edges: [[0, 'g']],
      directed: false,
    };
    const { groups, lines } = await partsOf(graph);
    expect(isOnBorder(groups[0], lines[0].at(-1))).toBe(true);
  });

  it('give edges with the same ends a lane each', async () => {
    const { lines } = await partsOf({ nodes: boxes(2), edges: Array(4).fill([0, 1]) });
    expect(new Set(lines.map(([[x]]) => x)).size).toBe(4);
  });
});
