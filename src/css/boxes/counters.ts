// Counters and quotation marks, as the document is walked in order.
import { cached } from '../../base/cached.js';
import type { Style } from '../cascade/style.js';
import { type Element, isElement } from '../element.js';
import type { ContentPart } from '../values/content.js';
import { counterText } from '../values/counter-styles.js';
import { clamp } from '../values/lengths.js';

interface Instance {
  value: number;
  /** That of the element that made it. It ends with that element's parent. */
  depth: number;
  step: number;
}

const QUOTES = new Map(
  Object.entries({
    'de cs sk sl bg': '„“‚‘',
    fr: '«»«»',
    'es it pt ru uk el ca': '«»“”',
    'pl ro hu': '„”«»',
    ja: '「」『』',
    'sv fi': '””’’',
  }).flatMap(([languages, marks]) => languages.split(' ').map((language) => [language, [...marks]])),
);
const USUAL_QUOTES = [...'“”‘’'];

const wholeIn = (text: string | undefined): number | undefined =>
  /^\s*[+-]?\d/.test(text ?? '') ? Number.parseInt(text ?? '', 10) : undefined;

export class Counters {
  private readonly instances = new Map<string, Instance[]>();
  /** The lists that have an instance, for each depth. */
  private readonly made: Instance[][][] = [];
  private quoteDepth = 0;

  /** Call it for each element and pseudo-element that has a box. */
  enter(style: Style, element: Element | undefined, depth: number): void {
    const { counterReset, counterIncrement, counterSet } = style;
    if (element && /^(ol|ul|menu)$/.test(element.name)) {
      const step = element.name === 'ol' && element.attributes.reversed !== undefined ? -1 : 1;
      const count = step < 0 ? element.children.filter((child) => isElement(child) && child.name === 'li').length : 1;
      this.reset('list-item', (wholeIn(element.attributes.start) ?? count) - step, depth + 1, step);
    }
    for (const [name, value] of counterReset) this.reset(name, value, depth);
    for (const [name, amount] of counterIncrement) this.change(name, depth, ({ value }) => value + amount);
    if (style.display === 'list-item' && !counterIncrement.some(([name]) => name === 'list-item'))
      this.change(
        'list-item',
        depth,
        ({ value, step }) => (element?.name === 'li' ? wholeIn(element.attributes.value) : undefined) ?? value + step,
      );
    for (const [name, value] of counterSet) this.change(name, depth, () => value);
  }

  /** Call it once the children at this depth are done. */
  leave(depth: number): void {
    for (const list of this.made[depth]?.splice(0) ?? []) list.pop();
  }

  valuesOf(name: string): number[] {
    const list = this.instances.get(name);
    return list?.length ? list.map(({ value }) => value) : [0];
  }

  /** The innermost value of each. */
  snapshot(): Map<string, number> {
    return new Map([...this.instances].map(([name, list]) => [name, list.at(-1)?.value ?? 0]));
  }

  textOf(part: ContentPart, style: Style, element: Element | undefined): string {
    if (part.kind === 'text') return part.text;
    if (part.kind === 'attribute')
      return element?.attributes[part.name] ?? element?.attributes[part.name.toLowerCase()] ?? '';
    if (part.kind === 'counter')
      return this.valuesOf(part.name)
        .slice(part.separator === undefined ? -1 : 0)
        .map((value) => counterText(value, part.style))
        .join(part.separator);
    if (part.kind !== 'quote' || (!part.opens && !this.quoteDepth)) return '';
    const marks =
      style.quotes === 'auto' ? (QUOTES.get(style.lang.slice(0, 2).toLowerCase()) ?? USUAL_QUOTES) : style.quotes;
    const level = part.opens ? this.quoteDepth++ : --this.quoteDepth;
    return (part.isShown && marks[Math.min(level * 2, marks.length - 2) + Number(!part.opens)]) || '';
  }

  private reset(name: string, value: number, depth: number, step = 1): Instance {
    const list = cached(this.instances, name, () => []);
    // It takes the place of one that an earlier sibling made.
    if (list.at(-1)?.depth === depth) list.pop();
    else {
      this.made[depth] ??= [];
      this.made[depth].push(list);
    }
    return list[list.push({ value, depth, step }) - 1];
  }

  private change(name: string, depth: number, next: (instance: Instance) => number): void {
    const instance = this.instances.get(name)?.at(-1) ?? this.reset(name, 0, depth);
    instance.value = clamp(next(instance), -(2 ** 31), 2 ** 31 - 1);
  }
}
