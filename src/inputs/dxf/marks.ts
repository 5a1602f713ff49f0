// What entities become before the picture has a size. Coordinates are those of the drawing, with y up.
import type { Affine, Point } from '../../geometry/2d/affine.js';
import type { Box } from '../../geometry/2d/box.js';
import type { Path } from '../../geometry/2d/path.js';
import type { EncodedImage } from '../../images/encoded-image.js';
import type { GlyphRun } from '../../text/glyph-run.js';
import type { DxfColor } from '../dxf-file/colors.js';

export interface Tint {
  color: DxfColor | 'background';
  opacity: number;
}

export interface Pen extends Tint {
  /** In millimetres. */
  weight: number;
  /** As DXF gives them: a gap is negative, and a dot is 0. */
  dashes?: readonly number[];
}

/** Parallel lines of a hatch. Each is the one before it, moved by `step`. */
export interface LineFamily {
  through: Point;
  direction: Point;
  step: Point;
  dashes: readonly number[];
}

export interface Gradient {
  isRadial: boolean;
  /** Evenly spaced, from x = 0 to 1, or from the origin to the unit circle. */
  colors: DxfColor[];
  viewFromGradient: Affine;
}

export interface PatternMark {
  kind: 'pattern';
  path: Path;
  viewFromPath: Affine;
  families: LineFamily[];
  pen: Pen;
}

/** Paths are filled, and clip, by the even-odd rule. */
export type Mark = { box: Box } & (
  | { kind: 'line'; path: Path; pen: Pen }
  /** A polyline with a width in the drawing's own units. */
  | { kind: 'band'; path: Path; viewFromPath: Affine; width: number; pen: Pen }
  | { kind: 'ray'; from: Point; direction: Point; runsBothWays: boolean; pen: Pen }
  /** A negative size is a share of the picture's height. */
  | { kind: 'point'; at: Point; symbol: number; size: number; pen: Pen }
  | { kind: 'fill'; path: Path; tint: Tint; gradient?: Gradient }
  | PatternMark
  | { kind: 'text'; run: GlyphRun; viewFromEm: Affine; tint: Tint }
  /** `viewFromImage` takes the unit square, with its top row at y = 0. */
  | { kind: 'image'; path: Path; file: ImageFile; viewFromImage: Affine; opacity: number }
  | { kind: 'clip'; path: Path; marks: Mark[] }
);

export interface ImageFile {
  name: string;
  bytes: Uint8Array;
  /** Set once the walk is over, if it can be read. */
  image?: EncodedImage;
}
