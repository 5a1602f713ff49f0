// The short cuts for large files must give what the careful readers give.
import { expect, it } from 'vitest';
import { createContext } from '../../../src/base/context.js';
import { smoothCorners } from '../../../src/geometry/3d/corner-normals.js';
import { gather } from '../../../src/geometry/3d/corners.js';
import { FLAT_GROUP } from '../../../src/geometry/3d/fans.js';
import { readObj } from '../../../src/inputs/model/obj/read-obj.js';
import { smoothNormals } from '../../../src/inputs/model/polygons/smooth-normals.js';
import { readModel } from '../../../src/inputs/model/read-model.js';
import { readStl } from '../../../src/inputs/model/stl/read-stl.js';
import { largestDifference, randomFrom, refusal } from '../../support.js';
import { modelXml, package3mf } from './3mf-fixtures.js';
import { bitmap, run } from './polygon-fixtures.js';

const { real, whole, pick, list } = randomFrom(5);
const number = () => pick([real(-9, 9).toFixed(whole(0, 20)), real(-9, 9).toFixed(4), real(-9, 9).toExponential(3)]);
const meshesOf = ({ instances }) => JSON.stringify(instances.map(({ mesh }) => mesh));

it('reads an OBJ file with spaces as it does with tabs', async () => {
  const corner = (count) =>
    pick(['#', '#/#', '#//#', '#/#/#', '#/#/#', '#/#/#', '-#']).replace(/#/g, () => whole(1, count));
  const block = (_, i) =>
    `v ${list(3, number).join(' ')}\nvt ${number()} ${number()}\r\nvn  ${list(3, number).join(' ')} \n` +
    `f ${list(whole(2, 5), () => corner(i + 1)).join(' ')}${pick(['', ' ', ' # note', '\nusemtl a', '\nl 1 1'])}\n`;
  const text = `mtllib m\n${list(2000, block).join('')}`;
  const files = { m: 'newmtl a\nmap_Kd t', t: bitmap([0, 0, 0, 255]) };
  const [plain, careful] = await Promise.all(
    [text, text.replaceAll(' ', '\t')].map((body) => run(readObj, body, files)),
  );
  expect(meshesOf(plain)).toBe(meshesOf(careful));
});

it('reads the numbers of an STL file as JavaScript does, however its facets are spelt', async () => {
  const tiny = () => (real(-9, 9) * 10 ** whole(-30, 1)).toExponential(whole(0, 19));
  const numbers = list(900, () => list(9, () => pick([number(), tiny(), `+${whole(0, 9)}`, tiny().toUpperCase()])));
  const facetOf = (corners) => {
    const vertices = [0, 3, 6].map((at) => `\tvertex ${corners.slice(at, at + 3).join(pick([' ', '  ']))}\r\n`);
    const loop = pick(['outer loop', 'outer loop', 'OUTER LOOP', 'outer  loop # note']);
    return `facet normal 0 -1.0E+00 ${pick(['0', '0', '0', 'nan'])}\n${' '.repeat(whole(0, 40))}${loop}\n${vertices.join('')}endloop endfacet\n`;
  };
  const text = `solid a\n${numbers.map(facetOf).join('')}`;
  const { instances } = await run(readStl, `${text}endsolid a`);
  expect(instances[0].mesh.positions.join()).toBe(Float32Array.from(numbers.flat(), Number).join());
  expect((await refusal(run(readStl, `${text}facet normal 0 0 0\nouter loop\nvertex 1e 0 0`))).detail).toContain(
    'line 5404',
  );
});

it('reads a 3MF mesh in double quotes as it does in single ones, and counts its lines', async () => {
  const element = (name, keys, value) =>
    `<${name} ${keys.map((key) => `${key}="${value()}"`).join(' ')}${pick(['/>', ' />', `></${name}>`])}\n`;
  const vertices = list(5000, () => element('vertex', ['x', 'y', 'z'], number));
  const triangles = list(5000, () => element('triangle', ['v1', 'v2', 'v3'], () => whole(0, 4999)));
  const fileWith = (more) => {
    const mesh = `<vertices>${vertices.join('')}<!-- ${vertices[0]} --></vertices><triangles>${triangles.join('')}${more}</triangles>`;
    return modelXml(`<object id="1"><mesh>${mesh}</mesh></object>`);
  };
  const read = (xml) => readModel(package3mf(xml), createContext());
  expect(meshesOf(await read(fileWith('')))).toBe(meshesOf(await read(fileWith('').replaceAll('"', "'"))));
  expect((await refusal(read(fileWith('<triangle v1="0" v2="1" v3="5000"/>')))).detail).toContain('vertex "5000"');
  expect((await refusal(read(fileWith('<<')))).detail).toContain('line 10004');
});

it.each(['smooth', 'creased', 'in groups'])('finds the normals of a large sheet that is %s', (kind) => {
  const side = 30;
  const height = (x, y) => Math.sin(x / 5) + Math.cos(y / 7) + (kind === 'creased' ? Math.abs(x - 12) : 0);
  const positions = Float32Array.from(
    list(side * side, (_, i) => [i % side, Math.floor(i / side)]).flatMap(([x, y]) => [x, y, height(x, y)]),
  );
  const cells = list(side * (side - 1), (_, i) => i).filter((i) => i % side < side - 1);
  const vertices = Uint32Array.from(cells.flatMap((i) => [i, i + 1, i + side, i + 1, i + side + 1, i + side]));
  const groups =
    kind === 'in groups' ? new Uint32Array(cells.length * 2).map((_, i) => [1, 2, FLAT_GROUP, 0][i >> 9]) : undefined;
  const [quick, careful] = [smoothNormals(positions, vertices, groups), smoothCorners(positions, vertices, 40, groups)];
  expect(
    largestDifference(gather(quick.normals, 3, quick.indices), gather(careful.normals, 3, careful.indices)),
  ).toBeLessThan(1e-5);
  expect(gather(quick.sources, 1, quick.indices)).toEqual(vertices);
  expect(quick.sources.length).toBe(careful.sources.length);
});
