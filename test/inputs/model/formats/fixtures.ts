import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { inspectModel } from '../../../../src/inputs/model/inspect.js';
import { read } from '../upload-fixtures.js';

export const factsOf = async (file, options = {}) => inspectModel(await read(file, options));

/** The least x, y and z and then the greatest, without rounding noise. */
export async function boxOf(file) {
  const { min, max } = (await factsOf(file)).bounds;
  return [...min, ...max].map((value) => Math.round(value * 1000) / 1000 + 0);
}

/** An orange cylinder of radius 10 and height 30, whose side is two faces that meet 20 degrees off the x axis. */
export function stepCylinder(unit = 'SI_UNIT(.MILLI.,.METRE.)') {
  const lines = [];
  const add = (text) => `#${lines.push(`#${lines.length + 1}=${text};`)}`;
  const [cos, sin] = [Math.cos(Math.PI / 9), Math.sin(Math.PI / 9)];
  const triple = (type, ...values) => add(`${type}('',(${values.map((value) => value.toFixed(12))}))`);
  const [up, across] = [triple('DIRECTION', 0, 0, 1), triple('DIRECTION', cos, sin, 0)];
  const frames = [0, 30].map((z) =>
    add(`AXIS2_PLACEMENT_3D('',${triple('CARTESIAN_POINT', 0, 0, z)},${up},${across})`),
  );
  const points = [0, 30].map((z) => [10, -10].map((r) => triple('CARTESIAN_POINT', r * cos, r * sin, z)));
  const vertices = points.map((pair) => pair.map((point) => add(`VERTEX_POINT('',${point})`)));
  const edge = (from, to, curve) => add(`EDGE_CURVE('',${from},${to},${add(curve)},.T.)`);
  const arcs = vertices.map((pair, z) => [0, 1].map((i) => edge(pair[i], pair[1 - i], `CIRCLE('',${frames[z]},10.)`)));
  const seams = [0, 1].map((i) =>
    edge(vertices[0][i], vertices[1][i], `LINE('',${points[0][i]},${add(`VECTOR('',${up},1.)`)})`),
  );
  const face = (surface, sense, edges, senses) => {
    const loop = add(`EDGE_LOOP('',(${edges.map((each, i) => add(`ORIENTED_EDGE('',*,*,${each},.${senses[i]}.)`))}))`);
    return add(`ADVANCED_FACE('',(${add(`FACE_OUTER_BOUND('',${loop},.T.)`)}),${add(surface)},.${sense}.)`);
  };
  const faces = [
    face(`PLANE('',${frames[0]})`, 'F', arcs[0], 'FF'),
    face(`PLANE('',${frames[1]})`, 'T', arcs[1], 'TT'),
    ...[0, 1].map((i) =>
      face(`CYLINDRICAL_SURFACE('',${frames[0]},10.)`, 'T', [arcs[0][i], seams[1 - i], arcs[1][i], seams[i]], 'TTFF'),
    ),
  ];
  const solid = add(`MANIFOLD_SOLID_BREP('',${add(`CLOSED_SHELL('',(${faces}))`)})`);
  const units = [`(LENGTH_UNIT()NAMED_UNIT(*)${unit})`, '(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))'].map(
    add,
  );
  const context = add(
    `(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((${units}))REPRESENTATION_CONTEXT('',''))`,
  );
  const application = add("APPLICATION_CONTEXT('')");
  const product = add(`PRODUCT('a','a','',(${add(`PRODUCT_CONTEXT('',${application},'')`)}))`);
  const design = add(`PRODUCT_DEFINITION_CONTEXT('part definition',${application},'design')`);
  const definition = add(
    `PRODUCT_DEFINITION('','',${add(`PRODUCT_DEFINITION_FORMATION('','',${product})`)},${design})`,
  );
  const shape = add(`ADVANCED_BREP_SHAPE_REPRESENTATION('',(${solid}),${context})`);
  add(`SHAPE_DEFINITION_REPRESENTATION(${add(`PRODUCT_DEFINITION_SHAPE('','',${definition})`)},${shape})`);
  const style = [
    "FILL_AREA_STYLE_COLOUR('',@)",
    "FILL_AREA_STYLE('',(@))",
    'SURFACE_STYLE_FILL_AREA(@)',
    "SURFACE_SIDE_STYLE('',(@))",
    'SURFACE_STYLE_USAGE(.BOTH.,@)',
    'PRESENTATION_STYLE_ASSIGNMENT((@))',
    `STYLED_ITEM('',(@),${solid})`,
  ].reduce((inner, outer) => add(outer.replace('@', inner)), add("COLOUR_RGB('',1.,0.5,0.)"));
  add(`MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(${style}),${context})`);
  const header =
    "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));";
  return `ISO-10303-21;\nHEADER;\n${header}\nENDSEC;\nDATA;\n${lines.join('\n')}\nENDSEC;\nEND-ISO-10303-21;\n`;
}

/** A flat patch of 4 by 2 inches. */
export function igesPatch() {
  const section = (letter, lines) =>
    lines.map((line, i) => `${line.padEnd(72)}${letter}${`${i + 1}`.padStart(7)}\n`).join('');
  const columns = (...values) => values.map((value) => `${value}`.padStart(8)).join('');
  const parameters = [
    '128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,',
    '0.,0.,0.,4.,0.,0.,0.,2.,0.,4.,2.,0.,0.,1.,0.,1.;',
  ];
  return [
    section('S', ['A patch']),
    section('G', [
      '1H,,1H;,3Ha,b,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,1.,1,4HINCH,1,0.1,',
      '13H200101.000000,0.0001,4.,1Ha,1Ha,11,0;',
    ]),
    section('D', [columns(128, 1, 0, 0, 0, 0, 0, 0, '00000000'), columns(128, 0, 0, 2, 0)]),
    section(
      'P',
      parameters.map((line) => line.padEnd(64) + columns(1)),
    ),
    section('T', ['S      1G      2D      2P      2']),
  ].join('');
}

/** An FBX record is [name, values, ...children]. An id is a bigint, and an array is an array. */
export const fbxProperties = (properties) => [
  'Properties70',
  [],
  ...Object.entries(properties).map(([name, value]) => ['P', [name, '', '', '', ...[value].flat()]]),
];
export const fbxModel = (id, properties = {}) => ['Model', [id, 'Model::m', 'Mesh'], fbxProperties(properties)];
/** A unit square in the xy plane. */
export const fbxSquare = (id, ...layers) => [
  'Geometry',
  [id, 'Geometry::g', 'Mesh'],
  ['Vertices', [[0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0]]],
  ['PolygonVertexIndex', [[0, 1, 2, -4]]],
  ...layers,
];
export const fbxScene = (objects, links, settings = {}) => [
  ['FBXHeaderExtension', [], ['FBXVersion', [7400]]],
  ['GlobalSettings', [], fbxProperties(settings)],
  ['Objects', [], ...objects],
  ['Connections', [], ...links.map((link) => ['C', [link.length > 2 ? 'OP' : 'OO', ...link]])],
];

export function textFbx(records) {
  const spell = (value) => {
    if (Array.isArray(value)) return `*${value.length} {\na: ${value}\n}`;
    if (Buffer.isBuffer(value)) return `,\n"${value.toString('base64')}"`;
    return typeof value === 'string' ? `"${value}"` : `${value}`;
  };
  const write = ([name, values, ...children]) =>
    `${name}: ${values.map(spell).join(', ')}${children.length ? ` {\n${children.map(write).join('')}}` : ''}\n`;
  return `; FBX 7.4.0 project file\n${records.map(write).join('')}`;
}

export function binaryFbx(records, version = 7400) {
  const raw = (array) => Buffer.from(array.buffer);
  const tagged = (code, ...parts) => Buffer.concat([Buffer.from(code), ...parts]);
  const sizes = (...values) => raw(version >= 7500 ? BigUint64Array.from(values, BigInt) : Uint32Array.from(values));
  const encode = (value) => {
    if (typeof value === 'bigint') return tagged('L', raw(BigInt64Array.of(value)));
    if (typeof value === 'number') return tagged('D', raw(Float64Array.of(value)));
    if (!Array.isArray(value)) {
      return tagged(typeof value === 'string' ? 'S' : 'R', raw(Uint32Array.of(value.length)), Buffer.from(value));
    }
    const isWhole = value.every(Number.isInteger);
    const packed = deflateSync((isWhole ? Int32Array : Float64Array).from(value));
    return tagged(isWhole ? 'i' : 'd', raw(Uint32Array.of(value.length, 1, packed.length)), packed);
  };
  const list = (items, start) => {
    let bytes = Buffer.alloc(0);
    for (const [name, values, ...children] of items) {
      const own = Buffer.concat([Buffer.of(name.length), Buffer.from(name), ...values.map(encode)]);
      const inner = start + bytes.length + sizes(0, 0, 0).length + own.length;
      const nested = children.length ? list(children, inner) : Buffer.alloc(0);
      bytes = Buffer.concat([
        bytes,
        sizes(inner + nested.length, values.length, own.length - 1 - name.length),
        own,
        nested,
      ]);
    }
    return Buffer.concat([bytes, sizes(0, 0, 0), Buffer.of(0)]);
  };
  return tagged('Kaydara FBX Binary  \0\x1a\0', raw(Uint32Array.of(version)), list(records, 27));
}

export const daeSource = (id, stride, values) =>
  `<source id="${id}"><float_array>${values}</float_array><technique_common><accessor stride="${stride}"/></technique_common></source>`;

/** Its geometry `g` is a unit square in the xy plane. */
export function dae({
  nodes = '<node><instance_geometry url="#g"/></node>',
  asset = '',
  libraries = '',
  primitives = '',
} = {}) {
  const inputs = '<input semantic="VERTEX" source="#v" offset="0"/><input semantic="TEXCOORD" source="#t" offset="0"/>';
  const faces = (primitives || '<polylist material="s">@<vcount>4</vcount><p>0 1 2 3</p></polylist>').replace(
    '@',
    inputs,
  );
  return `<?xml version="1.0"?>
<COLLADA version="1.4.1"><asset>${asset}</asset>${libraries}
<library_geometries><geometry id="g"><mesh>
${daeSource('p', 3, '0 0 0 1 0 0 1 1 0 0 1 0')}${daeSource('t', 2, '0 0 1 0 1 1 0 1')}${daeSource('c', 3, '1 0 0 0 0 1')}
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>${faces}
</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="scene">${nodes}</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#scene"/></scene></COLLADA>`;
}

/** One stage in both encodings. OpenUSD's `usdcat` made the binary one from the text. */
export const [USDA, USDC] = ['usda', 'usdc'].map((type) => readFileSync(new URL(`stage.${type}`, import.meta.url)));

/** A square of this side, printed once on each of two layers, with absolute feeds. */
export function gcodeSquares(side = 10) {
  const layer = (z, e) =>
    `;LAYER_CHANGE\n;WIDTH:0.5\n;HEIGHT:0.2\nG0 X0 Y0 Z${z}\nG1 X${side} E${e + 1}\nG1 Y${side} E${e + 2}\nG1 X0 E${e + 3}\nG1 Y0 E${e + 4}\n`;
  return `G21\nG90\nM82\nG92 E0\n${layer(0.2, 0)}${layer(0.4, 4)}`;
}

/** `files` maps names to content. A long name goes in an entry of its own, as GNU tar writes it. */
export function tar(files) {
  const entry = (name, content, type) => {
    const header = Buffer.alloc(512);
    header.write(name.slice(0, 100));
    header.write(content.length.toString(8).padStart(11, '0'), 124);
    header.write(`        ${type}`, 148);
    header.write('ustar  ', 257);
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte)
        .toString(8)
        .padStart(6, '0')}\0`,
      148,
    );
    return [header, content, Buffer.alloc(-content.length & 511)];
  };
  const entries = Object.entries(files).flatMap(([name, content]) => [
    ...(name.length > 100 ? entry('././@LongLink', Buffer.from(name), 'L') : []),
    ...entry(name, Buffer.from(content), '0'),
  ]);
  return Buffer.concat([...entries, Buffer.alloc(1024)]);
}
