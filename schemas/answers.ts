import { type Static, Type } from '@sinclair/typebox';
import { define, oneOf, optional, record, required, Text, Triple } from './fields.js';

const Count = Type.Integer({ minimum: 0 });

const Warning = define(
  'Warning',
  'Something that could not be drawn as asked.',
  record({
    code: required(Text, 'A stable name, such as missing_file.'),
    message: required(Text, 'What it was.'),
  }),
);

export const Problem = define(
  'Problem',
  'An RFC 9457 problem.',
  record({
    type: required(Text, 'Always about:blank; code tells problems apart.'),
    title: required(Text, 'The name of the status.'),
    status: required(Count, 'The HTTP status.'),
    code: required(Text, 'A stable name, such as invalid_request.'),
    detail: required(Text, 'What went wrong.'),
    errors: optional(
      Type.Array(
        record({
          pointer: required(Text, 'A JSON Pointer into the body, or into the query.'),
          message: required(Text, 'What is wrong with that field.'),
        }),
      ),
      'The field at fault.',
    ),
  }),
);
export type Problem = Static<typeof Problem>;

const named = { name: required(Type.Union([Text, Type.Null()]), 'Null if the file gives it none.') };

const widening = {
  diameter: required(Type.Number(), 'At its widest.'),
  farSide: required(Type.Boolean(), 'Whether it is at the end of the hole that is away from position.'),
};

const Hole = record({
  diameter: required(Type.Number(), 'Of its narrowest part.'),
  depth: required(Type.Number(), 'From its mouth to its far end, without the point of a drill.'),
  through: required(Type.Boolean(), 'Whether it is open at both ends.'),
  position: required(Triple, 'The centre of its mouth.'),
  direction: required(Triple, 'A unit vector, into the material.'),
  counterbores: required(
    Type.Array(record({ ...widening, depth: required(Type.Number(), 'From the face at its own end.') })),
    'Its wider stretches.',
  ),
  countersinks: required(
    Type.Array(record({ ...widening, angle: required(Type.Number(), 'Of the whole cone, in degrees.') })),
    'The cones at its ends.',
  ),
});

export const ModelFacts = define(
  'ModelFacts',
  "What a model file holds, in the file's own axes and units.",
  record({
    format: required(
      oneOf(
        'stl',
        'obj',
        'ply',
        'off',
        'gltf',
        'glb',
        '3mf',
        'step',
        'iges',
        'ifc',
        'fbx',
        'collada',
        'usdz',
        'usda',
        'usdc',
        'gcode',
        'dxf',
      ),
      'As told by its content.',
    ),
    triangles: required(Count, 'With every instance counted.'),
    vertices: required(Count, 'Distinct positions, with every instance counted.'),
    points: required(Count, 'In point clouds.'),
    bounds: required(
      record({ min: required(Triple, 'The least x, y and z.'), max: required(Triple, 'The greatest x, y and z.') }),
      'As posed.',
    ),
    size: required(Triple, 'Along x, y and z.'),
    unit: required(Type.Union([Text, Type.Null()]), 'Where the format or the file names one.'),
    surfaceArea: required(Type.Number(), 'Of all the triangles.'),
    volume: required(Type.Union([Type.Number(), Type.Null()]), 'Null unless it is watertight.'),
    watertight: required(Type.Boolean(), 'Whether every surface is closed.'),
    shells: required(Count, 'Connected surfaces.'),
    genus: required(Type.Union([Type.Number(), Type.Null()]), 'The number of handles; null unless it is watertight.'),
    holes: required(
      Type.Union([Type.Array(Hole), Type.Null()]),
      'The round holes. Null for G-code, and for more than 400,000 triangles.',
    ),
    materials: required(Type.Array(Text), 'The names of those in use.'),
    variants: required(Type.Array(Text), "The names of a glTF file's material variants."),
    animations: required(
      Type.Array(record({ ...named, duration: required(Type.Number(), 'In seconds.') })),
      "A glTF file's animations, in the order of their indices.",
    ),
    cameras: required(
      Type.Array(record({ ...named, type: required(oneOf('perspective', 'orthographic'), 'Its projection.') })),
      "A glTF file's cameras, in the order of their indices.",
    ),
    lights: required(
      Type.Array(record({ ...named, type: required(Text, 'directional, point or spot.') })),
      "A glTF file's lights.",
    ),
    warnings: required(Type.Array(Warning), 'What could not be read.'),
  }),
);
export type ModelFacts = Static<typeof ModelFacts>;

const Extent = record({
  x: required(Type.Number(), 'Its left side.'),
  y: required(Type.Number(), 'Its top.'),
  width: required(Type.Number(), 'Its width.'),
  height: required(Type.Number(), 'Its height.'),
});

export const DrawingFacts = define(
  'DrawingFacts',
  "Where a drawing's elements lie on its canvas, once they are laid out and transformed.",
  record({
    width: required(Count, 'Of the canvas.'),
    height: required(Count, 'Of the canvas, even if it was "auto".'),
    elements: required(
      Type.Record(Text, Extent),
      "By id: a box with its border, a text's lines, or a shape without its stroke.",
    ),
  }),
);
export type DrawingFacts = Static<typeof DrawingFacts>;
