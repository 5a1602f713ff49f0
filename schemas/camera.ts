import { type Static, Type } from '@sinclair/typebox';
import {
  between,
  define,
  extent,
  Length,
  listOf,
  oneOf,
  optional,
  Positive,
  Real,
  Rectangle,
  record,
  required,
  Triple,
} from './fields.js';

export const NamedView = oneOf('front', 'back', 'left', 'right', 'top', 'bottom', 'isometric', 'dimetric', 'trimetric');
const StereoMode = oneOf('side-by-side', 'anaglyph');

/** The fields that also make sense as query options. */
export const aim = {
  view: optional(
    NamedView,
    'front looks from +z, right from +x and top from +y. The three axonometric views are orthographic.',
  ),
  azimuth: optional(Real, 'Degrees round the y axis, from +z towards +x. Default 35.'),
  elevation: optional(between(-90, 90), 'Degrees above the horizon. Default 25.'),
  zoom: optional(between(1e-6, 1e6), 'Enlarges the picture about its centre. Default 1.'),
  projection: optional(
    oneOf(
      'perspective',
      'orthographic',
      'parallel',
      'oblique',
      'cavalier',
      'cabinet',
      'frustum',
      'isometric',
      'dimetric',
      'trimetric',
    ),
    'Default perspective. parallel is another name for orthographic, and the last three name a view as well.',
  ),
  fov: optional(
    Type.Number({ exclusiveMinimum: 0, exclusiveMaximum: 180 }),
    'The vertical field of view of a perspective, in degrees. Default 30, or 45 with a position.',
  ),
  vanishingPoints: optional(
    oneOf(1, 2, 3),
    '2 keeps verticals parallel, and 1 keeps the nearest face square, by shifting the lens. Default 3.',
  ),
  angle: optional(Real, 'Oblique projections: depth recedes at this many degrees above the right. Default 45.'),
  depthScale: optional(Length, 'The oblique projection: how long a unit of depth is drawn. Default 0.75.'),
};

const ViewWindow = Type.Union([
  listOf<[number, number, number, number], typeof Real>(Real, 4),
  record({
    uMin: required(Real, 'The least u.'),
    uMax: required(Real, 'The greatest u.'),
    vMin: required(Real, 'The least v.'),
    vMax: required(Real, 'The greatest v.'),
  }),
  record(extent),
]);

export const Camera = define(
  'Camera',
  'Whatever is not given is fitted to the scene.',
  record({
    position: optional(Triple, 'The eye.'),
    target: optional(Triple, 'What it looks at. Default the centre of the scene.'),
    up: optional(Triple, 'Default +y.'),
    near: optional(Real, 'The distance to the near plane.'),
    far: optional(Real, 'The distance to the far plane.'),
    ...aim,
    height: optional(Positive, 'Parallel projections: the height of the picture in world units.'),
    left: optional(Real, 'The frustum: its left side, on the near plane.'),
    right: optional(Real, 'The frustum: its right side, on the near plane.'),
    bottom: optional(Real, 'The frustum: its lower side, on the near plane.'),
    top: optional(Real, 'The frustum: its upper side, on the near plane.'),
    vrp: optional(Triple, 'The view reference point, in the world. Default the origin.'),
    vpn: optional(Triple, 'The view-plane normal, towards the viewer. Default +z.'),
    vup: optional(Triple, 'The view-up vector. Default +y.'),
    prp: optional(Triple, 'The projection reference point, in u, v and n.'),
    window: optional(ViewWindow, 'On the view plane; as a list, [uMin, uMax, vMin, vMax].'),
    front: optional(Real, 'The n of the front clipping plane.'),
    back: optional(Real, 'The n of the back clipping plane.'),
    viewport: optional(Rectangle, 'The part of the image that is drawn in, in pixels from the top left.'),
    stereo: optional(
      Type.Union([
        StereoMode,
        record({
          mode: optional(
            StereoMode,
            'Default side-by-side, with the left eye on the left. An anaglyph is red and cyan.',
          ),
          separation: optional(Length, 'Between the eyes. Default a thirtieth of the convergence.'),
          convergence: optional(Positive, 'The distance at which both eyes agree. Default that of the target.'),
        }),
      ]),
      'Two eyes, by off-axis shift.',
    ),
  }),
);

export type Camera = Static<typeof Camera>;
export type NamedView = Static<typeof NamedView>;
