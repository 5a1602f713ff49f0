// Matches selectors. Whatever a combinator has learnt of an element is remembered, so the work is never exponential.
import { cached } from '../../base/cached.js';
import { overFixedLimit } from '../../base/limits.js';
import { classesOf, type Element, isElement } from '../element.js';

export type Test = (element: Element, matcher: Matcher) => boolean;

export interface Compound {
  tests: Test[];
  /** How it stands to the compound before it. */
  combinator: '' | ' ' | '>' | '+' | '~';
  previous: Compound | undefined;
  next: Compound | undefined;
}

type Step = (element: Element) => Element | undefined;

const MOST_TESTS = 1e8;
const parentOf: Step = ({ parent }) => parent;

export class Matcher {
  private readonly known = new Map<object, Map<Element, boolean>>();
  private readonly places = new Map<Element, { siblings: Element[]; index: number }>();
  private readonly ranks = new Map<object, Map<Element, [number, number]>>();
  private readonly classes = new Map<Element, string[]>();
  private tests = 0;

  private readonly before: Step = (element) => this.siblingOf(element, -1);
  private readonly after: Step = (element) => this.siblingOf(element, 1);

  classesOf(element: Element): string[] {
    return element.attributes.class ? cached(this.classes, element, () => classesOf(element)) : [];
  }

  /** Of the selector that ends with this compound. */
  matches(compound: Compound, element: Element): boolean {
    if (!this.passes(compound, element)) return false;
    const { previous, combinator } = compound;
    if (!previous) return true;
    const step = combinator === ' ' || combinator === '>' ? parentOf : this.before;
    if (combinator === ' ' || combinator === '~')
      return this.along(compound, element, step, (other) => this.matches(previous, other));
    const other = step(element);
    return other !== undefined && this.matches(previous, other);
  }

  /** Whether the relative selector that starts with this compound finds an element from here. */
  reaches(compound: Compound, from: Element): boolean {
    const holds = (element: Element): boolean =>
      this.passes(compound, element) && (!compound.next || this.reaches(compound.next, element));
    const { combinator } = compound;
    if (combinator === '~') return this.along(compound, from, this.after, holds);
    return this.remembered(compound, from, () =>
      combinator === '+'
        ? [this.after(from)].some((other) => other && holds(other))
        : from.children.some(
            (child) => isElement(child) && (holds(child) || (combinator !== '>' && this.reaches(compound, child))),
          ),
    );
  }

  remembered(key: object, element: Element, find: () => boolean): boolean {
    return cached(
      cached(this.known, key, () => new Map()),
      element,
      find,
    );
  }

  placeOf(element: Element): { siblings: Element[]; index: number } {
    if (!this.places.has(element)) {
      const siblings = element.parent?.children.filter(isElement) ?? [];
      for (const [index, sibling] of siblings.entries()) this.places.set(sibling, { siblings, index });
    }
    return this.places.get(element) ?? { siblings: [element], index: 0 };
  }

  /** Its number from 1 among the siblings of its group, from the start and from the end. */
  rankOf(element: Element, groupOf: (sibling: Element, matcher: Matcher) => unknown): [number, number] {
    const ranks = cached(this.ranks, groupOf, () => new Map());
    if (!ranks.has(element)) {
      const groups = new Map<unknown, Element[]>();
      for (const sibling of this.placeOf(element).siblings)
        cached(groups, groupOf(sibling, this), () => []).push(sibling);
      for (const group of groups.values())
        for (const [i, sibling] of group.entries()) ranks.set(sibling, [i + 1, group.length - i]);
    }
    return ranks.get(element);
  }

  private siblingOf(element: Element, offset: number): Element | undefined {
    const { siblings, index } = this.placeOf(element);
    return siblings[index + offset];
  }

  private passes({ tests }: Compound, element: Element): boolean {
    if (++this.tests > MOST_TESTS) throw overFixedLimit('tests of selectors', this.tests, MOST_TESTS);
    for (const test of tests) if (!test(element, this)) return false;
    return true;
  }

  /** Whether any element that the steps lead to holds. All that were passed on the way have the same answer. */
  private along(key: Compound, from: Element, step: Step, holds: (element: Element) => boolean): boolean {
    const known = cached(this.known, key, () => new Map());
    const passed: Element[] = [];
    let answer = false;
    for (let element = step(from); element && !answer; element = step(element)) {
      const found = known.get(element);
      if (found === undefined) passed.push(element);
      answer = found ?? holds(element);
      if (found === false) break;
    }
    for (const element of passed) known.set(element, answer);
    return answer;
  }
}
