import { expect, it } from 'vitest';
import { RequestError } from '../../../src/base/errors.js';
import { inspectModel } from '../../../src/inputs/model/inspect.js';
import {
  COLORS,
  group,
  lattice,
  layers,
  MATERIALS,
  modelXml,
  moved,
  package3mf,
  TEXTURE,
  tetrahedron,
} from './3mf-fixtures.js';
import { multipart, png, read, TRIANGLE_STL, zip } from './upload-fixtures.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 200);
const VALUES = [
  '',
  '0',
  '1',
  '2',
  '3',
  '4',
  '10',
  '11',
  '13',
  '14',
  '-1',
  '1.5',
  '3e38',
  '1e308',
  'NaN',
  '4294967296',
  '__proto__',
  '14 14',
  '13 13 11',
  '&',
];

const FACES = ['p1="1"', 'pid="11" p1="0" p2="1"', 'pid="13" p1="0" p2="1" p3="2"', 'pid="14" p1="0" p2="1" p3="2"'];
const XML = modelXml(
  [
    MATERIALS + COLORS + TEXTURE + layers('10 11 13', ['0 0 0', '0 0 1', '0 0 2'], 'mix multiply'),
    '<m:compositematerials id="4" matid="10" matindices="0 1"><m:composite values="1 1"/></m:compositematerials>',
    tetrahedron(1, { attributes: 'pid="10" pindex="0"', faces: FACES }),
    lattice(2, 'pid="4" pindex="0" ballmode="all" ballradius="2"', '<b:beams><b:beam v1="0" v2="1" r1="2"/></b:beams>'),
    group(3, `objectid="1" ${moved(9)}`, 'objectid="2"', 'objectid="1" p:path="/3D/other.model"'),
  ].join('\n'),
  ['objectid="1"', `objectid="3" ${moved(30)}`],
  'unit="inch" requiredextensions="b"',
);
const PARTS = { '3D/Textures/a.png': await png([1, 2, 3, 4]), '3D/other.model': modelXml(tetrahedron(1), []) };

/** Whole numbers below a bound, the same for the same seed. */
function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

function mutateBytes(original, random) {
  const bytes = Buffer.from(original);
  for (let edits = 1 + random(3); edits > 0; edits--) {
    const at = random(bytes.length);
    bytes.fill([0, 255, random(256)][random(3)], at, Math.min(bytes.length, at + 1 + random(4)));
  }
  return random(8) ? bytes : bytes.subarray(0, random(bytes.length));
}

function mutateXml(original, random) {
  const edits = [
    [/(?<==")[^"]*(?=")/g, () => VALUES[random(VALUES.length)]],
    [/(?<=[" ])\d+(?=[" ])/g, () => VALUES[random(VALUES.length)]],
    [/ \w+="[^"]*"/g, () => ''],
    [/<[^<>]*\/>/g, (tag) => tag.repeat(random(3))],
  ];
  let xml = original;
  for (let count = 1 + random(4); count > 0; count--) {
    const [pattern, edit] = edits[random(edits.length)];
    let left = random(xml.match(pattern).length);
    xml = xml.replace(pattern, (text) => (left-- === 0 ? edit(text) : text));
  }
  return xml;
}

function isSound({ mesh: { positions, indices = [], uvs, colors }, material, worldFromMesh }) {
  const count = positions.length / 3;
  return (
    [positions, uvs ?? [], material.color, worldFromMesh].every((values) => values.every(Number.isFinite)) &&
    indices.every((index) => index < count) &&
    (!uvs || uvs.length === count * 2) &&
    (!colors || colors.length === count * 4)
  );
}

const STL = { 'a/b.stl': TRIANGLE_STL, 'c.txt': 'Hello' };
const FORM = multipart([
  ['a', 'a.stl', TRIANGLE_STL],
  ['b', undefined, 'Hello'],
]);

it('starts from a model with no faults', async () => {
  expect((await read(package3mf(XML, PARTS))).warnings).toEqual([]);
});

it.each([
  ['3MF archives', (random) => mutateBytes(package3mf(XML, PARTS), random)],
  ['3MF markup', (random) => package3mf(mutateXml(XML, random), PARTS)],
  ['the bytes of 3MF markup', (random) => package3mf(mutateBytes(XML, random), PARTS)],
  ['zip64 bundles', (random) => mutateBytes(zip(STL, { zip64: true, streamed: true }), random)],
  ['multipart bodies', (random) => mutateBytes(FORM, random)],
])(
  'ends in a sound model or a refusal for mutated %s',
  async (_, mutant) => {
    for (let seed = 0; seed < RUNS; seed++) {
      const outcome = await read(mutant(randomFrom(seed))).catch((error) => error);
      if (outcome instanceof RequestError) continue;
      if (outcome instanceof Error) throw new Error(`Seed ${seed}`, { cause: outcome });
      expect(outcome.instances.every(isSound), `seed ${seed}`).toBe(true);
      const { surfaceArea, volume, genus } = inspectModel(outcome);
      expect(Number.isFinite(surfaceArea + volume) && Number.isInteger(genus ?? 0), `seed ${seed}`).toBe(true);
    }
  },
  60_000 + RUNS * 20,
);
