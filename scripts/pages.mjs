// Builds dist/pages: the playground and the reference, and the gallery, whose thumbnails the new build draws.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { extname } from 'node:path';
import { bundleWithNotices } from './notices.mjs';

const SOURCE = 'src/server/pages';
const THUMBNAIL = { width: 330, height: 220 };
const LANGUAGES = {
  '.mmd': 'Mermaid',
  '.puml': 'PlantUML',
  '.dot': 'DOT',
  '.svg': 'SVG',
  '.html': 'HTML',
  '.md': 'Markdown',
  '.json': 'JSON',
  '.glb': 'glTF',
};
/** By the first word of a file's name, in the order in which they are shown. Any other file is a model. */
const GROUPS = {
  drawing: ['Drawings and SVG', 'renderDrawing'],
  svg: ['Drawings and SVG', 'renderSvg'],
  html: ['Pages and documents', 'renderHtml'],
  markdown: ['Pages and documents', 'renderMarkdown'],
  diagram: ['Diagrams', 'renderDiagram'],
  chart: ['Charts', 'renderChart'],
  barcode: ['Barcodes'],
  dxf: ['Models and CAD', 'renderDxf'],
  model: ['Models and CAD', 'renderModel'],
  scene: ['Scenes', 'renderScene'],
  animation: ['Scenes', 'renderScene'],
};
/** By their type: a title, and a text. */
const BARCODES = {
  qrcode: ['QR code', 'https://example.com'],
  ean13: ['EAN-13', '952123454321'],
  code128: ['Code 128', 'PARCEL-0042'],
  datamatrix: ['Data Matrix', 'Lot 7, bin 12'],
};
/** A document that is shown again in pages. */
const PAGED = { name: 'markdown-notes.md', query: { paper: 'A5', margin: '14mm' } };
const MODEL_LOOK = { width: 720, height: 540, background: 'white', shadow: true, occlusion: true };

const titleOf = (words) => words[0].toUpperCase() + words.slice(1).replace(/(?<=\w)-/g, ' ');
const strings = (query) => Object.fromEntries(Object.entries(query).map(([name, value]) => [name, `${value}`]));

async function bundlePages() {
  for (const page of ['playground', 'reference']) {
    const output = { file: `dist/pages/${page}.js`, minify: true };
    await bundleWithNotices({ input: `${SOURCE}/${page}/main.ts`, platform: 'browser', output });
  }
  cpSync(`${SOURCE}/static`, 'dist/pages', { recursive: true });
}

function fileExamples(rasterd) {
  const files = readdirSync('examples', { withFileTypes: true }).filter((entry) => entry.isFile());
  const all = files.map(({ name }) => {
    const prefix = Object.keys(GROUPS).find((word) => name.startsWith(`${word}-`)) ?? 'model';
    const [[group, operation], extension] = [GROUPS[prefix], extname(name)];
    const bytes = readFileSync(`examples/${name}`);
    const isModel = prefix === 'model';
    const isFile = isModel || prefix === 'dxf';
    if (isFile) cpSync(`examples/${name}`, `dist/pages/examples/${name}`);
    const input = isModel || extension !== '.json' ? bytes : JSON.parse(bytes);
    const look = isModel ? MODEL_LOOK : {};
    const isSolid = isModel || operation === 'renderScene';
    return {
      order: Object.keys(GROUPS).indexOf(prefix),
      name,
      title: titleOf(name.slice(0, -extension.length).replace(`${prefix}-`, '')),
      group,
      note: prefix === 'animation' ? 'Animation' : (LANGUAGES[extension] ?? extension.slice(1).toUpperCase()),
      request: {
        query: strings(look),
        ...(isFile ? { text: '', example: name, likelyKind: prefix } : { text: `${bytes}` }),
      },
      draw: () =>
        rasterd[operation](isSolid ? stillOf(input) : input, { ...look, scale: isSolid ? 0.4 : 1, compression: 0 }),
    };
  });
  const { request, ...document } = all.find(({ name }) => name === PAGED.name);
  const paged = {
    ...document,
    name: `${PAGED.name}.pdf`,
    title: `${document.title} in pages`,
    note: 'Markdown to PDF',
    request: { ...request, query: { ...PAGED.query, format: 'pdf' } },
    draw: () => rasterd.renderMarkdown(request.text, { ...PAGED.query, page: 1 }),
  };
  const barcodes = Object.entries(BARCODES).map(([type, [title, text]], i) => ({
    order: Object.keys(GROUPS).indexOf('barcode') + i / 10,
    name: type,
    title,
    group: GROUPS.barcode[0],
    note: type,
    request: { text, query: { type }, likelyKind: 'barcode' },
    draw: () => rasterd.renderBarcode(text, { type }),
  }));
  return [...all, paged, ...barcodes].sort((a, b) => a.order - b.order || (a.name < b.name ? -1 : 1));
}

const stillOf = (scene) => (scene.animation ? { ...scene, animation: undefined } : scene);

/** Short lists and objects stay on one line. */
function readable(value, indent = '') {
  const flat = JSON.stringify(value, null, 1).replace(/\n\s*/g, ' ').replaceAll('[ ', '[').replaceAll(' ]', ']');
  if (flat.length < 50 || typeof value !== 'object') return flat;
  const isList = Array.isArray(value);
  const lines = Object.entries(value).map(
    ([name, entry]) => `${indent}  ${isList ? '' : `"${name}": `}${readable(entry, `${indent}  `)}`,
  );
  return `${isList ? '[' : '{'}\n${lines.join(',\n')}\n${indent}${isList ? ']' : '}'}`;
}

async function methodExamples(rasterd) {
  const app = rasterd.createApp({ workers: 1, logLevel: 'silent' });
  const methods = (await app.inject('/v1/algorithms')).json();
  await app.close();
  return methods.map(({ name, summary, example }) => ({
    name,
    title: titleOf(name),
    group: 'Classic methods',
    note: summary,
    request: { query: {}, text: readable(example), method: name },
    draw: () => rasterd.renderAlgorithm(name, example, { scale: 0.6, compression: 0 }),
  }));
}

export async function buildPages() {
  await bundlePages();
  const [rasterd, { default: sharp }] = await Promise.all([import('../dist/index.js'), import('sharp')]);
  const examples = [...fileExamples(rasterd), ...(await methodExamples(rasterd))];
  const thumbnails = {};
  for (const { name, draw } of examples) {
    const small = sharp((await draw()).bytes).resize({ ...THUMBNAIL, fit: 'inside' });
    thumbnails[name] = `data:image/webp;base64,${(await small.webp({ effort: 1 }).toBuffer()).toString('base64')}`;
  }
  writeFileSync('dist/pages/examples.json', JSON.stringify(examples.map(({ order, draw, ...example }) => example)));
  writeFileSync('dist/pages/thumbnails.json', JSON.stringify(thumbnails));
}
