// Mermaid gives nearly every box a shadow with no blur, as a filter. A moved copy of the shape looks the same, is
// drawn several times as fast, and stays vectors in SVG and PDF.
import { cssColor, tryParseColor } from '../../../base/color.js';

const LEAF = /<(?:rect|path|polygon|circle|ellipse) [^>]*\/>/g;
const SHARP_SHADOW = / filter="drop-shadow\(([\d.]+)px ([\d.]+)px 0 ([^"]+)\)"/;
const PAINT = / (fill|stroke)="([^"]*)"/g;
const CHANGES_SHADOW = / (?:[a-z-]*opacity|transform|style)=/;

function withCopy(shape: string): string {
  const [filter, dx, dy, text = ''] = SHARP_SHADOW.exec(shape) ?? [];
  const color = filter && tryParseColor(text);
  if (!color || CHANGES_SHADOW.test(shape)) return shape;
  const paints = [...shape.matchAll(PAINT)].filter(
    ([, , paint]) => paint === 'none' || tryParseColor(paint)?.[3] === 1,
  );
  if (paints.length !== 2) return shape;
  const [r, g, b, alpha] = color;
  const copy = shape
    .replace(filter, ` transform="translate(${dx},${dy})" opacity="${alpha}"`)
    .replace(PAINT, (kept, name, paint) => (paint === 'none' ? kept : ` ${name}="${cssColor([r, g, b, 1])}"`));
  return copy + shape.replace(filter, '');
}

export const withShadowsAsShapes = (svg: string): string => svg.replace(LEAF, withCopy);
