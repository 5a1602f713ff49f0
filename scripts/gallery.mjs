// Draws the pictures of the manual from examples/. The sheets are drawings too. A pattern picks pictures by name.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import {
  createApp,
  renderAlgorithm,
  renderBarcode,
  renderChart,
  renderDiagram,
  renderDrawing,
  renderDxf,
  renderHtml,
  renderModel,
  renderScene,
  renderSvg,
} from 'rasterd';

const FOLDER = new URL('../docs/images/', import.meta.url);
const EXAMPLES = new URL('../examples/', import.meta.url);
const CAPTION = 26;
const GAP = 10;
const strict = true;

const textOf = (name) => readFileSync(new URL(name, EXAMPLES), 'utf8');
const scene = (name, options) => renderScene(JSON.parse(textOf(`${name}.json`)), { strict, ...options });
const drawing = (name, options) => renderDrawing(JSON.parse(textOf(`drawing-${name}.json`)), { strict, ...options });
const diagram = (name, options) => renderDiagram(textOf(`diagram-${name}`), { strict, ...options });
const model = (name, options) => renderModel(readFileSync(new URL(name, EXAMPLES)), { strict, ...options });

/** `cells` maps a caption to its picture. */
async function sheet(cells, columns, width, height, options, background = 'white') {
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
  return renderDrawing({ ...size, background, elements }, { strict, compression: 9, ...options });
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

const FEW_COLORS = { colors: 256, dither: 'none', compression: 9 };
const GEAR = { color: 'goldenrod', shadow: true };
const SHEET = { sheet: 'A3', section: 'x', title: 'Bearing block', material: 'EN AW-6082', revision: 'A' };

const app = createApp({ workers: 1, logLevel: 'silent', fileDir: fileURLToPath(EXAMPLES) });
const methods = (await app.inject('/v1/algorithms')).json();
const origin = await app.listen({ host: '127.0.0.1', port: 0 });

async function template(name, values, query) {
  const body = typeof values === 'string' ? values : JSON.stringify(values);
  const answer = await fetch(`${origin}/v1/files/templates/${name}?${new URLSearchParams(query)}`, {
    method: 'POST',
    body,
  });
  if (!answer.ok) throw new Error(await answer.text());
  return { bytes: Buffer.from(await answer.arrayBuffer()) };
}

/** The Liquid templates with their sample values, on grey so that the paper's edges show. */
async function templateSheet() {
  const cells = [
    ['invoice.html', { page: 1 }, [16, 16, 297, 420]],
    ['report.md', { page: 1 }, [329, 16, 297, 420]],
    ['certificate.html', { page: 1 }, [642, 16, 328, 232]],
    ['social-card.html', { width: 1200 }, [642, 264, 328, 172]],
  ];
  const elements = [];
  for (const [name, query, [x, y, width, height]] of cells) {
    const values = textOf(`templates/${name.split('.')[0]}-values.json`);
    const { bytes } = await template(`${name}.liquid`, values, { strict, scale: 2, ...query });
    elements.push({ type: 'image', src: `data:image/png;base64,${bytes.toString('base64')}`, x, y, width, height });
  }
  const options = { strict, scale: 1.5, format: 'webp', quality: 85 };
  return renderDrawing({ width: 986, height: 452, background: '#dde2e8', elements }, options);
}

/** The example's chart, with the rows that the recipe gives it. */
function emailChart() {
  const chart = JSON.parse(textOf('chart-bars.json'));
  chart.data.values = chart.data.values.split('\nQ4')[0];
  return renderChart(chart, { strict, theme: 'light', width: 480, scale: 2, ...FEW_COLORS });
}

async function invoicePages() {
  const values = textOf('templates/invoice-values.json');
  const draw = (page) => template('invoice.html.liquid', values, { strict, page });
  return sheet(each({ 'page=1': 1, 'page=2': 2, 'page=3': 3 }, draw), 3, 340, 481, FEW_COLORS, '#dde2e8');
}

/** A label, and one corner of it enlarged from a bitmap and from a vector file. */
async function enlarged() {
  const label = (format) => drawing('shipping-label', { format });
  const corner = async (format) => {
    const { bytes, contentType } = await label(format);
    const image = `<image href="data:${contentType};base64,${bytes.toString('base64')}" width="400" height="400"/>`;
    return renderSvg(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="120 16 48 48">${image}</svg>`, { width: 300 });
  };
  const cells = { 'A label': label('png'), 'Its PNG, enlarged': corner('png'), 'Its SVG, enlarged': corner('svg') };
  return sheet(cells, 3, 300, 300, FEW_COLORS, '#dde2e8');
}

/** The G-code of a fluted vase with a single wall. */
function vaseGcode() {
  const moves = ['G21', 'G90', 'M83'];
  for (let layer = 1; layer <= 60; layer++) {
    for (let step = 0; step <= 120; step++) {
      const angle = (step * Math.PI) / 60;
      const radius = 13 + 3 * Math.sin(layer / 13) + Math.cos(8 * angle + layer / 8);
      const [x, y] = [Math.cos(angle), Math.sin(angle)].map((unit) => (100 + radius * unit).toFixed(3));
      moves.push(step ? `G1 X${x} Y${y} E0.2` : `G0 X${x} Y${y} Z${(layer * 0.6).toFixed(1)}`);
    }
  }
  return Buffer.from(moves.join('\n'));
}

function cadSheet() {
  const size = { strict, width: 600, height: 480 };
  const cells = {
    'STEP, with style=edges': model('part.step', { ...size, style: 'edges' }),
    'STEP, with style=hidden-line': model('part.step', { ...size, style: 'hidden-line', lineWidth: 2 }),
    'G-code': renderModel(vaseGcode(), { ...size, color: 'tomato' }),
  };
  return sheet(cells, 3, 300, 240, { format: 'jpeg', compression: undefined });
}

const PICTURES = {
  'architecture.png': () =>
    renderDiagram(readFileSync(new URL('architecture.dot', FOLDER), 'utf8'), { strict, scale: 1.5, ...FEW_COLORS }),
  'cad.jpg': cadSheet,
  'enlarged.png': enlarged,
  'recipes/invoice.png': invoicePages,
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
  'dxf.png': () => renderDxf(textOf('dxf-apartment.dxf'), { strict, width: 800, ...FEW_COLORS }),
  'html.png': () => renderHtml(textOf('html-card.html'), { strict, compression: 9 }),
  'bracket.png': () => scene('scene-bracket', { compression: 9 }),
  'materials.jpg': () => scene('scene-materials', { format: 'jpeg', quality: 90 }),
  'gallery.png': () =>
    sheet(
      {
        'Boxes and emoji': drawing('social-card'),
        Mermaid: diagram('checkout.mmd', { theme: 'light' }),
        'Vega-Lite': renderChart(textOf('chart-bars.json'), { strict, theme: 'light' }),
        SVG: renderSvg(textOf('svg-badge.svg'), { strict, width: 600 }),
        STL: model('part.stl', { ...GEAR, width: 600, height: 420 }),
        'STEP, with hidden lines': model('part.step', {
          style: 'edges',
          hiddenEdges: 'dashed',
          view: 'isometric',
          width: 450,
          height: 315,
        }),
        glTF: model('model-vase.glb', { width: 480, height: 380, shadow: true, occlusion: true }),
        'Ray tracing': scene('scene-glass-ball'),
        Solids: scene('scene-solids'),
        DOT: diagram('schema.dot'),
        'E-paper, 1 bit': drawing('e-paper', { colors: 2, dither: 'ordered' }),
        'Shipping label': drawing('shipping-label'),
      },
      6,
      240,
      190,
    ),
  'recipes/thumbnail.webp': () => model('part.stl', { ...GEAR, width: 320, format: 'webp' }),
  'recipes/card.jpg': () =>
    template('card.json', { title: 'We cut our build time in half 🚀' }, { scale: 0.5, format: 'jpeg' }),
  'recipes/diagrams.png': () =>
    sheet(
      each(
        {
          'diagram-review.svg': 'review.mmd',
          'diagram-checkout.svg': 'checkout.mmd',
          'diagram-states.svg': 'states.dot',
        },
        (name) => diagram(name, { theme: 'light' }),
      ),
      3,
      380,
      300,
      FEW_COLORS,
    ),
  'recipes/email.png': emailChart,
  'barcodes.png': () =>
    sheet(
      Object.fromEntries(
        Object.entries({
          qrcode: 'https://example.com',
          datamatrix: 'Lot 2704, part 921',
          azteccode: 'Coach 7, seat 42',
          pdf417: 'Coach 7, seat 42',
          ean13: '952123454321',
          upca: '01234567890',
          code128: 'RD2704921',
          'gs1-128': '(10)2704',
          code39: 'R-27',
          itf14: '0952123454321',
        }).map(([type, text]) => [type, renderBarcode(text, { type, width: 240, height: 140 })]),
      ),
      5,
      240,
      140,
      FEW_COLORS,
    ),
  'recipes/label.png': () => template('label.json', textOf('templates/label-values.json'), FEW_COLORS),
  'templates.webp': templateSheet,
  'sheet.png': () => model('part.step', { ...SHEET, ...FEW_COLORS }),
  'drawings.png': () =>
    sheet(
      each(
        { 'drawing-chart.json': 'chart', 'drawing-floor-plan.json': 'floor-plan', 'drawing-e-paper.json': 'e-paper' },
        (name) => drawing(name),
      ),
      3,
      380,
      260,
      FEW_COLORS,
    ),
  'models.jpg': () =>
    sheet(
      each(
        {
          'No options': {},
          'color=goldenrod&shadow=true': GEAR,
          'section=x&style=edges': { section: 'x', style: 'edges' },
        },
        (options) => model('part.stl', { ...options, width: 600, height: 440 }),
      ),
      3,
      300,
      220,
      { format: 'jpeg', compression: undefined },
    ),
  'dot.png': () => diagram('schema.dot', { width: 640, compression: 9 }),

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
  'animation/turntable.webp': () =>
    scene('scene-bracket', { turntable: 36, width: 260, height: 220, format: 'webp', quality: 95 }),
  'animation/robot-arm.webp': () =>
    scene('animation-robot-arm', { width: 260, height: 220, format: 'webp', quality: 95 }),
};

mkdirSync(FOLDER, { recursive: true });
for (const [name, draw] of Object.entries(PICTURES))
  if (new RegExp(process.argv[2] ?? '').test(name)) writeFileSync(new URL(name, FOLDER), (await draw()).bytes);
await app.close();
