// Numbers that both sides of the WASM boundary use. This file is valid AssemblyScript and TypeScript.

export enum Blend {
  Normal,
  Multiply,
  Screen,
  Overlay,
  Darken,
  Lighten,
  ColorDodge,
  ColorBurn,
  HardLight,
  SoftLight,
  Difference,
  Exclusion,
  Hue,
  Saturation,
  Color,
  Luminosity,
  PlusLighter,
  Copy,
  And,
  Or,
  Xor,
  Invert,
}

/** What lies beyond the ends of a gradient or the edges of an image. */
export enum Edge {
  Clamp,
  Repeat,
  Mirror,
}

export enum Verb {
  Move,
  Line,
  Quadratic,
  Cubic,
  /** Kept exact: a cubic's error would be hundreds of pixels on a circle whose centre is far off the canvas. */
  Arc,
  Close,
}

/** What should have come next in path data. */
export enum PathFault {
  None,
  Number,
  LargeNumber,
  Flag,
  Move,
  Command,
}

export enum Cap {
  Butt,
  Round,
  Square,
}

export enum Join {
  Miter,
  /** A miter that passes the limit is cut off there, and not bevelled. */
  ClippedMiter,
  Round,
  Bevel,
}

export const GRADIENT_STEPS = 1024;
/** The intervals in the table of a filter's transfer function. */
export const TRANSFER_STEPS = 1024;

export enum Primitive {
  Triangles,
  Lines,
  Points,
}

export enum Shading {
  Unlit,
  Flat,
  Gouraud,
  Phong,
  Pbr,
}

export enum Alpha {
  Opaque,
  Mask,
  Blend,
}

/** What a material has beyond glTF's core, as bits. */
export enum Feature {
  Bump = 1,
  Specular = 2,
  Sheen = 4,
  Coat = 8,
  CoatBump = 16,
  Iridescence = 32,
  Anisotropy = 64,
  Transmission = 128,
  Translucency = 256,
}

export enum ToneMapping {
  Neutral,
  Aces,
  None,
}

/** An environment is filtered for this many roughnesses, evenly from 0 to 1. */
export const ROUGHNESS_LEVELS = 10;

/** What becomes of a triangle once it is set up. */
export enum Sink {
  /** The nearest depth and its id are kept for each sample. */
  Depth,
  /** It joins the lists of translucent fragments. */
  Fragments,
  /** It is handed to the host, for another visibility method. */
  List,
}

export enum Output {
  Color,
  Depth,
  Normals,
}

/** Vertices are snapped to this many places a pixel. */
export const SUBPIXELS = 256;
/** With the guard band around it, a tile must stay within the range that fixed point rounds exactly. */
export const LONGEST_TILE_SIDE = 4096;

export enum FacetFinding {
  NonFinite = 1,
  OtherSpares = 2,
}
