// Draws the pictures of the manual from examples/. The sheets are drawings too. An argument picks pictures by name.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createApp, renderAlgorithm, renderChart, renderDiagram, renderDrawing, renderScene } from 'rasterd';

const FOLDER = new URL('../docs/images/', import.meta.url);
const CAPTION = 26;
const GAP = 10;
const strict = true;

const textOf = (name) => readFileSync(new URL(`../examples/${name}`, import.meta.url), 'utf8');
const scene = (name, options) => renderScene(JSON.parse(textOf(`${name}.json`)), { strict, ...options });
const drawing = (name, options) => renderDrawing(JSON.parse(textOf(`drawing-${name}.json`)), { strict, ...options });
const diagram = (name) => renderDiagram(textOf(`diagram-${name}`), { strict });

/** `cells` maps a caption to its picture. */
async function sheet(cells, columns, width, height) {
  const elements = [];
  for (const [i, [text, picture]] of Object.entries(cells).entries()) {
    const [x, y] = [GAP + (i % columns) * (width + GAP), GAP + Math.floor(i / columns) * (height + CAPTION + GAP)];
    const src = `data:image/png;base64,${(await picture).bytes.toString('base64')}`;
    elements.push(
      { type: 'image', src, x, y, width, height },
      { type: 'text', text, x: x + width / 2, y: y + height + 18, fontSize: 14, textAnchor: 'middle', fill: '#445' },
    );
  }
  const rows = Math.ceil(Object.keys(cells).length / columns);
  const size = { width: GAP + columns * (width + GAP), height: GAP + rows * (height + CAPTION + GAP) };
  return renderDrawing({ ...size, background: 'white', elements }, { strict, compression: 9 });
}

const each = (cases, draw) =>
  Object.fromEntries(Object.entries(cases).map(([name, value]) => [name, draw(value, name)]));

const PROJECTIONS = {
  'three-point': {},
  'two-point': { vanishingPoints: 2 },
  'one-point': { vanishingPoints: 1 },
  orthographic: { projection: 'orthographic' },
  front: { projection: 'orthographic', view: 'front' },
  isometric: { projection: 'isometric' },
  dimetric: { projection: 'dimetric' },
  trimetric: { projection: 'trimetric' },
  cavalier: { projection: 'cavalier' },
  cabinet: { projection: 'cabinet' },
};
const STYLES = ['shaded', 'edges', 'wireframe', 'hidden-line', 'depth', 'normals'];
const FIGURES = [
  'line-bresenham',
  'clip-cohen-sutherland',
  'clip-weiler-atherton',
  'warnock',
  'generative-surface',
  'billiards',
];

/** The first request that a page of the manual shows. */
const shownIn = (page) =>
  JSON.parse(/```json\n(.*?)```/s.exec(readFileSync(new URL(`../docs/${page}.md`, import.meta.url), 'utf8'))[1]);
const SCRIPTS = '😀 👍🏽 🧑🏿‍🚀 🇧🇷 🏳️‍🌈 🎉 🌍\n日本語の文章 · 简体中文 · 한국어\nहिन्दी · বাংলা · தமிழ் · ภาษาไทย · اردو ہے';

const app = createApp({ workers: 1, logLevel: 'silent' });
const methods = (await app.inject('/v1/algorithms')).json();
await app.close();

const PICTURES = {
  'box.png': () => renderDrawing(shownIn('boxes'), { strict, compression: 9 }),
  'scripts.png': () =>
    renderDrawing(
      {
        width: 520,
        height: 140,
        background: 'white',
        elements: [{ type: 'text', x: 12, y: 40, text: SCRIPTS, fontSize: 28, lineHeight: 1.5 }],
      },
      { strict, compression: 9 },
    ),
  'bracket.png': () => scene('scene-bracket', { compression: 9 }),
  'materials.jpg': () => scene('scene-materials', { format: 'jpeg', quality: 90 }),
  'gallery.png': () =>
    sheet(
      {
        'Social card': drawing('social-card'),
        Chart: drawing('chart'),
        'Floor plan': drawing('floor-plan'),
        'E-paper, 1 bit': drawing('e-paper', { colors: 2, dither: 'ordered' }),
        Solids: scene('scene-solids'),
        'Surface plot': scene('scene-surface-plot'),
        'Ray tracing': scene('scene-glass-ball'),
        'Engineering sheet': scene('scene-bracket-sheet'),
        'Robot arm': scene('scene-robot-arm'),
        'Typed graph': diagram('architecture.json'),
        DOT: diagram('schema.dot'),
        'Shipping label': drawing('shipping-label'),
      },
      4,
      300,
      210,
    ),
  'mermaid.png': () =>
    sheet(
      each({ 'no theme': undefined, 'theme=light': 'light', 'theme=dark': 'dark' }, (theme) =>
        renderDiagram(textOf('diagram-checkout.mmd'), { strict, theme }),
      ),
      3,
      360,
      280,
    ),
  'routing.png': () =>
    sheet(
      each({ curved: 'curved', orthogonal: 'orthogonal' }, (routing) =>
        renderDiagram({ ...JSON.parse(textOf('diagram-architecture.json')), routing }, { strict }),
      ),
      2,
      480,
      310,
    ),
  'charts.png': () =>
    sheet(
      each({ 'No theme': undefined, 'theme=light': 'light', 'theme=dark': 'dark' }, (theme) =>
        renderChart(textOf('chart-bars.json'), { strict, theme }),
      ),
      3,
      400,
      280,
    ),
  'projections.png': () =>
    sheet(
      each(PROJECTIONS, (options) => scene('scene-cube', options)),
      5,
      160,
      160,
    ),
  'styles.png': () =>
    sheet(
      Object.fromEntries(
        STYLES.map((style) => [
          style,
          scene('scene-bracket', { style, width: 280, height: 210, shadow: false, occlusion: false }),
        ]),
      ),
      3,
      280,
      210,
    ),
  'figures.png': () =>
    sheet(
      Object.fromEntries(
        methods
          .filter(({ name }) => FIGURES.includes(name))
          .map(({ name, example }) => [name, renderAlgorithm(name, example)]),
      ),
      3,
      400,
      280,
    ),
  'turntable.webp': () =>
    scene('scene-bracket', { turntable: 36, width: 260, height: 220, format: 'webp', quality: 95 }),
  'robot-arm.webp': () => scene('animation-robot-arm', { width: 260, height: 220, format: 'webp', quality: 95 }),
};

mkdirSync(FOLDER, { recursive: true });
for (const [name, draw] of Object.entries(PICTURES))
  if (name.includes(process.argv[2] ?? '')) writeFileSync(new URL(name, FOLDER), (await draw()).bytes);
