// Times heavy inputs at two sizes, one ten times the other, and a small chart. The figures are the process's CPU time,
// the least of several runs. Usage: node --expose-gc bench/scaling.mjs [pattern] [another clone, built, to compare with]
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const [pattern = '', other] = process.argv.slice(2);
const builds = [new URL('../dist/index.js', import.meta.url)];
if (other) builds.push(pathToFileURL(resolve(other, 'dist/index.js')));
const libraries = await Promise.all(builds.map((url) => import(url)));

/** A rippled torus, as a grid of two triangles a cell. `trianglesAt` gives a cell's corners as indices of `pointAt`. */
function torus(triangles) {
  const side = Math.round(Math.sqrt(triangles / 2));
  const pointAt = (index) => {
    const [u, v] = [Math.floor(index / side), index % side].map((step) => (step / side) * 2 * Math.PI);
    const tube = 12 + Math.sin(u * 9) * Math.cos(v * 5);
    const ring = 30 + tube * Math.cos(v);
    return [ring * Math.cos(u), tube * Math.sin(v), ring * Math.sin(u)];
  };
  const trianglesAt = (index) => {
    const [i, j] = [Math.floor(index / side), index % side];
    const corner = (across, along) => ((i + across) % side) * side + ((j + along) % side);
    return [
      [corner(0, 0), corner(0, 1), corner(1, 1)],
      [corner(0, 0), corner(1, 1), corner(1, 0)],
    ];
  };
  const rowsOf = (write) =>
    Array.from({ length: side }, (_, i) =>
      Buffer.from(Array.from({ length: side }, (_, j) => write(i * side + j)).join('')),
    );
  return { pointAt, trianglesAt, rowsOf, count: side * side };
}

function obj(triangles) {
  const { pointAt, trianglesAt, rowsOf } = torus(triangles);
  const vertex = (index) =>
    `v ${pointAt(index)
      .map((value) => Math.round(value * 1e6) / 1e6)
      .join(' ')}\n`;
  const faces = (index) =>
    trianglesAt(index)
      .map(([a, b, c]) => `f ${a + 1} ${b + 1} ${c + 1}\n`)
      .join('');
  return Buffer.concat([...rowsOf(vertex), ...rowsOf(faces)]);
}

function asciiStl(triangles) {
  const { pointAt, trianglesAt, rowsOf, count } = torus(triangles);
  const vertices = Array.from(
    { length: count },
    (_, index) =>
      `      vertex ${pointAt(index)
        .map((value) => value.toExponential(6))
        .join(' ')}\n`,
  );
  const facet = ([a, b, c]) =>
    `  facet normal 0.000000e+00 0.000000e+00 1.000000e+00\n    outer loop\n${vertices[a]}${vertices[b]}${vertices[c]}    endloop\n  endfacet\n`;
  const facets = rowsOf((index) => trianglesAt(index).map(facet).join(''));
  return Buffer.concat([Buffer.from('solid torus\n'), ...facets, Buffer.from('endsolid torus\n')]);
}

function turbulence(pixels) {
  const side = Math.round(Math.sqrt(pixels));
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${side}" height="${side}">
    <filter id="noise" x="0" y="0" width="1" height="1"><feTurbulence baseFrequency="0.02" numOctaves="4"/></filter>
    <rect width="100%" height="100%" filter="url(#noise)"/></svg>`;
}

const model = (library, bytes) => library.renderModel(bytes, {}, { limits: { bodyBytes: 2 ** 30 } });
/** As JPEG, since deflating noise takes longer than making it. */
const svg = (library, text) => library.renderSvg(text, { format: 'jpeg', background: 'white' });
const chart = (library, text) => library.renderChart(text);
const barChart = () => readFileSync(new URL('../examples/chart-bars.json', import.meta.url));

const WORKLOADS = [
  { name: 'bar chart', make: barChart, draw: chart, sizes: [1], runs: 200 },
  { name: 'ASCII STL', make: asciiStl, draw: model, sizes: [1e5, 1e6], unit: 'triangles', runs: 5 },
  { name: 'OBJ', make: obj, draw: model, sizes: [1e6, 1e7], unit: 'triangles', runs: 3 },
  { name: 'turbulence', make: turbulence, draw: svg, sizes: [4e5, 4e6], unit: 'pixels', runs: 5 },
];

/** For each library. They take turns, so that both meet the same machine. */
async function leastTimes({ draw, runs }, input) {
  const least = libraries.map(() => Infinity);
  for (let run = 0; run < runs; run++)
    for (const [i, library] of libraries.entries()) {
      if (input.length > 1e6) globalThis.gc?.();
      const start = process.cpuUsage();
      await draw(library, input);
      const { user, system } = process.cpuUsage(start);
      least[i] = Math.min(least[i], (user + system) / 1000);
    }
  return least;
}

for (const workload of WORKLOADS.filter(({ name }) => name.includes(pattern))) {
  let smaller;
  for (const size of workload.sizes) {
    const [ours, theirs] = await leastTimes(workload, workload.make(size));
    const figures = [
      `${ours.toFixed(1)} ms`,
      smaller && `${(ours / smaller).toFixed(1)} times the smaller`,
      theirs && `${(theirs / ours).toFixed(2)} times as fast as the other build's ${theirs.toFixed(1)} ms`,
    ];
    const title = workload.unit ? `${workload.name}, ${size.toLocaleString('en')} ${workload.unit}` : workload.name;
    console.log(`${title}: ${figures.filter(Boolean).join(', ')}`);
    smaller = ours;
  }
}
