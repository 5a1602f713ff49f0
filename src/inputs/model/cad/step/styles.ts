import { cached } from '../../../../base/cached.js';
import type { Rgb, Rgba } from '../../../../base/color.js';
import { PLAIN_MATERIAL } from '../../common/colors.js';
import { unit } from '../../common/srgb-bytes.js';
import { linearColor } from '../../materials/phong.js';
import type { Entity, StepFile } from './entities.js';
import type { Products } from './products.js';

/** A linear colour, and the occurrences that an item must be within for it to apply. */
export interface Style {
  color: Rgba;
  within: Entity[];
}

const NAMED_COLORS = new Map<string, Rgb>([
  ['red', [1, 0, 0]],
  ['green', [0, 1, 0]],
  ['blue', [0, 0, 1]],
  ['yellow', [1, 1, 0]],
  ['magenta', [1, 0, 1]],
  ['cyan', [0, 1, 1]],
  ['black', [0, 0, 0]],
  ['white', [1, 1, 1]],
]);
const OVERRIDES = /OVER_RIDING_STYLED_ITEM$/;
/** What may be coloured apart from the rest of its part. */
const PIECES = /FACE|SHELL|BREP|SOLID|_SET$/;

function rgbOf(color: Entity | undefined): Rgb | undefined {
  if (color?.is(/^COLOUR_RGB$/)) return linearColor([-3, -2, -1].map((at) => color.number(at) ?? 0));
  return NAMED_COLORS.get(color?.text(0).toLowerCase() ?? '');
}

/** Of a `presentation_style_assignment`. The outside of a surface counts before the inside. */
function colorOf(assignment: Entity): Rgba | undefined {
  const usages = assignment.links(0).filter((style) => style.is(/^SURFACE_STYLE_USAGE$/));
  const usage = usages.find((each) => each.text(0) !== '.NEGATIVE.') ?? usages[0];
  const elements = usage?.link(1)?.links(1) ?? [];
  const fill = elements.find((element) => element.is(/^SURFACE_STYLE_FILL_AREA$/));
  const rendering = elements.find((element) => element.is(/^SURFACE_STYLE_RENDERING/));
  const rgb = rgbOf(fill?.link(0)?.link(1)?.link(1)) ?? rgbOf(rendering?.link(1));
  const clear = rendering?.links(2).find((property) => property.is(/^SURFACE_STYLE_TRANSPARENT$/));
  // Nobody means a part to be invisible.
  const opacity = unit(1 - (clear?.number(0) ?? 0)) || 1;
  const [red, green, blue] = rgb ?? PLAIN_MATERIAL.color;
  return rgb || opacity < 1 ? [red, green, blue, opacity] : undefined;
}

/** The surface colours of a file. */
export class Styles {
  private readonly byItem = new Map<Entity, Style[]>();
  /** Those that colour all of an occurrence, by the innermost one. */
  private readonly byOccurrence = new Map<Entity, Style[]>();

  constructor(file: StepFile, products: Products) {
    const items = file.all(/STYLED_ITEM$/);
    for (const styled of [
      ...items.filter((item) => !item.is(OVERRIDES)),
      ...items.filter((item) => item.is(OVERRIDES)),
    ]) {
      for (const assignment of styled.links(1)) {
        const [item, color] = [styled.link(2), colorOf(assignment)];
        if (!item || !color) continue;
        const contexts = [...assignment.links(1), ...(styled.is(/^CONTEXT_DEPENDENT_OVER/) ? styled.links(-1) : [])];
        const within = contexts.flatMap((context) => products.occurrencesOf(context));
        const isOfPiece = item.is(PIECES) && !item.is(/REPRESENTATION$/);
        const [lists, key] = within.length > 0 && !isOfPiece ? [this.byOccurrence, within[0]] : [this.byItem, item];
        cached(lists, key, () => []).push({ color, within });
      }
    }
  }

  of(item: Entity): Style[] {
    return this.byItem.get(item) ?? [];
  }

  ofOccurrence(occurrence: Entity): Style[] {
    return this.byOccurrence.get(occurrence) ?? [];
  }
}

/** The most specific style that applies within these occurrences, and of equals the last. */
export function styleWithin(styles: Style[], path: Entity[]): Style | undefined {
  let best: Style | undefined;
  for (const style of styles) {
    const applies = style.within.every((occurrence) => path.includes(occurrence));
    if (applies && style.within.length >= (best?.within.length ?? 0)) best = style;
  }
  return best;
}

/** Numbers the different ways in which the faces of one body are styled. 0 is for those that have no style. */
export class Palette {
  readonly entries: Style[][] = [[]];
  private readonly numbers = new Map([['', 0]]);

  numberOf(styles: Style[]): number {
    const key = styles.map(({ color, within }) => `${color} ${within.map(({ id }) => id)}`).join(';');
    return cached(this.numbers, key, () => this.entries.push(styles) - 1);
  }
}
