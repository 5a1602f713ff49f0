import { type Static, type TProperties, type TSchema, Type } from '@sinclair/typebox';
import { inherited } from './drawing-style.js';
import {
  between,
  Color,
  DataUri,
  define,
  Flag,
  Fraction,
  Length,
  listOf,
  Name,
  oneOf,
  optional,
  Pair,
  Positive,
  Real,
  record,
  required,
  Text,
  Triple,
  tag,
  whole,
} from './fields.js';
import { Material } from './materials.js';

// An interface is resolved lazily, which lets the static types recurse as the schema does.
export interface ObjectSchema extends TSchema {
  static: SceneObject;
}
export const AnyObject = Type.Ref('SceneObject') as unknown as ObjectSchema;

const about = { about: optional(Triple, 'The point that stays fixed. Default the origin.') };
const Direction = Type.Union([oneOf('x', 'y', 'z'), Triple]);
const axis = { axis: optional(Direction, 'The direction of the axis, which passes through about. Default y.') };
const shearOf = (to: string, by: string) => optional(Real, `Adds this times ${by} to ${to}.`);

const Step = define(
  'TransformStep3d',
  'One step of a 3D transform.',
  Type.Union([
    record({ translate: required(Triple, 'Moves by x, y and z.'), ...about }),
    record({ scale: required(Type.Union([Real, Triple]), 'One factor, or one for each axis.'), ...about }),
    record({ rotate: required(Real, 'Degrees, counter-clockwise seen from the tip of the axis.'), ...axis, ...about }),
    record({
      quaternion: required(
        listOf<[number, number, number, number], typeof Real>(Real, 4),
        'x, y, z and w, as in glTF.',
      ),
      ...about,
    }),
    record({
      shear: required(
        record({
          xy: shearOf('x', 'y'),
          xz: shearOf('x', 'z'),
          yx: shearOf('y', 'x'),
          yz: shearOf('y', 'z'),
          zx: shearOf('z', 'x'),
          zy: shearOf('z', 'y'),
        }),
        'The factors, each 0 by default.',
      ),
      ...about,
    }),
    record({
      reflect: required(
        Type.Union([oneOf('x', 'y', 'z', 'xy', 'xz', 'yz', 'origin'), Triple]),
        "The mirror's normal, a plane of two axes, or the origin.",
      ),
      ...about,
    }),
    record({
      matrix: required(listOf<number[], typeof Real>(Real, 16), 'An affine matrix, column by column as in glTF.'),
      ...about,
    }),
    record({ twist: required(Real, 'Degrees of turn for each unit along the axis.'), ...axis, ...about }),
  ]),
);

export const Transform3d = Type.Array(Step, { maxItems: 1000 });

const MotionPath = define(
  'MotionPath',
  'A polyline along which an object moves at an even speed.',
  record({
    path: required(Type.Array(Triple, { minItems: 2, maxItems: 10_000 }), 'Its points.'),
    progress: optional(Fraction, 'How far along it the object is, which keyframes can set. Default 0.'),
    turns: optional(Flag, "Turns the object's +x along the path. Default true."),
  }),
);

export const fractalFields = {
  levels: optional(whole(0, 10), 'How often each triangle is divided.'),
  roughness: optional(
    between(0, 2),
    "The most that the middle of a side moves in y, as a share of the side's length. Default 0.15.",
  ),
  seed: optional(whole(0, 2 ** 32 - 1), 'The same seed gives the same surface. Default 1.'),
};

export const generativeFields = {
  curve: required(Type.Array(Triple, { minItems: 2, maxItems: 500 }), 'The points of the curve.'),
  closed: optional(Flag, 'Joins its last point to its first.'),
  transforms: required(
    Type.Array(Transform3d, { minItems: 2, maxItems: 1000 }),
    'Spread evenly over the second parameter, and mixed as keyframes are.',
  ),
  segments: optional(whole(1, 500), 'Steps of the second parameter. Default 48.'),
};

export const TricubicPoints = required(
  Type.Array(Triple, { minItems: 64, maxItems: 64 }),
  'Its Bézier control points. The first parameter changes fastest.',
);

function object<N extends string, T extends TProperties>(name: N, description: string, fields: T) {
  return define(
    `${name[0].toUpperCase()}${name.slice(1)}Object`,
    description,
    record({
      type: tag(name),
      ...fields,
      id: optional(Name, 'Names the object for an animation.'),
      transform: optional(Transform3d, 'Steps, of which the last acts first.'),
      follow: optional(MotionPath, 'Places it on a path, after its transform.'),
      material: optional(Material, 'Its surface, and the default for its children.'),
    }),
  );
}

const Numbers = Type.Array(Real);
const Index = whole(0, 2 ** 31);
const positions = required(Numbers, 'x, y and z of each vertex, in one flat list.');
const colors = optional(
  Type.Array(Type.Union([Fraction, Color])),
  'For each vertex, a CSS colour, or three or four sRGB numbers from 0 to 1.',
);
const segments = optional(whole(3, 4096), 'Facets around it. Default 64.');
const radius = optional(Positive, 'Default 1.');
const height = optional(Positive, 'Along y. Default 2.');
export const Crease = between(0, 180);
export const Up = oneOf('x', 'y', 'z', '-x', '-y', '-z');
export const UpChoice = oneOf('x', 'y', 'z', '-x', '-y', '-z', 'auto');
const outline = {
  points: optional(Type.Array(Pair, { minItems: 3 }), 'The outline, as [x, y].'),
  holes: optional(Type.Array(Type.Array(Pair, { minItems: 3 })), 'Outlines to cut out of it.'),
  d: optional(Text, 'The outline as SVG path data, with y up. Nested contours are holes.'),
};

const SceneObject = Type.Union([
  object('mesh', 'Triangles or polygons.', {
    positions,
    indices: optional(Type.Array(Index), 'Three for each triangle. Default the vertices in order.'),
    faces: optional(
      Type.Array(Type.Array(Index, { minItems: 3 })),
      'Polygons, which may be concave, in place of indices.',
    ),
    normals: optional(Numbers, 'Three for each vertex. Without them, faces are flat.'),
    uvs: optional(Numbers, 'Two for each vertex, from the top left of the texture.'),
    colors,
    smooth: optional(Crease, 'Makes normals, smooth across edges that bend by up to this many degrees.'),
  }),
  object('box', 'A box.', {
    size: optional(
      Type.Union([Positive, listOf<[number, number, number], typeof Positive>(Positive, 3)]),
      'One length, or one for each axis. Default 1.',
    ),
  }),
  object('sphere', 'A sphere.', { radius, segments }),
  object('cylinder', 'A closed cylinder.', {
    radius,
    height,
    radiusTop: optional(Length, 'Tapers it. Default radius.'),
    segments,
  }),
  object('cone', 'A closed cone, with its tip up.', { radius, height, segments }),
  object('torus', 'A ring that lies in the xz plane.', {
    radius: optional(Positive, 'From the centre to the middle of the tube. Default 1.'),
    tube: optional(Positive, 'The radius of the tube. Default 0.3 of the radius.'),
    segments,
  }),
  object('plane', 'A rectangle in the xz plane that faces +y.', {
    size: optional(
      Type.Union([Positive, listOf<[number, number], typeof Positive>(Positive, 2)]),
      'One length, or x and z. Default 1.',
    ),
  }),
  object('lines', 'Unlit lines with a width in pixels.', {
    positions,
    indices: optional(Type.Array(Index), 'Two for each segment.'),
    mode: optional(oneOf('segments', 'strip', 'loop'), 'How the vertices are joined. Default segments: in pairs.'),
    colors,
    width: optional(between(0.01, 256), 'In pixels. Default 1.5.'),
  }),
  object('points', 'Unlit discs with a size in pixels.', {
    positions,
    colors,
    size: optional(between(0.01, 256), 'The diameter in pixels. Default 4.'),
  }),
  object('extrude', 'An xy outline pushed along z, half of the depth each way.', {
    ...outline,
    text: optional(Text, 'Text as the outline, centred on the origin.'),
    fontSize: optional(Positive, 'In world units. Default 1.'),
    fontFamily: inherited.fontFamily,
    fontWeight: inherited.fontWeight,
    fontStyle: inherited.fontStyle,
    depth: optional(Positive, 'Default 1.'),
  }),
  object('revolve', 'A profile turned about the y axis.', {
    points: optional(Type.Array(Pair, { minItems: 2 }), 'The profile, as [radius, y].'),
    d: optional(Text, 'The profile as SVG path data, with y up.'),
    closed: optional(Flag, 'Joins the last point to the first.'),
    angle: optional(Type.Number({ exclusiveMinimum: 0, maximum: 360 }), 'How far it turns. Default 360.'),
    segments,
  }),
  object('sweep', 'A cross-section carried along a path.', {
    path: required(Type.Array(Triple, { minItems: 2 }), 'The points that it passes through.'),
    ...outline,
    radius: optional(Positive, 'A circular cross-section.'),
    closed: optional(Flag, 'Joins the end of the path to its start.'),
    scale: optional(
      Type.Union([Length, Type.Array(Length, { minItems: 2 })]),
      'The scale at the end, or scales spread evenly along the path.',
    ),
    twist: optional(between(-36_000, 36_000), 'Degrees of turn from start to end.'),
  }),
  object('bezierPatch', 'Bicubic Bézier patches.', {
    points: required(Type.Array(Triple, { minItems: 16 }), 'Sixteen control points for each patch, row by row.'),
    segments: optional(whole(1, 512), 'Facets along each side. Default 24.'),
  }),
  object('tricubic', 'A cube that is bent by a polynomial of three parameters.', {
    points: TricubicPoints,
    segments: optional(whole(1, 512), 'Facets along each side. Default 24.'),
  }),
  object('fractal', 'Terrain from triangles that are divided at random, by default five times.', {
    points: optional(Type.Array(Triple, { minItems: 3 }), 'Default a square of side 2 in the xz plane.'),
    faces: optional(Type.Array(listOf<number[], typeof Index>(Index, 3)), 'Triangles of those points. Default a fan.'),
    ...fractalFields,
    sides: optional(Flag, 'Only raises the middles, and stands a triangle on each old side.'),
  }),
  object('generative', 'The surface that a curve leaves as its transform changes.', generativeFields),
  object('heightField', 'A surface over a grid in the xz plane.', {
    heights: required(
      Type.Array(Type.Array(Real, { minItems: 2 }), { minItems: 2 }),
      'Rows from -z to +z, each from -x to +x.',
    ),
    size: optional(
      listOf<[number, number], typeof Positive>(Positive, 2),
      'Its extent in x and z. Default one unit a cell.',
    ),
    colorMap: optional(
      Type.Union([
        oneOf('viridis', 'plasma', 'coolwarm', 'terrain', 'grey'),
        Type.Array(Color, { minItems: 2, maxItems: 256 }),
      ]),
      'Colours from the lowest height to the highest.',
    ),
  }),
  object('voxels', 'Cubes on a grid. Only exposed faces are made.', {
    cells: required(
      Type.Array(listOf<[number, number, number], TSchema>(whole(-65_000, 65_000), 3)),
      'The centres of the filled cells, in cells.',
    ),
    colors: optional(Type.Array(Color), 'One for each cell.'),
    size: optional(Positive, 'The side of a cell. Default 1.'),
  }),
  object('csg', 'A regularised Boolean of closed solids, each of which keeps its material.', {
    operation: required(oneOf('union', 'intersection', 'difference'), 'A difference takes the others from the first.'),
    children: required(Type.Array(AnyObject, { minItems: 1 }), 'The operands.'),
  }),
  object('model', 'A model file, in its own place and units.', {
    src: required(DataUri, 'Any file that /v1/model reads, as a data URI or a listed URL.'),
    up: optional(UpChoice, "The file's axis that becomes +y, or auto to guess it. Default z for STL and 3MF, else y."),
    smooth: optional(Crease, 'Makes normals, smooth across edges that bend by up to this many degrees.'),
  }),
  object('group', 'Objects that share a transform and a material.', {
    children: required(Type.Array(AnyObject), 'Its members.'),
  }),
  object('use', 'An entry of defs. Its meshes are stored once.', { ref: required(Name, 'Its name in defs.') }),
]);
define('SceneObject', 'One thing in a scene.', SceneObject);

export type SceneObject = Static<typeof SceneObject>;
export type ObjectOf<Name extends SceneObject['type']> = Extract<SceneObject, { type: Name }>;
export type Transform3d = Static<typeof Transform3d>;
export type Up = Static<typeof Up>;
export type UpChoice = Static<typeof UpChoice>;
