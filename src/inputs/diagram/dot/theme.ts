// A palette as DOT's defaults. Fills are translucent, so they suit any background that the source sets.
import { cssColor, parseColor, tryParseColor } from '../../../base/color.js';
import type { Palette } from '../../theme/palette.js';
import { type Attributes, allSubgraphs, type Structure, textOf } from '../plan.js';

const UNFILLED_SHAPES = /^(plain|plaintext|none|underline|point)$/;
const FILLING_STYLES = /filled|striped|wedged|radial/;

function under(attributes: Attributes, defaults: Record<string, string>): void {
  for (const [name, value] of Object.entries(defaults)) attributes[name] ||= value;
}

/** A part with a `color` of its own is filled with it if it asks to be filled, and else gets a tint of it. */
function fill(attributes: Attributes, hue: string, opacity: number): void {
  const [style, own] = [textOf(attributes.style), textOf(attributes.color)];
  const isFilled = FILLING_STYLES.test(style);
  if (attributes.bgcolor || (isFilled && (own || attributes.fillcolor))) return;
  const [r, g, b, alpha] = own ? (tryParseColor(own) ?? [0, 0, 0, 0]) : parseColor(hue, '');
  attributes.fillcolor = cssColor([r, g, b, alpha * opacity]);
  if (!isFilled) attributes.style = style ? `${style},filled` : 'filled';
}

export function applyPalette(graph: Structure, palette: Palette): void {
  const { accent, border, line, neutral, tint } = palette;
  const type = { fontname: palette.fontFamily, fontcolor: palette.text };
  under(graph.attributes, type);
  for (const { attributes, isCluster } of allSubgraphs(graph)) {
    if (!isCluster) continue;
    fill(attributes, neutral, tint * 0.4);
    under(attributes, { ...type, color: border });
  }
  for (const { attributes } of graph.nodes) {
    const isUnfilled = UNFILLED_SHAPES.test(textOf(attributes.shape));
    if (!isUnfilled || (attributes.shape !== 'point' && FILLING_STYLES.test(textOf(attributes.style))))
      fill(attributes, accent, tint);
    under(attributes, { ...type, color: isUnfilled ? line : accent });
  }
  for (const { attributes } of graph.edges) under(attributes, { ...type, color: line });
}
