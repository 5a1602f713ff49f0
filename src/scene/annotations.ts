// Lines and words over a rendering, in the request's pixels. They are painted, or written as SVG, from this one form.
import { cssColor, type Rgba } from '../base/color.js';
import type { Context } from '../base/context.js';
import { type Affine, multiply, type Point, rotation, scaling, translation } from '../geometry/affine.js';
import { Path } from '../geometry/path.js';
import { PLAIN_STROKE, type StrokeStyle } from '../geometry/stroke.js';
import { filledShape, type Item } from '../raster/display-list.js';
import type { Framebuffer } from '../raster/framebuffer.js';
import { itemPainter } from '../raster/painter.js';
import type { FontBook } from '../text/font-book.js';

export interface Strokes {
  /** The class of the SVG path. */
  role: 'visible' | 'hidden' | 'dimension' | 'leader';
  polylines: Point[][];
  color: Rgba;
  width: number;
  dashes?: number[];
}

/** Centred on its place. */
export interface Caption {
  text: string;
  at: Point;
  size: number;
  color: Rgba;
  angle?: number;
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

function stroked(path: Path, matrix: Affine, color: Rgba, strokeStyle: StrokeStyle): Item {
  const shape = filledShape(path, matrix, { kind: 'color', color });
  return { ...shape, fill: undefined, stroke: shape.fill, strokeStyle };
}

export async function paintAnnotations(
  { strokes, captions }: Annotations,
  buffer: Framebuffer,
  scale: number,
  context: Context,
  fonts: () => Promise<FontBook>,
): Promise<void> {
  const items: Item[] = [];
  for (const { polylines, color, width, dashes } of strokes) {
    const paths = [new Path()];
    for (const line of polylines)
      if (paths[paths.length - 1].polyline(line).verbs.length > POINTS_PER_PATH) paths.push(new Path());
    items.push(
      ...paths.map((path) =>
        stroked(path, scaling(scale), color, { ...ROUND, cap: dashes ? 'butt' : 'round', width, dashes }),
      ),
    );
  }
  for (const { text, at, size, color, angle = 0, halo } of captions) {
    const [{ textPath }, book] = await Promise.all([import('../text/layout.js'), fonts()]);
    const path = context.budget.refunding(['textLength'], () =>
      textPath(text, { fontSize: size, textAnchor: 'middle', dominantBaseline: 'central' }, book),
    );
    const matrix = multiply(scaling(scale), translation(...at), rotation(angle));
    if (halo) items.push(stroked(path, matrix, halo, { ...ROUND, width: size / 4 }));
    items.push(filledShape(path, matrix, { kind: 'color', color }));
  }
  if (items.length)
    context.budget.refunding(['dashes'], () => buffer.workspace.scoped(() => itemPainter(buffer, context)(items)));
}

/** XML cannot hold control characters or lone surrogates at all, even escaped. */
const escaped = (text: string): string =>
  text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');
const rounded = (value: number): number => Math.round(value * 100) / 100 + 0;

/** SVG 1.1 has no colours with alpha, and plotters' software often reads nothing later. */
function paint(name: 'fill' | 'stroke', [r, g, b, a]: Rgba): string {
  return `${name}="${cssColor([r, g, b, 1])}"${a < 1 ? ` ${name}-opacity="${rounded(a)}"` : ''}`;
}

function pathData(line: Point[]): string {
  const points = line.map((point) => point.map(rounded).join(' '));
  const isClosed = points.length > 3 && points[0] === points[points.length - 1];
  return `M${(isClosed ? points.slice(0, -1) : points).join('L')}${isClosed ? 'Z' : ''}`;
}

export function annotationsAsSvg(
  { strokes, captions }: Annotations,
  width: number,
  height: number,
  scale: number,
  background: Rgba,
): string {
  const paths = strokes
    .filter(({ polylines }) => polylines.length)
    .map(({ role, polylines, color, width, dashes }) => {
      const ends = dashes ? `stroke-dasharray="${dashes.map(rounded).join(' ')}"` : 'stroke-linecap="round"';
      return `<path class="${role}" fill="none" ${paint('stroke', color)} stroke-width="${rounded(width)}" stroke-linejoin="round" ${ends} d="${polylines.map(pathData).join('')}"/>`;
    });
  const texts = captions.flatMap(({ text, at, size, color, angle }) => {
    const [x, y] = at.map(rounded);
    const turn = angle ? ` transform="rotate(${angle} ${x} ${y})"` : '';
    return text.split(/\r?\n/).map((line, i, lines) => {
      const baseline = rounded(y + size * (0.347 + 1.2 * (i - (lines.length - 1) / 2)));
      return `<text x="${x}" y="${baseline}"${turn} font-family="Arimo, Arial, sans-serif" font-size="${rounded(size)}" text-anchor="middle" ${paint('fill', color)}>${escaped(line)}</text>`;
    });
  });
  const ground = background[3] ? [`<rect width="${width}" height="${height}" ${paint('fill', background)}/>`] : [];
  const head = `<svg xmlns="http://www.w3.org/2000/svg" width="${rounded(width * scale)}" height="${rounded(height * scale)}" viewBox="0 0 ${width} ${height}">`;
  return [head, ...ground, ...paths, ...texts, '</svg>\n'].join('\n');
}
