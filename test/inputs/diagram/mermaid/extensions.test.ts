import { describe, expect, it } from 'vitest';
import { pixels, refusal, render } from '../fixtures.js';
import { configured, svgOf } from './fixtures.js';

const node = (label) => `flowchart LR\n a["${label}"]`;

async function countOf(source, [r, g, b]) {
  const { data, warnings } = await pixels(source, { scale: 2 });
  expect(warnings).toEqual([]);
  let count = 0;
  for (let i = 0; i < data.length; i += 4) if (data[i] === r && data[i + 1] === g && data[i + 2] === b) count++;
  return count;
}

describe('the ELK layout', () => {
  const GRAPH = 'flowchart LR\n subgraph s\n b --> c\n end\n a -->|go| b\n a --> c\n c --> a';
  const centresOf = (svg) =>
    Object.fromEntries(
      [...svg.matchAll(/data-id="(\w)" transform="translate\(([\d.]+)/g)].map(([, id, x]) => [id, +x]),
    );

  it('is asked for in three ways, follows the direction, and repeats', async () => {
    const { svg, warnings } = await svgOf(configured({ layout: 'elk' }, GRAPH));
    expect(warnings).toEqual([]);
    expect(centresOf(svg).b).toBeLessThan(centresOf(svg).c);
    expect(svg).not.toBe((await svgOf(GRAPH)).svg);
    for (const source of [
      GRAPH.replace('flowchart', 'flowchart-elk'),
      configured({ flowchart: { defaultRenderer: 'elk' } }, GRAPH),
    ])
      expect(centresOf((await svgOf(source)).svg)).toEqual(centresOf(svg));
  });
});

it('the hand-drawn look follows its seed, and keeps the fill', async () => {
  const sketch = (handDrawnSeed) =>
    configured({ look: 'handDrawn', handDrawnSeed }, `${node('a')}\n style a fill:#00ff00`);
  const [first, again, other] = await Promise.all([0, 0, 7].map(async (seed) => (await svgOf(sketch(seed))).svg));
  expect([first === again, first === other, first.includes('<rect')]).toEqual([true, false, false]);
  expect(await countOf(sketch(0), [0, 255, 0])).toBeGreaterThan(1000);
});

describe('an icon', () => {
  it.each(['fa:fa-square', 'fa:fa-cog', 'fab:fa-github', "<i class='fas fa-circle'></i>", 'fa:fa-file-o'])(
    '%s has the colour of its label',
    async (icon) => {
      expect((await svgOf(node(`${icon} x`))).labels.join().trim()).toBe('x');
      expect(await countOf(`${node(icon)}\n style a color:#ff0000`, [255, 0, 0])).toBeGreaterThan(30);
    },
  );

  it('comes from the logos, or from a set in the folder, and is otherwise named in a warning', async () => {
    const set = { icons: { dot: { body: '<circle r="7.25"/>' } }, aliases: { spot: { parent: 'dot' } } };
    const folder = { read: (path) => (path === 'icons/own.json' ? Buffer.from(JSON.stringify(set)) : undefined) };
    const source = 'architecture-beta\n service a(logos:redis)[A]\n service b(own:spot)[B]\n service c(other:x)[C]';
    const { svg, labels, warnings } = await svgOf(source, undefined, {}, folder);
    expect(svg).toContain('<circle r="7.25"/>');
    expect(labels.filter((label) => label === '?')).toHaveLength(1);
    expect(warnings).toEqual([{ code: 'missing_icon', message: expect.stringContaining('icons/other.json') }]);
  });
});

describe('a formula', () => {
  it('takes the room of its outlines', async () => {
    const side = 2 * 14 * 1.21 * 2;
    const area = await countOf(node(String.raw`$$\color{red}\rule{2em}{2em}$$`), [255, 0, 0]);
    expect(Math.abs(Math.sqrt(area) - side)).toBeLessThan(2);
  });

  it('with an error is shown as written', async () => {
    expect(await svgOf(node(String.raw`$$\nonesuch$$`))).toMatchObject({
      labels: [String.raw`$$\nonesuch$$`],
      warnings: [{ code: 'invalid_formula' }],
    });
  });
});

describe('a span', () => {
  it('colours only its own words, and one that is never closed ends with its label', async () => {
    const { svg } = await svgOf(
      `${node("in <span style='color:#f00;'>one two</span> out")} --> b["<font color=red>three"] --> c[four]`,
    );
    const coloured = [...svg.matchAll(/<tspan fill="[^"]*">([^<]*)/g)].map(([, text]) => text.trim());
    expect(coloured).toEqual(['one', 'two', 'three']);
  });

  it('of a larger size makes its node larger', async () => {
    const [plain, large] = await Promise.all(
      ['WWWWWWWW', "<span style='font-size:42px'>WW</span>"].map((label) => svgOf(node(label))),
    );
    expect(large.height - plain.height).toBeGreaterThan(25);
  });

  it('names a style that it cannot draw', async () => {
    const { warnings } = await svgOf(node("<div style='text-align:left'>a</div>"));
    expect(warnings).toEqual([{ code: 'ignored_tag', message: expect.stringContaining('text-align') }]);
  });
});

it('themeCSS styles shapes and labels, and stays CSS', async () => {
  const styled = (themeCSS) => configured({ themeCSS }, node('████'));
  expect(await countOf(styled('.node rect { fill: #00ff00 }'), [0, 255, 0])).toBeGreaterThan(5000);
  expect(await countOf(styled('.nodeLabel { color: #00ff00 }'), [0, 255, 0])).toBeGreaterThan(500);
  expect((await svgOf(styled('</style><circle/>'))).svg).not.toContain('<circle');
});

describe('a source for an older version', () => {
  it.each([
    [node('a</br>b'), 'a\nb'],
    ['erDiagram\n CLASS ||--o{ style : end\n CLASS {\n int id\n }', 'CLASS'],
    ['classDiagram\n class style\n A --> style', 'style'],
    ['gitGraph:\noptions\n{ "nodeSpacing": 150 }\nend\ncommit id: "one"', 'one'],
    ['graph LR\naccTitle: <script>z</script>\n a --> b', 'b'],
    [configured({ securityLevel: 'loose', look: 'classic', flowchart: { htmlLabels: false } }, node('a')), 'a'],
  ])('%j keeps its meaning', async (source, label) => {
    expect(await svgOf(source)).toMatchObject({ labels: expect.arrayContaining([label]), warnings: [] });
  });
});

it('accTitle and accDescr describe the SVG', async () => {
  const { bytes } = await render('graph LR\naccTitle: A & B\naccDescr: a < b\n a --> b', { format: 'svg' });
  expect(String(bytes)).toMatch(/<title>A &(amp|#38); B<\/title>\s*<desc>a &(lt|#60); b<\/desc>/);
});

describe('a Gantt chart', () => {
  const MARCH = 'gantt\n dateFormat YYYY-MM-DD\n axisFormat %A %d %B\n tickInterval 1day\n a: 2026-03-02, 2d';

  it('takes the locale, and has a line for today only with now', async () => {
    const { labels, svg } = await svgOf(MARCH, undefined, { locale: 'de', now: '2026-03-03' });
    expect(labels).toContain('Montag 02 März');
    expect([svg, (await svgOf(MARCH)).svg].map((each) => each.includes('class="today"'))).toEqual([true, false]);
  });

  it('shows a moment in the time zone', async () => {
    const source = 'gantt\n dateFormat X\n axisFormat %H.%M\n a: 0, 60';
    expect((await svgOf(source, undefined, { timeZone: 'America/New_York' })).labels).toContain('19.00');
    expect((await refusal(source, { timeZone: 'Mars' })).status).toBe(400);
  });
});
