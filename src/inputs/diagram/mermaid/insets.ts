// Mermaid lets a plug-in draw only with a few elements, and icons need more, such as gradients and masks. So it is
// given an empty group to place, which is filled once it has finished.
import type { Budget } from '../../../base/limits.js';
import type { Fragment } from './plugin-types.js';

const PLACE = /<g class="inset-(\d+)"(?:\/>|><\/g>)/g;

export class Insets {
  private readonly markups: string[] = [];

  constructor(private readonly budget: Budget) {}

  /** `attributes` are those of an <svg> element, with its size. */
  add(attributes: string, markup: string): Fragment {
    const index = this.markups.push(`<svg ${attributes} overflow="visible">${markup}</svg>`) - 1;
    return { tag: 'g', attrs: { class: `inset-${index}` } };
  }

  /** `color` is for strokes, which cannot inherit the fill of the label's text. */
  fill(svg: string, color: string): string {
    let length = 0;
    for (const [, index] of svg.matchAll(PLACE)) length += this.markups[+index]?.length ?? 0;
    this.budget.reserve(length * 8, 'icons and formulas');
    return svg.replace(PLACE, (_, index) => `<g color="${color}">${this.markups[index] ?? ''}</g>`);
  }
}
