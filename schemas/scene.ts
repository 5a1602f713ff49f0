import { type Static, Type } from '@sinclair/typebox';
import { animationOf, Frames, FramesPerSecond } from './animation.js';
import { aim, Camera, NamedView } from './camera.js';
import { Fonts } from './drawing.js';
import { Elements } from './drawing-style.js';
import {
  between,
  Color,
  define,
  Flag,
  Fraction,
  oneOf,
  optional,
  Pair,
  Positive,
  Real,
  record,
  required,
  Side,
  schemaLink,
  Text,
  Triple,
  tag,
} from './fields.js';
import { AnyObject, Crease, Transform3d } from './objects.js';
import { sheetOptions } from './sheet.js';

const Intensity = between(0, 1e12);
const glow = {
  color: optional(Color, 'Default white.'),
  intensity: optional(Intensity, 'At 1, a matte surface that faces the light shows its own colour. Default 1.'),
};
const beam = {
  direction: optional(Triple, 'The way that the light travels.'),
  target: optional(Triple, 'What it shines at from its position, in place of direction. Default the origin.'),
  shadow: optional(
    Flag,
    "Whether it casts shadows. Default the scene's shadow; always when ray tracing, unless false.",
  ),
  softness: optional(
    between(0, 20),
    'Half the angle that the light spans, in degrees, by which its shadows soften with distance. Default 2 with shadow, else 0.',
  ),
};
const decay = optional(between(0, 4), 'Light falls with distance to this power. Default 0.');

const Light = define(
  'Light',
  'A source of light.',
  Type.Union([
    record({ type: tag('ambient'), ...glow }),
    record({
      type: tag('hemisphere'),
      ...glow,
      groundColor: optional(Color, 'The light from below. Default dark grey.'),
      up: optional(Triple, 'Towards the sky. Default +y.'),
    }),
    record({
      type: tag('directional'),
      ...glow,
      position: optional(Triple, 'Where it shines from, in place of direction.'),
      ...beam,
    }),
    record({ type: tag('point'), ...glow, position: required(Triple, 'Where it is.'), decay }),
    record({
      type: tag('spot'),
      ...glow,
      position: required(Triple, 'Where it is.'),
      ...beam,
      decay,
      angle: optional(between(0.1, 85), 'Degrees from its axis to the edge of the cone. Default 30.'),
      penumbra: optional(Fraction, 'The share of that angle over which it fades. Default 0.2.'),
    }),
  ]),
);

const Section = define(
  'Section',
  'A plane that cuts the scene open.',
  record({
    normal: required(Triple, 'Points into the half that is taken away.'),
    point: optional(Triple, 'A point on the plane. Default the centre of the scene, over all frames.'),
    cap: optional(
      Type.Union([Flag, Color]),
      "The cut faces of closed solids: in the solid's material (the default; the first that is cut, if it has several), in a colour, or left open.",
    ),
  }),
);

const Label = define(
  'Label',
  'Text that follows a point of the scene.',
  record({
    position: required(Triple, 'The point.'),
    text: required(Text, 'What it says.'),
    offset: optional(Pair, 'From the point to the middle of the text, in pixels, with a leader line.'),
    color: optional(Color, 'By default it suits the background.'),
    fontSize: optional(between(1, 1000), 'In pixels. Default 13.'),
  }),
);

const SceneAnimation = define(
  'SceneAnimation',
  'Keyframes on named objects and on the camera.',
  animationOf(
    {
      transform: optional(
        Transform3d,
        'Every keyframe of a track lists the same kinds of step. Quaternions, and rotations about different axes, are slerped.',
      ),
      progress: optional(Fraction, 'How far along the path of its follow the object is.'),
      color: optional(Color, "The material's colour."),
      emissive: optional(Color, "The material's own light."),
      opacity: optional(Fraction, "The material's opacity."),
      position: optional(Triple, "The camera's eye."),
      target: optional(Triple, "The camera's target."),
      azimuth: optional(Real, "The camera's azimuth."),
      elevation: aim.elevation,
      zoom: aim.zoom,
      fov: aim.fov,
      height: optional(Positive, "A parallel camera's height."),
    },
    'camera',
  ),
);

/** How a world is pictured: the same in a scene's body, and in the query of a scene or a model. */
export const viewOptions = {
  width: optional(Side, 'In pixels, before scale. Default the height, or 512.'),
  height: optional(Side, 'In pixels, before scale. Default the width, or 512.'),
  background: optional(
    Color,
    'A colour, or CSS gradients such as "linear-gradient(white, silver)". Default transparent.',
  ),
  style: optional(oneOf('shaded', 'edges', 'wireframe', 'hidden-line', 'depth', 'normals'), 'Default shaded.'),
  visibility: optional(
    oneOf('z-buffer', 'scanline', 'painter', 'bsp', 'warnock', 'raytrace'),
    'The method that finds what is in front. Default z-buffer.',
  ),
  samples: optional(oneOf(1, 4, 9, 16), 'For each pixel. Default 4, or more for G-code.'),
  filter: optional(oneOf('box', 'tent', 'gaussian'), 'How samples are weighted. Default box.'),
  shadow: optional(
    Flag,
    'A soft shadow on the ground, and shadows from the studio or from directional and spot lights.',
  ),
  floor: optional(
    Color,
    'An endless ground of this colour, with shadows unless shadow is false. It fades into a background, and changes no framing.',
  ),
  floorReflectivity: optional(Fraction, 'How strongly the floor mirrors what stands on it. Default 0.'),
  occlusion: optional(Flag, 'Darkens hollows and corners.'),
  environment: optional(
    Type.String({ examples: ['studio', 'neutral', 'dramatic', 'daylight', 'sunset', 'white'] }),
    'The light all around: studio (the default), neutral, dramatic, daylight, sunset or white; or a Radiance .hdr file, by its name in the upload or as a data URI.',
  ),
  environmentRotation: optional(Real, 'Turns the environment about the upward axis, in degrees.'),
  exposure: optional(between(0, 1000), 'Multiplies all light. Default 1.'),
  toneMapping: optional(
    oneOf('neutral', 'aces', 'none'),
    'How bright light is brought into range, for pbr materials. Default neutral.',
  ),
  creaseAngle: optional(
    Crease,
    'Line styles draw the edges that bend by more than this. Default 30, or for CAD files their true edges.',
  ),
  hiddenEdges: optional(
    oneOf('none', 'dashed'),
    'What the edges and hidden-line styles do with hidden edges. Default none.',
  ),
  lineColor: optional(Color, 'Of edges. By default it suits the background.'),
  lineWidth: optional(between(0.05, 64), 'Of edges, in pixels. Default 1.25.'),
  views: optional(
    Type.Union([oneOf('sheet'), Type.Array(NamedView, { minItems: 1, maxItems: 9 })]),
    'Labelled views at one scale. "sheet" is front, top, right and isometric, with overall dimensions.',
  ),
  turntable: optional(Frames, 'This many frames of one full turn about the y axis.'),
  fps: optional(
    FramesPerSecond,
    'Frames a second of a turntable. By default a turn takes three seconds, at no more than 50.',
  ),
  ...sheetOptions,
  axes: optional(Flag, 'Draws and names the x, y and z axes.'),
  grid: optional(Flag, 'Draws a grid under the scene.'),
};

export const Scene = define(
  'Scene',
  'A 3D scene: right-handed, with y up.',
  record({
    ...schemaLink,
    objects: required(Type.Array(AnyObject), 'What is in it.'),
    defs: optional(Type.Record(Text, AnyObject), 'Objects by name, for use.'),
    camera: optional(Camera, 'Default a three-quarter view that frames everything.'),
    lights: optional(Type.Array(Light, { maxItems: 32 }), 'Default a studio that turns with the camera.'),
    ...viewOptions,
    sections: optional(Type.Array(Section, { maxItems: 6 }), 'Planes that cut it open.'),
    labels: optional(Type.Array(Label, { maxItems: 10_000 }), 'Text at points of the scene.'),
    overlay: optional(Elements, 'Drawing elements on top, in pixels.'),
    fonts: optional(Fonts, 'Fonts for labels, the overlay and extruded text.'),
    animation: optional(SceneAnimation, 'Makes several frames.'),
  }),
);

const ViewOptions = record(viewOptions);
export type ViewOptions = Static<typeof ViewOptions>;
export type Light = Static<typeof Light>;
export type Section = Static<typeof Section>;
export type Label = Static<typeof Label>;
export type Scene = Static<typeof Scene>;
