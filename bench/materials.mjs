// Draws glTF samples here and with three.js in Chromium, under the same environment, camera and tone mapping.
//   node bench/materials.mjs FOLDER SHEET.png
// The folder holds one .hdr file, and models that are files or folders. The error is the mean, in levels of 255, over the
// pixels that either renderer drew.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { inspectModel, renderScene } from 'rasterd';
import sharp from 'sharp';
import { table } from './figures.mjs';
import { openThree } from './peers/three.mjs';

const [folder, sheet] = process.argv.slice(2);
const SIDE = 512;
const GREY = 128;
const background = `rgb(${GREY},${GREY},${GREY})`;
const uriOf = (bytes) => `data:application/octet-stream;base64,${Buffer.from(bytes).toString('base64')}`;
const pixelsOf = (png) => sharp(png).removeAlpha().raw().toBuffer();

function filesOf(name) {
  const path = join(folder, name);
  if (!statSync(path).isDirectory()) return { [name]: readFileSync(path) };
  return Object.fromEntries(readdirSync(path).map((own) => [own, readFileSync(join(path, own))]));
}

function errorOf(ours, theirs) {
  let [sum, count] = [0, 0];
  for (let at = 0; at < ours.length; at += 3) {
    if ([0, 1, 2].every((k) => ours[at + k] === GREY && theirs[at + k] === GREY)) continue;
    for (let k = 0; k < 3; k++) sum += Math.abs(ours[at + k] - theirs[at + k]);
    count += 3;
  }
  return sum / count;
}

const names = readdirSync(folder);
const environment = readFileSync(
  join(
    folder,
    names.find((name) => name.endsWith('.hdr')),
  ),
);
const three = await openThree();
const row = table('Sample', 'Error');
const pictures = [];
for (const name of names) {
  const files = filesOf(name);
  const main = Object.keys(files).find((own) => /\.gl(b|tf)$/.test(own));
  if (!main) continue;
  const upload = zipSync(files, { level: 0 });
  const { min, max } = (await inspectModel(upload)).bounds;
  const target = min.map((low, i) => (low + max[i]) / 2);
  const reach = Math.hypot(...max.map((high, i) => high - min[i]));
  const camera = { target, position: [0.35, 0.45, 1.6].map((step, i) => target[i] + step * reach), fov: 30 };
  const objects = [{ type: 'model', src: uriOf(upload) }];
  const ours = await renderScene({ width: SIDE, background, camera, objects, environment: uriOf(environment) });
  const served = Object.fromEntries(Object.entries(files).map(([own, bytes]) => [`/${own}`, bytes]));
  const theirs = await three.shoot(
    { ...served, '/environment.hdr': environment },
    { file: `/${main}`, background, ...camera },
  );
  row(name, errorOf(await pixelsOf(ours.bytes), await pixelsOf(theirs)));
  pictures.push(ours.bytes, theirs);
}
await three.close();
await sharp(pictures, { join: { across: 4 } }).toFile(sheet);
