import { describe, expect, it } from 'vitest';
import { elementsOf, pixels, textsOf } from './fixtures.js';

const [RED, BLUE, WHITE] = [
  [255, 0, 0, 255],
  [0, 0, 255, 255],
  [255, 255, 255, 255],
];
/** Two inches by one, with nothing around it. */
const box = (graph = '', node = 'fillcolor=red') =>
  `digraph { pad=0; ${graph} a [shape=box, width=2, height=1, label="", penwidth=0, style=filled, ${node}] }`;
const HALVES = 'style=striped, fillcolor="red;0.5:blue"';

describe('the page', () => {
  it.each([
    ['', {}, 192, 96],
    ['dpi=200', {}, 400, 200],
    ['size="1,1"', {}, 96, 48],
    ['size="1,0"', {}, 96, 48],
    ['size="1,"', {}, 96, 48],
    ['size="4,0!"', {}, 192, 96],
    ['size="9,9"', {}, 192, 96],
    ['size="4,4!"', {}, 384, 192],
    ['pad="0.5,0.25"', {}, 288, 144],
    ['margin=0.5; size=1', {}, 192, 144],
    ['rotate=90', {}, 96, 192],
    ['landscape=true', {}, 96, 192],
    ['', { width: 400 }, 400, 200],
    ['', { height: 20 }, 40, 20],
    ['', { width: 100, height: 100 }, 100, 100],
    ['', { scale: 2 }, 384, 192],
  ])('with %s %j is %i by %i', async (graph, query, width, height) => {
    expect(await pixels(box(graph), query)).toMatchObject({ width, height, warnings: [] });
  });

  it('turns counter-clockwise', async () => {
    const { at } = await pixels(box('rotate=90', HALVES));
    expect([at(48, 150), at(48, 40)]).toEqual([RED, BLUE]);
  });

  it('centres a fitted diagram', async () => {
    const { at } = await pixels(box(), { width: 100, height: 100 });
    expect([24, 25, 74, 75].map((y) => at(50, y))).toEqual([WHITE, RED, RED, WHITE]);
  });

  it.each([
    ['', {}, WHITE],
    ['bgcolor=blue', {}, BLUE],
    ['bgcolor="#0000ff80"', {}, [0, 0, 255, 128]],
    ['bgcolor="#ffffff00"', {}, [0, 0, 0, 0]],
    ['bgcolor=transparent', {}, [0, 0, 0, 0]],
    ['bgcolor="red:green"', { background: 'blue' }, BLUE],
  ])('has the background of %s %j', async (graph, query, color) => {
    expect((await pixels(box(`pad=1; ${graph}`), query)).at(0, 0)).toEqual(color);
  });

  it('shrinks a diagram that is over the pixel limit, and says so', async () => {
    const { width, height, warnings } = await pixels(box(), { scale: 3 }, { pixels: 5000 });
    expect(width * height).toBeGreaterThan(4000);
    expect(warnings).toMatchObject([{ code: 'diagram_shrunk' }]);
  });
});

describe('without a triangulation library', () => {
  it.each(['neato', 'fdp', 'circo', 'twopi'])('%s parts curved edges that share both ends', async (engine) => {
    const edges = 'a -> b [color=red]; a -> b [color=blue]; b -> a [color=green]';
    const elements = await elementsOf(`digraph { layout=${engine}; splines=true; edge [len=2]; ${edges} }`);
    const middles = elements.flatMap(({ d }) => {
      const numbers = d?.match(/-?[\d.]+/g).map(Number) ?? [];
      const mean = (axis) => numbers.reduce((sum, n, i) => (i % 2 === axis ? sum + n : sum), 0) / (numbers.length / 2);
      return d ? [[mean(0), mean(1)]] : [];
    });
    expect(middles).toHaveLength(3);
    for (const [i, [x, y]] of middles.entries())
      expect(Math.hypot(x - middles.at(i - 1)[0], y - middles.at(i - 1)[1])).toBeGreaterThan(5);
  });

  it('keeps placed nodes in their rows and columns as it parts them', async () => {
    const nodes = Array.from({ length: 9 }, (_, i) => `${i} [pos="${(i % 3) * 0.6},${Math.floor(i / 3) * 0.6}!"]`);
    const texts = await textsOf(`graph { layout=neato; overlap=false; node [shape=box]; ${nodes.join(' ')} }`);
    for (const { text, x, y } of texts) {
      expect(x - texts[0].x).toBeCloseTo((text % 3) * 62, 0);
      expect(y - texts[0].y).toBeCloseTo(Math.floor(text / 3) * -44, 0);
    }
  });
});

describe('paints and pens', () => {
  it.each([
    ['fillcolor="red:blue"', [1, 48], [190, 48]],
    ['fillcolor="red:blue", gradientangle=90', [96, 95], [96, 0]],
    ['style=radial, fillcolor="red:blue"', [96, 48], [0, 0]],
  ])('runs from red to blue with %s', async (node, start, end) => {
    const { at } = await pixels(box('', node));
    expect(at(...start)[0]).toBeGreaterThan(240);
    expect(at(...end)[2]).toBeGreaterThan(240);
  });

  it('draws the border of a table in pencolor', async () => {
    const [border] = await elementsOf(
      'graph { a [shape=plain, pencolor=red, label=<<table><tr><td>x</td></tr></table>>] }',
    );
    expect(border.stroke).toBe('#ff0000');
  });

  it('dashes the line of an edge but not its arrowhead', async () => {
    const elements = await elementsOf('digraph { a -> b [style=dashed, penwidth=3] }');
    expect(elements.find(({ type }) => type === 'path')).toMatchObject({ strokeWidth: 3, strokeDasharray: [12, 8] });
    expect(elements.find(({ type }) => type === 'polygon').strokeDasharray).toBeUndefined();
  });

  it.each(['dashed', 'dotted'])('keeps the rest of a table after a %s cell', async (style) => {
    const row = `<tr><td style="${style}">x</td><td>y</td></tr>`;
    const elements = await elementsOf(
      `digraph { a [shape=plain, label=<<table border="0" cellborder="1">${row}</table>>] }`,
    );
    expect(elements.map(({ text, strokeDasharray }) => text ?? Boolean(strokeDasharray))).toEqual([
      true,
      'x',
      false,
      'y',
    ]);
  });

  it.each(['Arial Bold 12', 'Arial Bold 10.5px', 'Arial, Bold 12'])('reads the font name %s', async (name) => {
    expect(await textsOf(`digraph { a [fontname="${name}"] }`)).toMatchObject([
      { fontFamily: 'Arial', fontWeight: 'bold', fontSize: 14 },
    ]);
  });

  it('reads styles from font names and tags', async () => {
    const label = '<font color="red" point-size="20"><u>u</u></font><i>i</i><sup>2</sup>';
    const texts = await textsOf(
      `digraph { a [fontname="Courier-BoldOblique"]; b [fontname="Arial Bold", label=<${label}>] }`,
    );
    expect(texts).toMatchObject([
      { fontFamily: 'Courier', fontWeight: 'bold', fontStyle: 'italic' },
      { fontFamily: 'Arial', fontWeight: 'bold', fontSize: 20, fill: '#ff0000', textDecoration: 'underline' },
      { fontStyle: 'italic', y: texts[1].y },
      { fontSize: 10.5 },
    ]);
    expect(texts[3].y).toBeLessThan(texts[2].y);
  });
});
