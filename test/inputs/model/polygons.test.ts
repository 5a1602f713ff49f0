import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RequestError } from '../../../src/base/errors.js';
import { Warnings } from '../../../src/base/warnings.js';
import { Scanner } from '../../../src/inputs/model/common/scanner.js';
import { isObj, readObj } from '../../../src/inputs/model/obj/read-obj.js';
import { isOff, readOff } from '../../../src/inputs/model/off/read-off.js';
import { isPly, readPly } from '../../../src/inputs/model/ply/read-ply.js';
import { isStl, readStl } from '../../../src/inputs/model/stl/read-stl.js';
import {
  asciiStl,
  binaryOff,
  binaryStl,
  bitmap,
  CUBE_QUADS,
  CUBE_VERTICES,
  cubeCorners,
  cubeObj,
  cubeOff,
  cubePly,
  ply,
  RESAVED,
  refusal,
  run,
  SURVEY_OFFSET,
  worldCorners,
  xyz,
} from './polygon-fixtures.js';

const FUZZ_RUNS = Number(process.env.FUZZ_RUNS ?? 200);
const DETECTORS = { ply: isPly, off: isOff, stl: isStl, obj: isObj };
const formatOf = (body) => Object.keys(DETECTORS).find((format) => DETECTORS[format](Buffer.from(body)));

describe.each([
  ['stl', readStl, asciiStl],
  ['obj', readObj, cubeObj],
  ['ply', readPly, (offset?) => cubePly('ascii', offset).toString()],
  ['off', readOff, cubeOff],
])('%s as text', (format, reader, cube) => {
  it.each(Object.keys(RESAVED))('is the same with %s', async (way) => {
    const body = RESAVED[way](cube());
    expect(formatOf(body)).toBe(format);
    const model = await run(reader, body);
    expect(worldCorners(model)).toEqual(cubeCorners());
    expect(model.warnings).toEqual([]);
  });

  it('keeps the precision of survey coordinates', async () => {
    const model = await run(reader, cube(SURVEY_OFFSET));
    expect(worldCorners(model)).toEqual(cubeCorners(SURVEY_OFFSET));
    expect(Math.max(...model.mesh.positions.map(Math.abs))).toBe(1);
  });

  it('reads decimal commas, and says so', async () => {
    const model = await run(reader, cube([0.5, 0, 0]).replaceAll('.5', ',5'));
    expect(worldCorners(model)).toEqual(cubeCorners([0.5, 0, 0]));
    expect(model.warnings).toEqual([{ code: 'decimal_comma', message: expect.stringMatching(/"0,5" on line \d+/) }]);
  });

  it('names the full count when it is over the limit', async () => {
    await expect(run(reader, cube(), {}, { triangles: 7 })).rejects.toMatchObject(
      refusal('limit_exceeded', /^12 triangles/),
    );
  });
});

describe('detection', () => {
  it.each([
    '',
    'Solid advice is hard to find.\n',
    'solid ground lies to the north, and the road is good.\nv 2 of this guide says more.\n',
    'Off we go, 3 by 3.\n',
    'plywood\n',
    '1 2 3\n4 5 6\n7 8 9\n',
    JSON.stringify({ objects: Array(40).fill({ type: 'box' }) }, null, 2),
    Buffer.from('Plain prose, saved in a wide encoding. '.repeat(9), 'utf16le'),
    Buffer.alloc(1000),
  ])('claims no other text, case %#', (body) => {
    expect(formatOf(body)).toBeUndefined();
  });

  it('claims no random bytes', () => {
    const next = generator(1);
    for (let i = 0; i < FUZZ_RUNS; i++) {
      expect(formatOf(Uint8Array.from({ length: 84 + next(600) }, () => next(256)))).toBeUndefined();
    }
  });
});

describe('the number scanner', () => {
  const scan = (text) => new Scanner(Buffer.from(text), 'The file', new Warnings()).number();

  it('agrees with the language', () => {
    const agrees = (value) => {
      for (const text of [`${value}`, `${value.toExponential(6).toUpperCase()} `, `${value.toFixed(9)}\n`]) {
        expect(Math.abs(scan(text) - Number(text))).toBeLessThanOrEqual(Math.abs(Number(text)) * 1e-15);
      }
    };
    fc.assert(
      fc.property(
        fc.oneof(
          fc.double({ min: -1e300, max: 1e300, noNaN: true }),
          fc.float({ noNaN: true, noDefaultInfinity: true }),
        ),
        agrees,
      ),
      { seed: 1, numRuns: FUZZ_RUNS },
    );
    expect(['.5', '+5.', '1.5D+02', '1e+003'].map(scan)).toEqual([0.5, 5, 150, 1000]);
  });

  it.each(['-', '.', '1e', '1e+ 2', '1.2.3', '1,234.5', '1,', '0x10', '5mm', '1-2'])('refuses %j', (text) => {
    expect(() => scan(text)).toThrow(/expected a number/);
  });
});

/** Whole numbers below a bound, the same on every run. */
function generator(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

const WORDS = ['0', '-1', '3', '255', '4294967295', '1e39', '-3e38', '1e-44', 'nan', '1,5', '', '\n', '\\\n', '/', '#'];

function mutate(body, next) {
  let text = Buffer.from(body).toString('latin1');
  for (let edits = 1 + next(3); edits > 0; edits--) {
    const [at, from] = [next(text.length), next(text.length)];
    const [before, after] = [text.slice(0, at), text.slice(at)];
    text = [
      before,
      before + String.fromCharCode(next(256)) + after.slice(1),
      before + String.fromCharCode(next(256)) + after.slice(1),
      before + after.slice(next(20)),
      before + text.slice(from, from + next(40)) + after,
      before + after.replace(/[\d.]+/, WORDS[next(WORDS.length)]),
      before + after.replace(/[\d.]+/, WORDS[next(WORDS.length)]),
    ][next(7)];
  }
  return Buffer.from(text, 'latin1');
}

const RICH_OBJ = `mtllib m\nusemtl a\ns 1\n${cubeObj()}v 2 2 0 1 0 0\nvt 0.5 1\nvn 0 0 1\nusemtl b\ns off
f 1/1/1 2/1/1 -1/1/1 3/1/1 4/-1/-1\nl 1/1 2 3\np 4 5\nusemtl a\nf 1/1 2/1 3/1\n`;
const MTL = 'newmtl a\nKd 1 0 0\nNs 9\nd 0.5\nmap_Kd -s 2 2 -o 1 t\nmap_d t\nnewmtl b\nKe 1\nPr 0.5\nnorm -bm 2 t\n';
const richPly = (encoding, withFaces = true) =>
  ply(
    encoding,
    {
      vertex: [
        [...xyz(), 'float nx', 'float ny', 'float nz', 'uchar red', 'uchar green', 'uchar blue'],
        CUBE_VERTICES.map((vertex) => [...vertex, ...vertex, ...vertex]),
      ],
      ...(withFaces && {
        face: [
          ['list uchar int vertex_indices', 'list uchar float texcoord', 'int texnumber'],
          CUBE_QUADS.map((quad, i) => [quad, [...quad, ...quad], i % 2]),
        ],
        edge: [['int vertex1', 'int vertex2', 'float r', 'float g', 'float b'], [[0, 1, 1, 0, 0]]],
      }),
    },
    'comment TextureFile t\n',
  );

it.each([
  ['ASCII STL', readStl, asciiStl()],
  ['binary STL', readStl, binaryStl({ attribute: (facet) => 0x8000 + facet })],
  ['OBJ', readObj, RICH_OBJ],
  ['ASCII PLY', readPly, richPly('ascii')],
  ['binary PLY', readPly, richPly('binary_big_endian')],
  ['a PLY cloud', readPly, richPly('binary_little_endian', false)],
  ['OFF', readOff, cubeOff(SURVEY_OFFSET).replace(/\n$/, ' 1 0 0\n')],
  ['binary OFF', readOff, binaryOff(true, [1, 0, 0])],
])('every mutation of %s ends in a sound model or a refusal', async (_, reader, body) => {
  const next = generator(7);
  const image = bitmap([128, 128, 255, 99]);
  await run(reader, body, { m: MTL, t: image });
  for (let i = 0; i < FUZZ_RUNS; i++) {
    const mutant = mutate(body, next);
    formatOf(mutant);
    try {
      const { instances } = await run(reader, mutant, { m: mutate(MTL, next), t: image });
      // Clear glass has an infinite distance of attenuation, which none of these formats can set.
      const placements = instances.map(({ material: { attenuationDistance, ...rest }, worldFromMesh }) => [
        rest,
        worldFromMesh,
      ]);
      expect(JSON.stringify(placements), 'a non-finite number').not.toContain('null');
    } catch (error) {
      if (!(error instanceof RequestError))
        throw new Error(JSON.stringify(mutant.toString('latin1')), { cause: error });
    }
  }
});

const plyHead = (elements) => `ply\nformat ascii 1.0\n${elements}end_header\n`;
const XY = 'property float x\nproperty float y\n';
// What follows the counts is damaged, so only a check that comes first can name the limit.
const JUNK = 'x '.repeat(99);

it.each([
  ['PLY vertices', readPly, plyHead(`element vertex 9\n${XY}element face 1\nproperty list uchar int v\n`) + JUNK],
  [
    'PLY edges',
    readPly,
    `${plyHead(`element vertex 1\n${XY}element edge 3\nproperty int v1\nproperty int v2\n`)}0 0\n${JUNK}`,
  ],
  ['OFF vertices', readOff, `OFF\n9 1 0\n${JUNK}`],
  ['OFF points', readOff, `OFF\n3 0 0\n${JUNK}`],
  ['OBJ vertices', readObj, `${'v 0 0 0\n'.repeat(9)}v ${JUNK}`],
])('refuses too many %s before reading on', async (_, reader, body) => {
  await expect(run(reader, body, {}, { triangles: 2 })).rejects.toMatchObject(
    refusal('limit_exceeded', /^3 triangles/),
  );
});
