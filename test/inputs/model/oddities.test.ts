import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { createContext } from '../../../src/base/context.js';
import { renderModel } from '../../../src/index.js';
import { readModel } from '../../../src/inputs/model/read-model.js';
import { modelXml, package3mf, tetrahedron } from './3mf-fixtures.js';
import { differingBytes, extentOf, picture } from './picture-fixtures.js';
import { asciiStl, binaryStl, cubeObj, cubeOff, cubePly, RESAVED, SURVEY_OFFSET } from './polygon-fixtures.js';
import { multipart, zip } from './upload-fixtures.js';

const [STL, OBJ, OFF, PLY] = [asciiStl(), cubeObj(), cubeOff(), cubePly('ascii').toString()];
const THREE_MF = modelXml(tetrahedron(1));

const resaved = (text) => Object.fromEntries(Object.entries(RESAVED).map(([name, save]) => [name, save(text)]));

/** Reverses the corners of every `step`th face that `pattern` finds. */
function rewound(text, pattern, separator, step) {
  let face = 0;
  return text.replace(pattern, (list) => (face++ % step ? list : list.split(separator).reverse().join(separator)));
}

const windings = (text, pattern, separator = ' ') => ({
  'inside-out winding': rewound(text, pattern, separator, 1),
  'mixed winding': rewound(text, pattern, separator, 2),
});

const withNormal = (normal) => `vn ${normal}\n${OBJ.replace(/(?<=^f.*)\d+/gm, '$&//1')}`;

const FORMATS = {
  STL: {
    clean: STL,
    ...resaved(STL),
    ...windings(STL, /vertex.*\nvertex.*\nvertex.*/g, '\n'),
    'binary facets': binaryStl(),
    'a binary header that starts with "solid"': binaryStl({ header: 'solid cube' }),
    'trailing bytes': Buffer.concat([binaryStl({ header: 'solid' }), Buffer.from('\0\0signed\n')]),
    'wrong normals': STL.replaceAll('normal 0 0 0', 'normal 1 0 0'),
    'a name that is not ASCII': STL.replaceAll('cube', 'Würfel 立方体'),
    'no endsolid': STL.replace('endsolid cube\n', ''),
    'survey coordinates': asciiStl(SURVEY_OFFSET),
    'a zip round it': zip({ 'Teile/WÜRFEL.STL': STL }),
    'a form round it': multipart([['file', 'cube.stl', binaryStl()]]),
    'gzip round it': gzipSync(STL),
  },
  OBJ: {
    clean: OBJ,
    ...resaved(OBJ),
    ...windings(OBJ, /(?<=^f ).*/gm),
    'zero normals': withNormal('0 0 0'),
    'wrong normals': withNormal('0 0 1'),
    'a name that is not ASCII': `o Würfel\n${OBJ}`,
    'survey coordinates': cubeObj(SURVEY_OFFSET),
  },
  PLY: {
    clean: PLY,
    ...resaved(PLY),
    ...windings(PLY, /(?<=^4 ).*/gm),
    'big-endian numbers': cubePly('binary_big_endian'),
    'survey coordinates': cubePly('binary_little_endian', SURVEY_OFFSET),
  },
  OFF: {
    clean: OFF,
    ...resaved(OFF),
    capitals: OFF.toLowerCase(),
    ...windings(OFF, /(?<=^4 ).*/gm),
    'survey coordinates': cubeOff(SURVEY_OFFSET),
  },
  '3MF': {
    clean: package3mf(THREE_MF),
    'UTF-16': package3mf(Buffer.from(`\ufeff${THREE_MF}`, 'utf16le')),
    'survey coordinates': package3mf(modelXml(tetrahedron(1, { x: SURVEY_OFFSET[0] }))),
  },
};

describe.each(Object.entries(FORMATS))('%s gives the picture of a clean file', (_, { clean, ...oddities }) => {
  it.each(Object.keys(oddities))('with %s', async (name) => {
    const [expected, found] = [await picture(clean), await picture(oddities[name])];
    expect(oddities[name]).not.toEqual(clean);
    expect(extentOf(expected)).toBeGreaterThan(76);
    expect([differingBytes(found, expected), found.warnings]).toEqual([0, []]);
  });
});

describe('the memory of a binary STL file', () => {
  /** More facets than are read in one run, with colours that begin late. */
  function longStl() {
    const cubes = Array.from({ length: 50 }, (_, x) =>
      binaryStl({ header: 'COLOR=abcd', offset: [x, 0, 0], attribute: (facet) => (x < 30 ? 0x8000 : facet) }),
    );
    const bytes = Buffer.concat(cubes.map((cube, i) => cube.subarray(i ? 84 : 0)));
    bytes.writeUInt32LE(600, 80);
    return bytes;
  }

  it("is left as it is for the library's caller", async () => {
    const file = longStl();
    await renderModel(file, { width: 16 });
    expect(file.equals(longStl())).toBe(true);
  });

  it.each([0, 1, 2, 3])('holds the same mesh when it is given up, at offset %d', async (offset) => {
    const body = Uint8Array.from([...Array(offset).fill(0), ...longStl()]).subarray(offset);
    const [expected] = (await readModel(longStl(), createContext())).instances;
    const [found] = (await readModel(body, createContext(), { mayOverwrite: true })).instances;
    expect(found).toEqual(expected);
    expect(found.mesh.positions.buffer).toBe(body.buffer);
    expect([...found.mesh.colors.subarray(300 * 12, 300 * 12 + 3)]).toEqual([97, 98, 99]);
  });
});
