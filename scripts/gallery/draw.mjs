// Draws the files of examples/, and lays pictures out with captions.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createApp, renderDiagram, renderDrawing, renderModel, renderScene } from 'rasterd';

const EXAMPLES = new URL('../../examples/', import.meta.url);
const CAPTION = 26;
const GAP = 10;
export const strict = true;

export const textOf = (name) => readFileSync(new URL(name, EXAMPLES), 'utf8');
export const scene = (name, options) => renderScene(JSON.parse(textOf(`${name}.json`)), { strict, ...options });
export const drawing = (name, options) =>
  renderDrawing(JSON.parse(textOf(`drawing-${name}.json`)), { strict, ...options });
export const diagram = (name, options) => renderDiagram(textOf(`diagram-${name}`), { strict, ...options });
export const model = (name, options) => renderModel(readFileSync(new URL(name, EXAMPLES)), { strict, ...options });

/** `cells` maps a caption to its picture. */
export async function sheet(cells, columns, width, height, options, background = 'white') {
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

export const each = (cases, draw) =>
  Object.fromEntries(Object.entries(cases).map(([name, value]) => [name, draw(value, name)]));

export const FEW_COLORS = { colors: 256, dither: 'none', compression: 9 };

export const app = createApp({ workers: 1, logLevel: 'silent', fileDir: fileURLToPath(EXAMPLES) });
export const methods = (await app.inject('/v1/algorithms')).json();
const origin = await app.listen({ host: '127.0.0.1', port: 0 });

export async function template(name, values, query) {
  const body = typeof values === 'string' ? values : JSON.stringify(values);
  const answer = await fetch(`${origin}/v1/files/templates/${name}?${new URLSearchParams(query)}`, {
    method: 'POST',
    body,
  });
  if (!answer.ok) throw new Error(await answer.text());
  return { bytes: Buffer.from(await answer.arrayBuffer()) };
}
