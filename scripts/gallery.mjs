// Draws the pictures of the manual from examples/. The sheets are drawings too. A pattern picks pictures by name.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import {
  renderAlgorithm,
  renderBarcode,
  renderChart,
  renderDiagram,
  renderDrawing,
  renderDxf,
  renderHtml,
  renderSvg,
} from 'rasterd';
import { cadSheet, emailChart, enlarged, invoicePages, templateSheet } from './gallery/composites.mjs';
import {
  app,
  diagram,
  drawing,
  each,
  FEW_COLORS,
  methods,
  model,
  scene,
  sheet,
  strict,
  template,
  textOf,
} from './gallery/draw.mjs';

const FOLDER = new URL('../docs/images/', import.meta.url);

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

const GEAR = { color: 'goldenrod', shadow: true };
const SHEET = { sheet: 'A3', section: 'x', title: 'Bearing block', material: 'EN AW-6082', revision: 'A' };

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
