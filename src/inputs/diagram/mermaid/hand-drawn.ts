// `look: handDrawn`, by Rough.js, as in Mermaid 11.
import type { ExtensionPlugin } from 'mermaid';
import rough from 'roughjs';
import type { Drawable, OpSet, Options } from 'roughjs/bin/core.js';
import type { Budget } from '../../../base/limits.js';
import type { OutlineCall } from './plugin-types.js';

type Attributes = OutlineCall[2];

// Its typings describe the module, and not its default export.
const generator = (rough as unknown as typeof rough.default).generator();
const HATCHED = { fillStyle: 'hachure', hachureAngle: 120, hachureGap: 4, fillWeight: 2 };
const GEOMETRY = /^(c?[xy][12]?|width|height|r[xy]?|d|points|filter)$/;
/** Hatching takes a stroke for every few pixels, so a larger shape is filled plainly. */
const LONGEST_HATCHED = 2000;

function roundedRect({ x = 0, y = 0, ...attributes }: Attributes): string {
  const [width, height] = [Number(attributes.width), Number(attributes.height)];
  const r = Math.min(Number.parseFloat(`${attributes.rx}`) || 0, width / 2, height / 2);
  const corner = (dx: number, dy: number): string => (r ? `a${r},${r} 0 0 1 ${dx},${dy}` : '');
  const [across, down] = [width - 2 * r, height - 2 * r];
  return `M${x + r},${y}h${across}${corner(r, r)}v${down}${corner(-r, r)}h${-across}${corner(-r, -r)}v${-down}${corner(r, -r)}z`;
}

function sketchOf(tag: OutlineCall[1], attributes: Attributes, options: Options): Drawable {
  const { cx = 0, cy = 0, r = 0, rx = r, ry = r, x1 = 0, y1 = 0, x2 = 0, y2 = 0, points = [], d = '' } = attributes;
  if (tag === 'line') return generator.line(x1, y1, x2, y2, options);
  if (tag === 'circle' || tag === 'ellipse') return generator.ellipse(cx, cy, 2 * Number(rx), 2 * Number(ry), options);
  return generator.path(tag === 'rect' ? roundedRect(attributes) : tag === 'polygon' ? `M${points}z` : d, options);
}

function pathOf({ ops }: OpSet, sink: OutlineCall[3]): Attributes['d'] {
  const path = sink.path();
  for (const { op, data } of ops) {
    const [a, b, c, d, e, f] = data;
    if (op === 'move') path.moveTo(a, b);
    else if (op === 'lineTo') path.lineTo(a, b);
    else path.curveTo(a, b, c, d, e, f);
  }
  return path.done();
}

export function handDrawnPlugin(givenSeed: unknown, budget: Budget): ExtensionPlugin {
  // Rough.js takes 0 to mean a random seed.
  const firstSeed = Math.abs(Math.trunc(Number(givenSeed))) % 2 ** 30 || 1;
  return {
    id: 'hand-drawn',
    outline: {
      active: () => true,
      draw(role, tag, attributes, sink, { state }) {
        if (role === 'label' || role === 'mark') return false;
        state.seed = Number(state.seed ?? firstSeed) + 1;
        const { fill, style = '' } = attributes;
        const color = /(?:^|;)\s*fill:([^;!]+)/.exec(style)?.[1].trim() ?? fill;
        const isFilled = role !== 'edge' && tag !== 'line' && color !== undefined && color !== 'none';
        const isHatched = isFilled && !(Number(attributes.width) + Number(attributes.height) > LONGEST_HATCHED);
        const isDashed = 'stroke-dasharray' in attributes || style.includes('dasharray');
        const options = {
          roughness: role === 'edge' ? 0.4 : 0.8,
          seed: state.seed as number,
          preserveVertices: role === 'edge',
        };
        const filling = isFilled && { fill: color, ...(isHatched ? HATCHED : { fillStyle: 'solid' }) };
        const { sets } = sketchOf(tag, attributes, { ...options, ...filling, disableMultiStroke: isDashed });
        budget.reserve(sets.reduce((sum, { ops }) => sum + ops.length, 0) * 400, 'the hand-drawn look');
        sink.open('g', Object.fromEntries(Object.entries(attributes).filter(([name]) => !GEOMETRY.test(name))));
        for (const set of sets) {
          const paints = {
            path: { fill: 'none' },
            fillPath: { stroke: 'none' },
            fillSketch: { fill: 'none', stroke: color, 'stroke-width': HATCHED.fillWeight, 'stroke-dasharray': 'none' },
          }[set.type];
          sink.leaf('path', { d: pathOf(set, sink), ...paints } as Attributes);
        }
        sink.close();
        return true;
      },
    },
  };
}
