// Whatever a file says about its look is drawn, or named in a warning.
import { describe, expect, it } from 'vitest';
import { createContext } from '../../../src/base/context.js';
import { Budget } from '../../../src/base/limits.js';
import { inspectModel } from '../../../src/inputs/model/inspect.js';
import { readObj } from '../../../src/inputs/model/obj/read-obj.js';
import { readOff } from '../../../src/inputs/model/off/read-off.js';
import { readPly } from '../../../src/inputs/model/ply/read-ply.js';
import { inspectModelFile } from '../../../src/inputs/model/read.js';
import { readModel } from '../../../src/inputs/model/read-model.js';
import { readStl } from '../../../src/inputs/model/stl/read-stl.js';
import { expectClose } from '../../support.js';
import { group, modelXml, package3mf, tetrahedron } from './3mf-fixtures.js';
import { picture } from './picture-fixtures.js';
import {
  asciiStl,
  atCorners,
  binaryStl,
  bitmap,
  cubeObj,
  cubeOff,
  cubePly,
  ply,
  run,
  xyz,
} from './polygon-fixtures.js';
import { zip } from './upload-fixtures.js';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
async function centreOf(file, view = 'front') {
  const { pixels, width, height } = await picture(file, { view, up: 'y' });
  return [...pixels.subarray(((height >> 1) * width + (width >> 1)) * 4)].slice(0, 4);
}

describe('OBJ', () => {
  const SQUARE = 'mtllib m\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\n';
  const IMAGES = { leaf: bitmap([0, 200, 0, 255], [9, 9, 9, 0]), blank: bitmap([0, 200, 0, 0]) };
  const withMtl = (lines, use = 'a') =>
    run(readObj, `${SQUARE}usemtl ${use}\nf 1/1 2/1 3/1\n`, { m: `newmtl a\n${lines}`, ...IMAGES });

  it('cuts out by the alpha of the colour map, unless that is blank', async () => {
    expect((await withMtl('map_Kd leaf')).material.alphaMode).toBe('mask');
    expect((await withMtl('map_Kd blank')).material.alphaMode).toBe('opaque');
  });

  it.each(Object.entries({ r: 0, g: 200, m: 255, l: 143 }))('takes opacity from -imfchan %s', async (letter, alpha) => {
    const { material } = await withMtl(`map_Kd leaf\nmap_d -imfchan ${letter} leaf`);
    expect(material.colorTexture.image.pixels[3]).toBe(alpha);
  });

  it('reads a coat and a sheen', async () => {
    const { material } = await withMtl('Pc 1\nPcr 0.25\nPs 0.5');
    expect(material).toMatchObject({ clearcoat: 1, clearcoatRoughness: 0.25, sheen: [0.5, 0.5, 0.5] });
  });

  it('multiplies a map by a grey colour too', async () => {
    expectClose((await withMtl('Kd .5 .5 .5\nmap_Kd leaf')).material.color, [0.214, 0.214, 0.214, 1], 1e-3);
  });

  it.each([
    ['map_Ks gone', 'map_Ks map "gone"'],
    ['refl -type sphere leaf', 'refl map'],
    ['map_Kd -mm 0.2 1 leaf', '-mm'],
    ['aniso 1', 'anisotropy'],
    ['Tf 1 0 0', 'transmission filter'],
  ])('names %s', async (line, words) => {
    expect((await withMtl(line)).warnings.map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
  });

  it("is silent about exporters' defaults, and passes over comments after names", async () => {
    const lines = 'Kd 1 0 0\nTf 1 1 1\naniso 0\nmap_Ka leaf\nmap_Kd -mm 0 1 leaf';
    expect(await withMtl(lines, 'a # paint')).toMatchObject({ codes: [], material: { color: [1, 0, 0, 1] } });
    expect(await withMtl('newmtl b # paint\nmap_Kd leaf # oak', 'b')).toMatchObject({ codes: [], materials: ['b'] });
    expect((await withMtl('newmtl b #1', 'b #2')).codes).toEqual(['missing_material']);
  });

  it('shows each side of a doubled face in its own material', async () => {
    const file = zip({
      'a.obj': `${SQUARE}v 0 0 0\nusemtl red\nf 1 2 3 4\nusemtl blue\nf 4 3 2 5\n`,
      m: 'newmtl red\nKd 1 0 0\nnewmtl blue\nKd 0 0 1',
    });
    const sides = [await centreOf(file), await centreOf(file, 'back')];
    expect(sides.map((color) => color.map((value) => Math.round(value / 255)))).toEqual([
      [1, 0, 0, 1],
      [0, 0, 1, 1],
    ]);
  });

  it("reads ZBrush's colours", async () => {
    const { mesh } = await run(readObj, 'v 0 0 0\nv 1 0 0\nv 0 1 0\n#MRGB ff010203ff040506\n#MRGB 00070809\nf 1 2 3\n');
    expect(atCorners(mesh, 'colors').flat()).toEqual([1, 2, 3, 255, 4, 5, 6, 255, 7, 8, 9, 255]);
  });
});

describe('counts', () => {
  const vertex = [
    xyz(),
    [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
    ],
  ];
  const declaring = (file, count) => Buffer.from(file.toString('latin1').replace(' 200', ` ${count}`), 'latin1');
  const faces = (encoding) =>
    ply(encoding, { vertex, face: [['list uchar int vertex_indices'], times(200, () => [[0, 1, 2]])] });
  const stl = (count) => {
    const file = Buffer.concat([binaryStl().subarray(0, 84), ...times(200, () => binaryStl().subarray(84, 134))]);
    file.writeUInt32LE(count, 80);
    return file;
  };
  it.each([
    ['text PLY', readPly, (count) => declaring(faces('ascii'), count)],
    ['binary PLY', readPly, (count) => declaring(faces('binary_big_endian'), count)],
    ['a cloud', readPly, (count) => declaring(ply('ascii', { vertex: [xyz(), times(200, (i) => [i, 0, 0])] }), count)],
    ['OFF', readOff, (count) => Buffer.from(`OFF\n3 ${count} 0\n0 0 0\n1 0 0\n0 1 0\n${'3 0 1 2\n'.repeat(200)}`)],
    ['binary STL', readStl, stl],
  ])('%s may be 1%% short, on a whole record', async (_, reader, make) => {
    const model = await run(reader, make(202));
    const { triangles, points } = inspectModel(model);
    expect([triangles + points, model.codes]).toEqual([200, ['missing_data']]);
    for (const file of [make(203), make(201).subarray(0, -3)])
      await expect(run(reader, file)).rejects.toThrow('truncated');
  });
});

it('leaves out the far strays of a cloud, but not a second cluster', async () => {
  const cloud = (strays) =>
    run(readPly, ply('ascii', { vertex: [xyz(), times(200, (i) => [i < strays ? 900 : i % 7, i % 5, 0])] }));
  const [few, many] = [await cloud(2), await cloud(20)];
  expect([few.mesh.positions.length, few.codes, many.mesh.positions.length, many.codes]).toEqual([
    594,
    ['outlying_points'],
    600,
    [],
  ]);
});

it('reads no-break spaces in a PLY header', async () => {
  const [header, data] = cubePly('binary_little_endian').toString('latin1').split('end_header');
  for (const space of ['\xa0', '\xc2\xa0']) {
    const file = Buffer.from(`${header.replaceAll(' ', space)}end_header${data}`, 'latin1');
    expect(inspectModel(await run(readPly, file)).volume).toBeCloseTo(1);
  }
});

it.each([
  ['OBJ', 'v 0 0 0\n v 1 0 0\nv 0 1 0 \nvn 0 0 1\nf 1//1 2//1 3/ \n'],
  ['OFF', 'OFF \n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n'],
  [
    'STL',
    'solid à\n  facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid',
  ],
  [
    'PLY',
    ply('ascii', {
      vertex: [
        xyz(),
        [
          [0, 0, 0],
          [1, 0, 0],
          [0, 1, 0],
        ],
      ],
    }).toString(),
  ],
])('tells and reads %s with no-break spaces as with plain ones', async (_, text) => {
  const read = async (file) => {
    const context = createContext();
    return [inspectModel(await readModel(file, context)), context.warnings.list()];
  };
  for (const encoding of ['utf8', 'latin1'])
    expect(await read(Buffer.from(text.replaceAll(' ', '\xa0'), encoding))).toEqual(await read(Buffer.from(text)));
});

it('reads no-break spaces in a material library', async () => {
  const colorWith = async (space) => {
    const sideFiles = { find: () => Buffer.from(`newmtl${space}a\nKd${space}1${space}0 0\n`) };
    const obj = Buffer.from(`mtllib${space}a.mtl\nusemtl${space}a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n`);
    return (await readModel(obj, createContext(), { sideFiles })).instances[0].material.color;
  };
  expect(await colorWith('\xa0')).toEqual(await colorWith(' '));
});

it('reserves memory to measure a model', async () => {
  const reserved = [];
  const context = createContext({}, undefined, { reserve: (_, what) => reserved.push(what) });
  await inspectModelFile({ body: cubePly('ascii'), query: {} }, context);
  expect(reserved).toContain('measuring a mesh');
});

it('shows the invisible character that spoils a word', async () => {
  await expect(run(readObj, 'v 0\u200b 0 0\n')).rejects.toThrow('found "0\\u200b"');
});

describe('3MF', () => {
  const read = async (xml, others = {}) => {
    const context = createContext();
    const model = await readModel(package3mf(xml, others), context);
    return { ...model, ...inspectModel(model), codes: context.warnings.list().map(({ code }) => code) };
  };
  const BAMBU = {
    'Metadata/model_settings.config': '<config><object id="3"><part id="2" subtype="negative_part"/></object></config>',
  };

  it.each([1, -1])("cuts Bambu's negative part from a part that is scaled by %i", async (sign) => {
    const parts = [
      `objectid="1" transform="${sign} 0 0 0 1 0 0 0 1 0 0 0"`,
      `objectid="2" transform="${sign} 0 0 0 1 0 0 0 1 0 0 3"`,
    ];
    const xml = modelXml(tetrahedron(1) + tetrahedron(2) + group(3, ...parts), ['objectid="3"']);
    expect(await read(xml, BAMBU)).toMatchObject({ volume: expect.closeTo(36 - 4.5), codes: [] });
    expect((await read(xml.replace(/<triangle [^>]*>/, ''), BAMBU)).codes).toEqual(['unsupported_feature']);
  });

  it("cuts Prusa's negative volume, and keeps the paint of what is left", async () => {
    const inner = tetrahedron(1, { x: 3 });
    const corners = inner
      .match(/<triangle .*?>/g)
      .join('')
      .replace(/"(\d)"/g, (_, index) => `"${Number(index) + 4}"`);
    const object = tetrahedron(1, { faces: ['paint_color="8"'] })
      .replace('</vertices>', `${inner.match(/<vertex .*?>/g).join('')}</vertices>`)
      .replace('</triangles>', `${corners}</triangles>`);
    const negative = '<metadata key="volume_type" value="NegativeVolume"/><metadata key="modifier" value="1"/>';
    const volumes = `<volume firstid="0" lastid="3"/><volume firstid="4" lastid="7">${negative}</volume>`;
    const model = await read(modelXml(object), {
      'Metadata/Slic3r_PE_model.config': `<config><object id="1">${volumes}</object></config>`,
      'Metadata/Slic3r_PE.config': '; filament_colour = #FF0000;#0000FF',
    });
    expect(model).toMatchObject({ volume: expect.closeTo(36 - 4.5), codes: [] });
    const blue = model.instances.filter(({ material }) => material.color[2] === 1);
    expect(inspectModel({ ...model, instances: blue }).surfaceArea).toBeCloseTo(18 - 4.5);
  });

  it('blends corner colours in sRGB', async () => {
    const colors = ['000000', 'FFFFFF', '808080', 'FF0000', '00FFFF']
      .map((color) => `<m:color color="#${color}"/>`)
      .join('');
    // The middle of the picture is halfway between the last two corners, where two triangles of a square meet.
    const painted = (...[a, b, c]) => {
      const points = [0, 1, 2, 3].map((i) => `<vertex x="${i & 1}" y="${i >> 1}" z="0"/>`).join('');
      const faces = [0, 3]
        .map((v) => `<triangle v1="${v}" v2="1" v3="2" pid="5" p1="${a}" p2="${b}" p3="${c}"/>`)
        .join('');
      const object = `<object id="1"><mesh><vertices>${points}</vertices><triangles>${faces}</triangles></mesh></object>`;
      return centreOf(package3mf(modelXml(`<m:colorgroup id="5">${colors}</m:colorgroup>${object}`)));
    };
    const grey = await painted(2, 2, 2);
    for (const corners of [
      [0, 0, 1],
      [2, 3, 4],
    ])
      expectClose(await painted(...corners), grey, 4);
  });

  it.each(['basematerials', 'm:colorgroup'])('finds the prefixed finish of %s', async (name) => {
    const finish =
      '<m:pbmetallicdisplayproperties id="5"><m:pbmetallic metallicness="1"/></m:pbmetallicdisplayproperties>';
    const list = `<${name} id="6" m:displaypropertiesid="5"><base/><m:color color="#FFC000"/></${name}>`;
    const { instances } = await read(modelXml(finish + list + tetrahedron(1, { attributes: 'pid="6" pindex="0"' })));
    expect(instances[0].material.metallic).toBe(1);
  });

  it('ignores the elements and attributes of unknown namespaces', async () => {
    const xml = modelXml(tetrahedron(1), ['objectid="1" v:path="gone"'], 'xmlns:v="urn:v"')
      .replace('</build>', '<v:item/><item xmlns="urn:w"/></build><v:build><item/></v:build>')
      .replace('<vertices>', '<vertices xmlns:w="urn:w"><w:vertex/>');
    expect(await read(xml)).toMatchObject({ triangles: 4, volume: expect.closeTo(36), codes: [] });
  });

  it.each([
    ['401', []],
    ['801', ['unsupported_feature']],
  ])('warns of the strokes %s only if their filaments differ', async (code, codes) => {
    expect((await read(modelXml(tetrahedron(1, { faces: [`paint_color="${code}"`] })))).codes).toEqual(codes);
  });
});

it.each([
  ['OBJ', cubeObj()],
  ['OFF', cubeOff()],
  ['PLY', cubePly('ascii')],
  ['text STL', asciiStl()],
  ['binary STL', binaryStl()],
  ['3MF', package3mf(modelXml(tetrahedron(1)))],
])('reserves memory for the meshes of %s', async (_, file) => {
  const reserved = [];
  const budget = new Budget(undefined, { reserve: (_, what) => reserved.push(what) });
  await readModel(Buffer.from(file), { ...createContext(), budget });
  expect(reserved).toContain('meshes');
});
