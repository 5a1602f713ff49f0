// Times large generated model files from request to PNG.
//   node bench/models.mjs [--only 3mf,obj,stl] [--scales 0.1,1,10] [--rounds 3]
// Each file gets a service of its own with the limits raised, whose peak memory is read (on Linux).
import { freemem } from 'node:os';
import { parseArgs } from 'node:util';
import { zipSync } from 'fflate';
import { median, table } from './figures.mjs';
import { render, withService } from './service.mjs';

const LARGEST_BODY = 2 ** 31 - 1;
const LARGEST_STL = Math.floor((LARGEST_BODY - 84) / 50 / 1e7) * 1e7;
const FORMATS = {
  '3mf': { triangles: 225_000, write: write3mf },
  obj: { triangles: 1e6, write: writeObj },
  stl: { triangles: 5e6, write: writeStl, most: LARGEST_STL },
};
/** A generous guess at what the client and the service need together. */
const BYTES_PER_TRIANGLE = 300;

const { values: options } = parseArgs({
  options: {
    only: { type: 'string', default: Object.keys(FORMATS).join() },
    scales: { type: 'string', default: '0.1,1,10' },
    rounds: { type: 'string', default: '3' },
  },
});

/** A ribbed torus of about that many triangles. */
function torus(triangles) {
  const rows = Math.round(Math.sqrt(triangles / 5));
  const columns = Math.round(triangles / 2 / rows);
  const positions = new Float32Array(rows * columns * 3);
  const indices = new Uint32Array(rows * columns * 6);
  for (let at = 0; at < rows * columns; at++) {
    const [row, column] = [at % rows, Math.floor(at / rows)];
    const [u, v] = [(column / columns) * 2 * Math.PI, (row / rows) * 2 * Math.PI];
    const tube = 15 + Math.sin(u * 12 + v * 3);
    const reach = 40 + tube * Math.cos(v);
    positions.set([reach * Math.cos(u), reach * Math.sin(u), tube * Math.sin(v)], at * 3);
    const [next, up] = [((column + 1) % columns) * rows, (row + 1) % rows];
    indices.set([at, next + row, next + up, at, next + up, column * rows + up], at * 6);
  }
  return { positions, indices };
}

/** A line for each three values, in pieces, since a string has a longest length. */
function lines(values, line) {
  const pieces = [];
  for (let at = 0; at < values.length; ) {
    let text = '';
    for (; at < values.length && text.length < 2 ** 16; at += 3)
      text += line(values[at], values[at + 1], values[at + 2]);
    pieces.push(Buffer.from(text));
  }
  return pieces;
}

function writeObj({ positions, indices }) {
  return Buffer.concat([
    ...lines(positions, (x, y, z) => `v ${x.toFixed(6)} ${y.toFixed(6)} ${z.toFixed(6)}\n`),
    ...lines(indices, (a, b, c) => `f ${a + 1} ${b + 1} ${c + 1}\n`),
  ]);
}

function write3mf({ positions, indices }) {
  const schemas = 'http://schemas.microsoft.com/3dmanufacturing';
  const model = Buffer.concat([
    Buffer.from(`<model xmlns="${schemas}/core/2015/02"><resources><object id="1"><mesh><vertices>\n`),
    ...lines(positions, (x, y, z) => `     <vertex x="${x.toFixed(6)}" y="${y.toFixed(6)}" z="${z.toFixed(6)}"/>\n`),
    Buffer.from('</vertices><triangles>\n'),
    ...lines(indices, (a, b, c) => `     <triangle v1="${a}" v2="${b}" v3="${c}"/>\n`),
    Buffer.from('</triangles></mesh></object></resources><build><item objectid="1"/></build></model>'),
  ]);
  const root = `<Relationship Target="/3D/3dmodel.model" Id="root" Type="${schemas}/2013/01/3dmodel"/>`;
  const files = { '_rels/.rels': Buffer.from(`<Relationships>${root}</Relationships>`), '3D/3dmodel.model': model };
  return zipSync(files, { level: 3 });
}

function writeStl({ positions, indices }) {
  const count = indices.length / 3;
  const view = new DataView(new ArrayBuffer(84 + count * 50));
  view.setUint32(80, count, true);
  for (let facet = 0; facet < count; facet++) {
    for (let corner = 0; corner < 3; corner++) {
      const [from, to] = [indices[facet * 3 + corner] * 3, 96 + facet * 50 + corner * 12];
      for (let axis = 0; axis < 3; axis++) view.setFloat32(to + axis * 4, positions[from + axis], true);
    }
  }
  return new Uint8Array(view.buffer);
}

const RAISED = { RASTERD_TIMEOUT_MS: 120_000, RASTERD_MAX_BODY_BYTES: LARGEST_BODY, RASTERD_MAX_TRIANGLES: 1e8 };

const measure = (body) =>
  withService({ ...RAISED, sampleMs: 5 }, async ({ url, peak }) => {
    const time = async () => (await render(`${url}/v1/model`, body)).ms;
    const first = await time();
    const peakOfFirst = peak();
    const later = [];
    for (let round = 0; round < Number(options.rounds); round++) later.push(await time());
    return [first, median(later) ?? '-', peakOfFirst, peak()];
  }).catch((error) => [error.message]);

const row = table(
  'Format',
  'Triangles',
  'File, MB',
  'First, ms',
  'Later, ms',
  'Peak after first, MB',
  'Peak after all, MB',
);
for (const format of options.only.split(',')) {
  const { triangles, write, most = Infinity } = FORMATS[format];
  for (const scale of options.scales.split(',')) {
    const wanted = Math.min(triangles * scale, most);
    const body = wanted * BYTES_PER_TRIANGLE < freemem() && write(torus(wanted));
    const figures = body ? [body.length / 1e6, ...(await measure(body))] : ['too large for this machine'];
    row(format.toUpperCase(), wanted.toLocaleString('en'), ...figures);
  }
}
