import { cssColor, type Rgba } from '../../base/color.js';
import type { Point } from '../../geometry/2d/affine.js';
import type { Linework } from '../../render/viewing/annotations.js';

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

export function lineworkAsSvg({ strokes, captions, width, height, scale }: Linework, background: Rgba): string {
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
