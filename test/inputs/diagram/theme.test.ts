import { describe, expect, it } from 'vitest';
import { cssColor, parseColor, toLinear } from '../../../src/base/color.js';
import { createContext } from '../../../src/base/context.js';
import { readDiagram } from '../../../src/inputs/diagram/read.js';
import { PALETTES } from '../../../src/inputs/theme/palette.js';
import { bytesOf, elementsOf, pixels, render } from './fixtures.js';

/** As WCAG defines it. */
function contrast(...colors) {
  const [a, b] = colors
    .map((color) => toLinear(parseColor(color, '')))
    .map(([r, g, b]) => 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05);
  return Math.max(a / b, b / a);
}

describe.each(['light', 'dark'])('theme=%s', (theme) => {
  const palette = PALETTES[theme];
  const partsOf = (dot) => elementsOf(`digraph { ${dot} }`, { theme });
  const leavesOf = (items) => items.flatMap((item) => (item.kind === 'group' ? leavesOf(item.items) : [item]));
  async function textColorIn(dot) {
    const picture = await readDiagram({ body: Buffer.from(`digraph { ${dot} }`), query: { theme } }, createContext());
    const items = [];
    for await (const batch of picture.displayList(0)) items.push(...leavesOf(batch));
    return cssColor(items.find(({ kind }) => kind === 'lettering').fill.paint.color);
  }

  it('has text and lines that read on its background', () => {
    for (const text of [palette.text, palette.mutedText]) expect(contrast(text, palette.surface)).toBeGreaterThan(4.5);
    expect(contrast(palette.line, palette.background)).toBeGreaterThan(3);
  });

  it.each([[{ nodes: ['a'] }], ['digraph { a }']])('gives %j its background', async (source) => {
    const { at, warnings } = await pixels(source, { theme });
    expect([at(0, 0), warnings]).toEqual([bytesOf(palette.background), []]);
  });

  it("lies under a typed graph's own theme", async () => {
    const graph = { nodes: ['a'], theme: theme === 'dark' ? 'light' : 'dark' };
    expect((await render(graph, { theme })).bytes).toEqual((await render(graph)).bytes);
  });

  it("colours DOT's nodes, edges and text", async () => {
    const parts = await partsOf('a -> b');
    expect(parts.find(({ type }) => type === 'ellipse').stroke).toBe(palette.accent);
    expect(parts.find(({ type }) => type === 'path').stroke).toBe(palette.line);
    expect(parts.find(({ type }) => type === 'text')).toMatchObject({ fill: palette.text, fontFamily: 'sans-serif' });
  });

  it('lies under what DOT sets', async () => {
    const [node, text] = await partsOf('a [style=filled, color=red, fontcolor=blue, fontname=Courier]');
    expect(node).toMatchObject({ fill: '#ff0000', stroke: '#ff0000' });
    expect(text).toMatchObject({ fill: '#0000ff', fontFamily: 'Courier' });
    expect((await pixels('digraph { bgcolor=red; a }', { theme })).at(0, 0)).toEqual([255, 0, 0, 255]);
    expect(await partsOf('a [style=invis]')).toEqual([]);
  });

  it.each(['white', 'black', 'yellow', 'navy'])('keeps text readable on %s', async (color) => {
    for (const dot of [
      `a [style=filled, fillcolor=${color}]`,
      `bgcolor=${color}; a`,
      `subgraph cluster { bgcolor=${color}; a }`,
      `a [label=<<table><tr><td bgcolor="${color}">a</td></tr></table>>]`,
    ])
      expect(contrast(await textColorIn(dot), color), dot).toBeGreaterThan(7);
  });
});
