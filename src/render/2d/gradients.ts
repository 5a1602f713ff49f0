import { mixColors, type Rgba } from '../../base/color.js';
import type { GradientStop } from './display-list.js';

const PREMULTIPLIED_STEPS = 16;

export function mixStraight(from: Rgba, to: Rgba, t: number): Rgba {
  const channel = (k: number): number => from[k] + (to[k] - from[k]) * t;
  return [channel(0), channel(1), channel(2), channel(3)];
}

/** Stops that give what CSS's premultiplied mixing does, between the pairs that `applies` to. Fading then does not grey. */
export function mixedPremultiplied(
  stops: GradientStop[],
  applies: (from: Rgba, to: Rgba) => boolean = () => true,
): GradientStop[] {
  return stops.flatMap((to, i) => {
    const from = stops[i - 1];
    if (!from || from.color[3] === to.color[3] || !applies(from.color, to.color)) return [to];
    // From or to nothing, the colour is constant.
    const steps = from.color[3] && to.color[3] ? PREMULTIPLIED_STEPS : 1;
    const between = Array.from({ length: steps + 1 }, (_, step): GradientStop => {
      const [r, g, b] = mixColors(from.color, to.color, steps > 1 ? step / steps : 0.5);
      const alpha = from.color[3] + ((to.color[3] - from.color[3]) * step) / steps;
      return { offset: from.offset + ((to.offset - from.offset) * step) / steps, color: [r, g, b, alpha] };
    });
    return [...between, to];
  });
}
