// Times large generated model files from request to PNG.
//   node bench/models.mjs [SERVICE_URL] [--only 3mf,obj,stl] [--scales 0.1,1,10] [--rounds 3]
// With no URL, each file gets a service of its own with the limits raised, whose peak memory is read (on Linux).
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { createServer } from 'node:net';
import { freemem } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { zipSync } from 'fflate';

const LARGEST_BODY = 2 ** 31 - 1;
const LARGEST_STL = Math.floor((LARGEST_BODY - 84) / 50 / 1e7) * 1e7;
const FORMATS = {
  '3mf': { triangles: 225_000, write: write3mf },
  obj: { triangles: 1e6, write: writeObj },
  stl: { triangles: 5e6, write: writeStl, most: LARGEST_STL },
};
/** A generous guess at what the client and the service need together. */
const BYTES_PER_TRIANGLE = 300;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: Object.keys(FORMATS).join() },
    scales: { type: 'string', default: '0.1,1,10' },
    rounds: { type: 'string', default: '3' },
  },
});
const given = positionals[0] && new URL(positionals[0]);
if (given && !['127.0.0.1', 'localhost', '[::1]'].includes(given.hostname)) {
  console.error('The service must be on loopback.');
  process.exit(2);
}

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

/** Milliseconds until the last byte of the picture. */
async function timedPost(url, body) {
  const start = performance.now();
  const [response] = await once(request(new URL('/v1/model', url), { method: 'POST' }).end(body), 'response');
  const answer = Buffer.concat(await response.toArray());
  if (response.statusCode !== 200) throw new Error(`The service answered ${response.statusCode}: ${answer}`);
  return performance.now() - start;
}

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

async function startService() {
  const port = await freePort();
  const env = {
    ...process.env,
    HOST: '127.0.0.1',
    PORT: port,
    LOG_LEVEL: 'silent',
    RASTERD_WORKERS: 1,
    RASTERD_TIMEOUT_MS: 120_000,
    RASTERD_MAX_BODY_BYTES: LARGEST_BODY,
    RASTERD_MAX_TRIANGLES: 1e8,
  };
  const cli = fileURLToPath(new URL('../dist/src/cli.js', import.meta.url));
  const child = spawn(process.execPath, [cli, 'serve'], { env, stdio: ['ignore', 'ignore', 'inherit'] });
  const url = `http://127.0.0.1:${port}`;
  for (let tries = 0; tries < 200 && child.exitCode === null; tries++) {
    if ((await fetch(`${url}/readyz`).catch(() => undefined))?.ok) return { url, child };
    await sleep(50);
  }
  child.kill();
  throw new Error('The service did not start. Has it been built?');
}

function peakMegabytes(child) {
  const path = `/proc/${child?.pid}/status`;
  return existsSync(path) ? (/VmHWM:\s*(\d+)/.exec(readFileSync(path, 'utf8'))[1] * 1024e-6).toFixed(0) : '-';
}

async function measure(body) {
  const { url, child } = given ? { url: given } : await startService();
  try {
    const first = await timedPost(url, body);
    const peakOfFirst = peakMegabytes(child);
    const later = [];
    for (let round = 0; round < Number(options.rounds); round++) later.push(await timedPost(url, body));
    const median = later.sort((a, b) => a - b)[later.length >> 1];
    return [first.toFixed(0), median?.toFixed(0) ?? '-', peakOfFirst, peakMegabytes(child)];
  } catch (error) {
    process.exitCode = 1;
    return [error.message];
  } finally {
    if (child?.kill()) await once(child, 'exit');
  }
}

console.log('| Format | Triangles | File, MB | First, ms | Later, ms | Peak after first, MB | Peak after all, MB |');
console.log('|---|--:|--:|--:|--:|--:|--:|');
for (const format of options.only.split(',')) {
  const { triangles, write, most = Infinity } = FORMATS[format];
  for (const scale of options.scales.split(',')) {
    const wanted = Math.min(triangles * scale, most);
    const body = wanted * BYTES_PER_TRIANGLE < freemem() && write(torus(wanted));
    const figures = body ? [(body.length / 1e6).toFixed(1), ...(await measure(body))] : ['too large for this machine'];
    console.log(`| ${format.toUpperCase()} | ${wanted.toLocaleString('en')} | ${figures.join(' | ')} |`);
  }
}
