// Finds the declarations that apply to an element, in their order, and has its style computed.
import { cached } from '../../base/cached.js';
import type { Element } from '../element.js';
import type { Size } from '../values/scope.js';
import { finalDeclarations } from './animations.js';
import { type ComputeSettings, type Declared, StyleComputer } from './compute.js';
import { Matcher } from './matcher.js';
import { htmlHintsOf, SvgHints } from './presentational.js';
import type { Rule, Sheets } from './sheets.js';
import { type Declaration, parseDeclarations } from './statements.js';
import { initialStyle, type Style } from './style.js';
import { userAgentSheets } from './user-agent.js';

/** The user agent's rules, and then the author's, each weakest first. */
interface Matched {
  rules: Rule[];
  defaults: number;
}

const NONE: Matched = { rules: [], defaults: 0 };
const NO_DECLARATIONS: readonly Declaration[] = [];
const byStrength = (a: Rule, b: Rule): number =>
  a.layer.rank - b.layer.rank || a.selector.specificity - b.selector.specificity || a.id - b.id;

export class Cascade {
  readonly initial = initialStyle();
  readonly matcher = new Matcher();
  private readonly computer: StyleComputer;
  private readonly svgHints = new SvgHints();
  private readonly parsed = new Map<string, Declaration[]>();
  private readonly inPlace = new Map<Element, Style>();
  /** Siblings and cousins with the same declarations have one style. */
  private readonly shared = new Map<Style, Map<string, Style>>();
  private last: { element: Element; matched: Matched } | undefined;

  constructor(
    readonly sheets: Sheets,
    readonly settings: ComputeSettings,
  ) {
    this.computer = new StyleComputer(settings, sheets.registered);
  }

  /** What `rem`, `vw` and `vh` measure. The font size is known once the root has its style. */
  setRoot(size: Size, fontSize = this.initial.root.fontSize): void {
    Object.assign(this.initial.root, size, { fontSize });
  }

  /** Where it stands in the document, and not where it is used. */
  styleInPlace(element: Element | undefined): Style {
    if (!element) return this.initial;
    return cached(this.inPlace, element, () => this.styleOf(element, this.styleInPlace(element.parent)));
  }

  /** For an element whose style has been computed as part of a page. */
  setInPlace(element: Element, style: Style): void {
    this.inPlace.set(element, style);
  }

  styleOf(element: Element, parent: Style): Style {
    const matched = this.matchedBy(element, '');
    const inline = element.attributes.style ?? '';
    if (element.space !== 'html')
      return this.computed(matched, this.svgHints.of(element), this.declarationsIn(inline), parent, element);
    const hints = htmlHintsOf(element);
    const make = (): Style =>
      this.computed(matched, this.declarationsIn(hints), this.declarationsIn(inline), parent, element);
    if (this.sheets.readsAttributes || inline.includes('attr(')) return make();
    let key = '';
    for (const { id } of matched.rules) key += ` ${id}`;
    return cached(
      cached(this.shared, parent, () => new Map()),
      `${key}|${hints}|${inline}`,
      make,
    );
  }

  /** Undefined if no rule is for it. One that is made only by `content` has a style only if a rule gives that. */
  pseudoStyleOf(element: Element, pseudo: string, parent: Style): Style | undefined {
    const matched = this.matchedBy(element, pseudo);
    const needsContent = pseudo === 'before' || pseudo === 'after';
    const exists = matched.rules.some(
      ({ declarations }) => !needsContent || declarations.some(({ name }) => name === 'content'),
    );
    return exists ? this.computed(matched, NO_DECLARATIONS, NO_DECLARATIONS, parent, element) : undefined;
  }

  /** For a box that no element has, such as a page. */
  styleFrom(declarations: readonly Declaration[], parent: Style): Style {
    return this.computed(NONE, NO_DECLARATIONS, declarations, parent, undefined);
  }

  private declarationsIn(text: string): readonly Declaration[] {
    return text ? cached(this.parsed, text, () => parseDeclarations(text)) : NO_DECLARATIONS;
  }

  private rulesIn({ rules }: Sheets, element: Element): Rule[] {
    const { matcher } = this;
    const found: Rule[] = [];
    if (!rules.size) return found;
    const tryAll = (key: string): void => {
      for (const rule of rules.get(key) ?? NONE.rules)
        if (matcher.matches(rule.selector.subject, element)) found.push(rule);
    };
    tryAll('*');
    tryAll(element.name.toLowerCase());
    if (element.attributes.id) tryAll(`#${element.attributes.id}`);
    for (const name of new Set(matcher.classesOf(element))) tryAll(`.${name}`);
    return found.sort(byStrength);
  }

  private matchedBy(element: Element, pseudo: string): Matched {
    if (element.space !== 'html' && !this.sheets.rules.size) return NONE;
    if (this.last?.element !== element) {
      const rules = element.space === 'html' ? this.rulesIn(userAgentSheets(this.settings.hasQuirks), element) : [];
      this.last = {
        element,
        matched: { defaults: rules.length, rules: rules.concat(this.rulesIn(this.sheets, element)) },
      };
    }
    const matched: Matched = { rules: [], defaults: 0 };
    for (const [i, rule] of this.last.matched.rules.entries()) {
      if (rule.selector.pseudo !== pseudo) continue;
      matched.rules.push(rule);
      if (i < this.last.matched.defaults) matched.defaults++;
    }
    return matched;
  }

  private computed(
    matched: Matched,
    hints: readonly Declaration[],
    inline: readonly Declaration[],
    parent: Style,
    element: Element | undefined,
  ): Style {
    const compute = (animated: readonly Declaration[]): Style =>
      this.computer.compute(inOrder(matched, hints, inline, animated), parent, element);
    const style = compute(NO_DECLARATIONS);
    const { keyframes } = this.sheets;
    const animated = keyframes.size
      ? finalDeclarations(style, keyframes, this.settings.fonts.context.warnings)
      : NO_DECLARATIONS;
    return animated.length ? compute(animated) : style;
  }
}

function inOrder(
  { rules, defaults }: Matched,
  hints: readonly Declaration[],
  inline: readonly Declaration[],
  animated: readonly Declaration[],
): Declared {
  if (!rules.length && !inline.length && !animated.length)
    return { declarations: hints, defaults: 0, hints: hints.length };
  const declarations: Declaration[] = [];
  let hasImportant = false;
  const add = (list: readonly Declaration[], wanted: boolean): void => {
    for (const each of list) {
      if (each.isImportant === wanted) declarations.push(each);
      else hasImportant = true;
    }
  };
  const authored = rules.slice(defaults);
  for (const rule of rules.slice(0, defaults)) add(rule.declarations, false);
  const declared = { declarations, defaults: declarations.length, hints: declarations.length + hints.length };
  add(hints, false);
  for (const rule of authored) add(rule.declarations, false);
  add(inline, false);
  add(animated, false);
  if (hasImportant) {
    // Among important declarations, an earlier layer is the stronger.
    for (const rule of authored.sort((a, b) => b.layer.rank - a.layer.rank)) add(rule.declarations, true);
    add(inline, true);
    for (const rule of rules.slice(0, defaults)) add(rule.declarations, true);
  }
  return declared;
}
