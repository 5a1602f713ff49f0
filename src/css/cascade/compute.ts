// From the declarations that apply to an element, weakest first, to its computed style.
import type { FontBook } from '../../text/font-book.js';
import type { Element } from '../element.js';
import { MEDIUM } from '../values/fonts.js';
import { pixelsInUnit, type Scope } from '../values/scope.js';
import { isCall, onlyWordOf, someValue, type Value, type Values } from '../values/tokens.js';
import { CSS_WIDE, type Definition, definitionOf, isWellFormed } from './definitions.js';
import { fontStackOf, lineHeightOf } from './font.js';
import { warnOfProperty, warnOfValue } from './left-out.js';
import type { Sheets } from './sheets.js';
import type { Declaration } from './statements.js';
import { childStyle, SLOTS, type Style } from './style.js';
import { setVariables, substituted } from './variables.js';

export interface Declared {
  declarations: readonly Declaration[];
  /** How many of the first are the user agent's, and how many are those or stand for attributes. */
  defaults: number;
  hints: number;
}

export interface ComputeSettings {
  fonts: FontBook;
  prefersDark: boolean;
  /** Lengths need no unit, as in a page with no doctype. */
  hasQuirks: boolean;
}

/** The size of `medium` when the family is only `monospace`. */
const MONOSPACE_MEDIUM = 13;
const LARGEST_FONT = 1e4;
const UNITLESS_IN_QUIRKS =
  /^(margin|padding|(min-|max-)?(width|height)|top|right|bottom|left|font-size|text-indent|border-(\w+-)?(width|spacing)|\w+-spacing)/;

const isBareZero = ({ type, name, number }: Value): boolean => type === 'number' && !name && !number;

export class StyleComputer {
  private style!: Style;
  private parent!: Style;
  private isSvg = false;
  private phase = 0;
  /** Whether the value in hand has looked at its element. */
  private isContextual = false;
  private readonly scope: Scope = {
    takesBareNumbers: false,
    unit: (name) => this.unit(name),
    currentColor: () => this.consulted(this.phase < 2 ? this.parent : this.style).color,
    isDark: () => {
      const [allowsLight, allowsDark] = this.consulted(this.style).colorScheme;
      return allowsDark && (this.settings.prefersDark || !allowsLight);
    },
    parentFont: () => this.consulted(this.parent),
  };

  constructor(
    private readonly settings: ComputeSettings,
    private readonly registered: Sheets['registered'],
  ) {}

  compute(declared: Declared, parent: Style, element: Element | undefined): Style {
    const { declarations } = declared;
    const style = childStyle(parent);
    if (!declarations.length) return style;
    [this.style, this.parent] = [style, parent];
    setVariables(declarations, style, parent, this.registered);
    const isSvg = element?.space === 'svg';
    this.isSvg = isSvg;
    const unread = new Map<Definition, Declaration>();
    let phases = 1;
    for (this.phase = 0; this.phase < 3; this.phase++) {
      const isRightToLeft = this.phase > 0 && style.direction === 'rtl';
      for (let i = 0; i < declarations.length && phases & (1 << this.phase); i++) {
        const declaration = declarations[i];
        const { name } = declaration;
        const whole = definitionOf(name, isRightToLeft);
        const definition = this.phase && whole?.later ? whole.later : whole;
        if (!definition && !this.phase && !name.startsWith('--'))
          warnOfProperty(declaration, this.settings.fonts.context.warnings);
        if (definition) phases |= (1 << definition.phase) | (definition.later ? 1 << definition.later.phase : 0);
        if (definition?.phase !== this.phase) continue;
        this.scope.takesBareNumbers = isSvg || (this.settings.hasQuirks && UNITLESS_IN_QUIRKS.test(name));
        // SVG's editors write much that is invalid. Only a function may be something that we lack.
        const isWorthAWord = (): boolean =>
          i >= declared.hints && (!isSvg || someValue(declaration.values, ({ type }) => type === 'function'));
        if (this.declare(declaration, definition, declared, element)) unread.size && unread.delete(definition);
        else if (isWorthAWord()) unread.set(definition, declaration);
      }
      if (!this.phase && !isSvg) this.settleFontSize();
    }
    for (const declaration of unread.values()) warnOfValue(declaration, this.settings.fonts.context.warnings);
    this.settleDependents();
    return style;
  }

  private consulted(style: Style): Style {
    this.isContextual = true;
    return style;
  }

  private unit(name: string): number | undefined {
    // A font's own size is measured against its parent's.
    const basis = this.consulted(this.phase ? this.style : this.parent);
    if (name === 'lh' || name === 'rlh')
      return (
        lineHeightOf(this.phase < 2 ? this.parent : basis, this.settings.fonts) *
        (name === 'lh' ? 1 : basis.root.fontSize / basis.fontSize)
      );
    // In SVG an ex is half an em, whatever the font.
    if (name === 'ex' && this.isSvg) return basis.fontSize / 2;
    if (name !== 'ex' && name !== 'ch' && name !== 'cap') return pixelsInUnit(name, basis);
    const { primary } = fontStackOf(basis, this.settings.fonts);
    return (
      basis.fontSize *
      (name === 'ex' ? primary.xHeight : name === 'cap' ? primary.capHeight : primary.advanceOfCharacter('0'))
    );
  }

  private parsed(declaration: Declaration, definition: Definition, values: Values): readonly unknown[] | undefined {
    const { reading, hasVariables } = declaration;
    const { takesBareNumbers } = this.scope;
    if (reading?.by === definition && reading.takesBareNumbers === takesBareNumbers) return reading.result;
    this.isContextual = hasVariables;
    const result = definition.parse(values, this.scope);
    if (!this.isContextual) declaration.reading = { by: definition, takesBareNumbers, result: result as unknown[] };
    return result;
  }

  /** Tells whether it was read. One with a variable that cannot be read still overrules those before it. */
  private declare(
    declaration: Declaration,
    definition: Definition,
    declared: Declared,
    element: Element | undefined,
  ): boolean {
    const { style, parent } = this;
    const { slots } = definition;
    if (declaration.hasVariables && !isWellFormed(declaration.values)) return false;
    const values = declaration.hasVariables
      ? substituted(declaration.values, style, this.registered, element)
      : declaration.values;
    const keyword = values ? onlyWordOf(values) : 'unset';
    const isWide = keyword.length > 4 && CSS_WIDE.test(keyword);
    const result = values && !isWide ? this.parsed(declaration, definition, values) : undefined;
    if (result) for (let i = 0; i < slots.length; i++) style.set(slots[i], result[i] ?? slots[i].initial);
    if (result || (!isWide && !declaration.hasVariables) || keyword === 'revert-layer')
      return Boolean(result) || isWide;
    for (const slot of slots) {
      const inherits = keyword === 'inherit' || (keyword !== 'initial' && slot.isInherited);
      style.set(slot, inherits ? parent.get(slot) : slot.initial);
    }
    if (keyword === 'revert') this.revert(definition, declared);
    // Bootstrap multiplies a bare 0, which is invalid, and gives the 0 that it meant.
    return isWide || !values?.length || (isCall(values[0], 'calc') && values[0].args.some(isBareZero));
  }

  private revert({ slots }: Definition, { declarations, defaults }: Declared): void {
    for (const declaration of declarations.slice(0, defaults)) {
      const definition = definitionOf(declaration.name, this.style.direction === 'rtl');
      const result = definition?.parse(declaration.values, this.scope);
      for (const [i, slot] of (result && definition?.slots.entries()) ?? [])
        if (slots.includes(slot)) this.style.set(slot, result?.[i] ?? slot.initial);
    }
  }

  private settleFontSize(): void {
    const { style, parent } = this;
    const { mediumSizes, fontFamily } = style;
    const isMonospace = fontFamily === 'monospace';
    if (mediumSizes && (isMonospace || parent.fontFamily === 'monospace'))
      style.set(SLOTS.fontSize, mediumSizes * (isMonospace ? MONOSPACE_MEDIUM : MEDIUM));
    if (style.fontSize > LARGEST_FONT) style.set(SLOTS.fontSize, LARGEST_FONT);
  }

  private settleDependents(): void {
    const { style, parent } = this;
    const { textAlign } = style;
    if (textAlign === '-internal-center')
      style.set(SLOTS.textAlign, parent.textAlign === 'start' ? 'center' : parent.textAlign);
    else if (textAlign.endsWith('match-parent')) style.set(SLOTS.textAlign, parent.textAlign);
    else if (textAlign.startsWith('-webkit') && style.display.endsWith('table')) style.set(SLOTS.textAlign, 'start');
    if (style.isPlain) return;
    // A line along text does not reach into what floats, is positioned, or is a box of its own in the line.
    const isApart =
      style.float !== 'none' ||
      style.position === 'absolute' ||
      style.position === 'fixed' ||
      style.display.startsWith('inline-');
    if (isApart && style.decorated.length) style.decorated = [];
    if (style.textDecorationLine.length) style.decorated = [...style.decorated, style];
  }
}
