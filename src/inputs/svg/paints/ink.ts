import { BLACK } from '../../../base/color.js';
import { colorIn } from '../../../css/cascade/style.js';
import type { Ink, Paint } from '../../../render/2d/display-list.js';
import type { Painted, Walk } from '../state.js';
import { gradientPaint } from './gradient.js';
import { patternPaint } from './pattern.js';

const OPAQUE: Ink = { paint: { kind: 'color', color: BLACK }, opacity: 1 };
const SERVERS = new Map([
  ['linearGradient', gradientPaint],
  ['radialGradient', gradientPaint],
  ['pattern', patternPaint],
]);

function paintOf(key: 'fill' | 'stroke', painted: Painted, walk: Walk): Paint | undefined {
  const { style, host } = painted.state;
  let given = style[key];
  if (given === 'context-fill' || given === 'context-stroke')
    return host && paintOf(given === 'context-fill' ? 'fill' : 'stroke', host, walk);
  if (typeof given === 'object' && 'url' in given) {
    const server = walk.document.find(given.url);
    const paint = server && !walk.isOpen(server) ? SERVERS.get(server.name)?.(server, painted, walk) : undefined;
    if (paint) return paint === 'none' ? undefined : paint;
    given = given.fallback ?? 'none';
  }
  return given === 'none' ? undefined : { kind: 'color', color: colorIn(given, style) };
}

export function inkOf(key: 'fill' | 'stroke', painted: Painted, walk: Walk): Ink | undefined {
  const { style, purpose } = painted.state;
  if (purpose === 'clip') return key === 'fill' ? OPAQUE : undefined;
  if (style[key] === 'none') return undefined;
  if (purpose === 'measure') return OPAQUE;
  const paint = paintOf(key, painted, walk);
  return paint && { paint, opacity: key === 'fill' ? style.fillOpacity : style.strokeOpacity };
}
