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

export const GRADIENT_STEPS = 1024;
