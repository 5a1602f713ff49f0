// Lines and words over a rendering, in the request's pixels.
import type { Rgba } from '../../base/color.js';
import type { Context } from '../../base/context.js';
import { type Affine, multiply, type Point, rotation, scaling, translation } from '../../geometry/2d/affine.js';
import { Path } from '../../geometry/2d/path.js';
import { PLAIN_STROKE, type StrokeStyle } from '../../geometry/2d/stroke.js';
import type { FontBook } from '../../text/font-book.js';
import { colorGlyphItems } from '../2d/color-glyphs.js';
import { type DisplayList, filledShape, type Ink, type Item, type Shape } from '../2d/display-list.js';
import { addChain, type Chain } from '../3d/edges/chains.js';

export interface Strokes {
  /** The class of the SVG path, and the layer in a DXF file. */
  role: string;
  chains: Chain[];
  color: Rgba;
  width: number;
  dashes?: number[];
  /** Its chains are the outlines of solid shapes, such as arrowheads. */
  isFilled?: boolean;
}

export interface Caption {
  text: string;
  at: Point;
  size: number;
  color: Rgba;
  angle?: number;
  /** Default middle. */
  anchor?: 'start' | 'middle' | 'end';
  /** An outline that keeps it readable over a busy picture. */
  halo?: Rgba;
}

export interface Annotations {
  strokes: Strokes[];
  captions: Caption[];
}

/** Within one path, lines that cross are not blended twice; the limit on a path's points bounds how many it can take. */
const POINTS_PER_PATH = 50_000;
const ROUND: StrokeStyle = { ...PLAIN_STROKE, cap: 'round', join: 'round' };

function stroked(path: Path, matrix: Affine, color: Rgba, strokeStyle: StrokeStyle): Shape {
  const shape = filledShape(path, matrix, { kind: 'color', color });
  return { ...shape, fill: undefined, stroke: shape.fill, strokeStyle };
}

export async function* annotationList(
  { strokes, captions }: Annotations,
  scale: number,
  context: Context,
  fonts: () => Promise<FontBook>,
): DisplayList {
  const items: Item[] = [];
  for (const { role, chains, color, width, dashes, isFilled } of strokes) {
    const paths = [new Path()];
    for (const chain of chains)
      if (addChain(paths[paths.length - 1], chain).verbs.length > POINTS_PER_PATH) paths.push(new Path());
    items.push(
      ...paths.map((path) => ({
        ...(isFilled
          ? filledShape(path, scaling(scale), { kind: 'color', color })
          : stroked(path, scaling(scale), color, { ...ROUND, cap: dashes ? 'butt' : 'round', width, dashes })),
        role,
      })),
    );
  }
  for (const { text, at, size, color, angle = 0, anchor = 'middle', halo } of captions) {
    const [{ placeAtAnchor }, { TextBlock }, book] = await Promise.all([
      import('../../text/layout.js'),
      import('../../text/text-block.js'),
      fonts(),
    ]);
    const style = { fontSize: size, textAnchor: anchor, dominantBaseline: 'central' } as const;
    const { spans } = context.budget.refunding(['textLength'], () => placeAtAnchor(TextBlock.plain(text, style, book)));
    const matrix = multiply(scaling(scale), translation(...at), rotation(angle));
    for (const { run } of spans) {
      const [path, deviceFromEm] = [run.toPath(scaling(size)), multiply(matrix, scaling(size))];
      if (halo) items.push(stroked(path, matrix, halo, { ...ROUND, width: size / 4 }));
      const letters = filledShape(path, matrix, { kind: 'color', color });
      items.push(
        { ...letters, text: { run, deviceFromEm } },
        ...colorGlyphItems(run, deviceFromEm, letters.fill as Ink, context),
      );
    }
  }
  if (items.length) yield items;
}
