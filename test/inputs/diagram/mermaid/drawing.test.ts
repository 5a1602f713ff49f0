import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { renderSvg } from '../../../../src/index.js';
import { PALETTES } from '../../../../src/inputs/theme/palette.js';
import { boundsOf } from '../../../../src/render/2d/display-list.js';
import { bytesOf, pixels, refusal, warningsOf } from '../fixtures.js';
import { configured, itemsOf, svgOf } from './fixtures.js';
import { SAMPLES } from './samples.js';

const FLOW = 'flowchart LR\n a[Kiln] --> b';

it.each(Object.entries(SAMPLES))('draws %s in its own look and in both themes', async (_, source) => {
  const { width, height, labels } = await svgOf(source);
  expect(labels).toContain('Kiln');
  expect(await pixels(source)).toMatchObject({ width: Math.round(width), height: Math.round(height), warnings: [] });
  for (const theme of ['light', 'dark']) {
    const { svg, background, warnings } = await svgOf(source, theme);
    expect([background, warnings]).toEqual([PALETTES[theme].background, []]);
    // The border and the fill of Mermaid's own light and dark themes.
    expect(svg).not.toMatch(/#6a6fdc|#f0f1fe|#8a8ff5|#23254a/);
  }
});

describe('the image', () => {
  it('follows width, height and scale', async () => {
    const { width, height } = await pixels(FLOW);
    expect(await pixels(FLOW, { width: width * 2 })).toMatchObject({ width: width * 2, height: height * 2 });
    expect(await pixels(FLOW, { width: 90, height: 200, scale: 2 })).toMatchObject({ width: 180, height: 400 });
  });

  it('shrinks to the pixel limit', async () => {
    const { width, height, warnings } = await pixels(FLOW, {}, { pixels: 5000 });
    expect(width * height).toBeLessThanOrEqual(5000);
    expect(warnings).toMatchObject([{ code: 'diagram_shrunk' }]);
  });

  it.each([
    [{}, {}, bytesOf('#ffffff')],
    [{}, { theme: 'dark' }, bytesOf(PALETTES.dark.background)],
    [{}, { theme: 'dark', background: 'transparent' }, [0, 0, 0, 0]],
    [{ theme: 'dark' }, {}, bytesOf('#13141f')],
    [{ flowchart: { theme: 'classic-dark' } }, { theme: 'light' }, bytesOf('#333333')],
    [{ themeVariables: { background: 'red' } }, { theme: 'dark' }, bytesOf('#ff0000')],
  ])('with %j and the query %j has the background %j', async (config, query, color) => {
    expect((await pixels(configured(config, FLOW), query)).at(0, 0)).toEqual(color);
  });

  it.each([SAMPLES.flowchart, `${FLOW}\n style a fill:none,stroke-dasharray:4\n style b fill:#f008`])(
    "has the shadows that Mermaid's filters would give: %j",
    async (source) => {
      const { data, width, height } = await pixels(source);
      const filtered = await renderSvg((await svgOf(source)).svg, { width, height, background: 'white' });
      const wanted = await sharp(filtered.bytes).ensureAlpha().raw().toBuffer();
      // A shadow is 15 levels dark.
      expect(data.filter((level, i) => Math.abs(level - wanted[i]) > 6).length / data.length).toBeLessThan(0.001);
      expect((await itemsOf(source)).filter(({ filter }) => filter).length).toBeLessThan(2);
    },
  );

  it('keeps a link', async () => {
    const items = await itemsOf(`${FLOW}\n click a "https://example.com/a?b=1&c=2"`);
    expect(items.flatMap(({ link }) => link ?? [])).toEqual(['https://example.com/a?b=1&c=2']);
  });

  it.each([
    'WWWWWWWWWWWW mmm',
    '窑炉的温度记录和冷却时间表格',
    'เตาเผาเครื่องปั้นดินเผา',
    'فرن الفخار الكبير جدا',
    'भट्ठी का तापमान',
    '🔥🔥🔥🔥🔥🔥🔥🔥🔥🔥',
  ])('has a box that just holds %s', async (label) => {
    const items = await itemsOf(`block-beta\n a["${label}"]`, { theme: 'light' });
    const span = (kind) => {
      const boxes = items.filter((item) => item.kind === kind).map(boundsOf);
      return Math.max(...boxes.map(({ right }) => right)) - Math.min(...boxes.map(({ left }) => left));
    };
    const ink = label.startsWith('🔥') ? span('group') : span('lettering');
    expect(span('shape') - ink).toBeGreaterThan(0);
    expect(span('shape') - ink).toBeLessThan(50);
  });
});

describe('a theme', () => {
  it("gives way to the source's theme", async () => {
    const source = configured({ theme: 'forest' }, FLOW);
    expect(await svgOf(source, 'dark')).toEqual(await svgOf(source));
  });

  it.each([
    [configured({ themeVariables: { primaryTextColor: '#123456' } }, FLOW), 'fill="#123456"'],
    [configured({ themeVariables: { primaryBorderColor: '#123456' } }, FLOW), 'stroke="#123456"'],
    [configured({ fontFamily: 'Tinos' }, FLOW), 'font-family="Tinos"'],
    [`${FLOW}\n style a fill:#123456`, '#123456'],
  ])('lies under %j', async (source, markup) => expect((await svgOf(source, 'light')).svg).toContain(markup));

  it('keeps the bands of a Sankey diagram visible on a dark page', async () => {
    const { at, width, height } = await pixels(SAMPLES.sankey, { theme: 'dark' });
    expect(Math.max(...at(width / 4, height / 3).slice(0, 3))).toBeGreaterThan(90);
  });
});

describe('what cannot be drawn', () => {
  it.each([
    ['flowchart LR\n a --> b\n c --> [', 400, /line 3: Expected a node id/],
    ['---\ntitle: x\n---\npie\n "a" 1', 400, /line 5/],
    ['# Notes\n\n```mermaid\ngraph TD\n a["<span\n class=x>y</span>"]\n a -->\n```', 400, /line 7/],
    ['---\nconfig: [\n---\npie', 400, /line 2: Invalid YAML/],
    ['%% note\nflowchrt LR', 415, /line 2\. Did you mean "flowchart"/],
    ['sequencediagram\n a->>b: c', 415, /Did you mean "sequenceDiagram"/],
    ['```mermaid\n```', 415, /No type/],
    ['```js\nlet a\n```', 415, /Markdown with no Mermaid/],
    ['gantt\n excludes weekends\n a: 2020-01-01, 9999999d', 400, /line 3: Failed to find/],
  ])('%j is refused', async (body, status, detail) => {
    expect(await refusal(body)).toMatchObject({ status, detail: expect.stringMatching(detail) });
  });

  it.each([
    ['graphNodes', 'RASTERD_MAX_GRAPH_NODES'],
    ['graphEdges', 'RASTERD_MAX_GRAPH_EDGES'],
    ['depth', 'RASTERD_MAX_DEPTH'],
    ['textLength', 'RASTERD_MAX_TEXT_LENGTH'],
  ])('holds the limit on %s, whatever the source asks', async (limit, setting) => {
    const source = configured(
      { maxEdges: 99 },
      'graph LR\nsubgraph x\nsubgraph y\nsubgraph z\na & b --> c & d\nend\nend\nend',
    );
    expect(await refusal(source, {}, { [limit]: 2 })).toMatchObject({
      status: 422,
      detail: expect.stringContaining(setting),
    });
  });

  it.each([
    [`${FLOW}\n click a call go()`, /^Line 3: A click that calls/],
    ['flowchart LR\n a@{ img: "logo.png", label: "a" }', /never opened/],
    ['flowchart LR', /Nothing shows/],
    [configured({ fontFamily: 'Nonesuch' }, FLOW), /"Nonesuch" is not available/],
  ])('%j gives a warning', async (source, message) => {
    expect(await warningsOf(source)).toEqual([expect.stringMatching(message)]);
  });
});
