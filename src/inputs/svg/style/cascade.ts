// Computes an element's style from its attributes, the rules that match it, its `style`, and its parent's style.
import { cached } from '../../../base/cached.js';
import { overFixedLimit } from '../../../base/limits.js';
import { type Declaration, parseDeclarations } from '../../css/declarations.js';
import type { XmlElement } from '../xml/element.js';
import type { Size } from './lengths.js';
import { PROPERTIES, type Property, type Style } from './properties.js';
import { SHORTHANDS } from './shorthands.js';

type Entry = Property & { key: string };
type Fields = Record<string, unknown>;

const ENTRIES = Object.entries<Property>(PROPERTIES).map(([key, property]): Entry => ({ ...property, key }));
const BY_NAME = new Map(ENTRIES.map((entry) => [entry.key.replace(/[A-Z]/g, '-$&').toLowerCase(), entry]));
const INHERITED_KEYS = [
  ...ENTRIES.filter(({ isInherited }) => isInherited).map(({ key }) => key),
  'root',
  'variables',
  'decorated',
];
const BLANK: Fields = {
  ...Object.fromEntries(ENTRIES.map(({ key, initial }) => [key, initial])),
  root: undefined,
  variables: undefined,
  others: undefined,
  decorated: [],
  heritage: undefined,
};
const ONLY_IN_CSS = ['mix-blend-mode', 'isolation', 'font-kerning', 'font-feature-settings', 'text-transform'];
const ATTRIBUTES = new Set([...BY_NAME.keys(), 'xml:space', 'xml:lang', 'glyph-orientation-vertical']);
for (const name of ONLY_IN_CSS) ATTRIBUTES.delete(name);
const CLIPPED_BY_DEFAULT = new Set(['svg', 'symbol', 'image', 'marker', 'pattern', 'foreignObject']);
const INNERMOST_VARIABLE = /var\(\s*(--[^\s,()]+)\s*(?:,((?:[^()]|(?<!var)\([^()]*\))*))?\)/g;
const LONGEST_VALUE = 2 ** 16;
const MOST_ROUNDS = 16;

/** V8 copies a wide object quickly only where it meets few shapes, so each of these is a copy of the same blank. */
function heritageOf(parent: Style): Style {
  if (!parent.heritage) {
    const heritage = { ...BLANK };
    for (const key of INHERITED_KEYS) heritage[key] = parent[key as keyof Style];
    parent.heritage = heritage as unknown as Style;
    heritage.heritage = heritage;
  }
  return parent.heritage;
}

/** Undefined if it names a variable that has no value, or they run in a circle. */
function substituted(value: string, { variables }: Style): string | undefined {
  let text = value;
  for (let round = 0; round < MOST_ROUNDS && text.includes('var('); round++) {
    let length = text.length;
    text = text.replace(INNERMOST_VARIABLE, (_, name: string, fallback?: string) => {
      const part = variables[name] ?? fallback ?? '\0';
      length += part.length;
      if (length > LONGEST_VALUE) throw overFixedLimit('characters in a CSS value', length, LONGEST_VALUE);
      return part;
    });
  }
  return /var\(|\0/.test(text) ? undefined : text.trim();
}

function declare(style: Style, parent: Style, name: string, typed: string): void {
  const value = typed.includes('var(') ? (substituted(typed, style) ?? 'unset') : typed;
  const entry = BY_NAME.get(name);
  if (!entry) {
    const longhands = SHORTHANDS.get(name)?.(value);
    if (longhands) for (const [longhand, part] of longhands) declare(style, parent, longhand, part);
    else style.others = Object.assign(style.others ?? Object.create(null), { [name]: value });
    return;
  }
  const { key, isInherited, initial, parse } = entry;
  const inherits = value === 'inherit' || (value === 'unset' && isInherited);
  const parsed = inherits
    ? parent[key as keyof Style]
    : value === 'initial' || value === 'unset'
      ? initial
      : parse(value, style, parent);
  if (parsed !== undefined) (style as unknown as Fields)[key] = parsed;
  if (isInherited) style.heritage = undefined;
}

export class Cascade {
  private readonly inline = new Map<string, Declaration[]>();
  private readonly inPlace = new Map<XmlElement, Style>();
  readonly initial: Style;

  /** `matched` has the declarations of the rules that match each element, weakest first. */
  constructor(private readonly matched: ReadonlyMap<XmlElement, Declaration[]>) {
    const root = { fontSize: 16, width: 300, height: 150 };
    this.initial = { ...BLANK, root, variables: Object.create(null) } as unknown as Style;
  }

  /** What `rem`, `vw` and `vh` measure, which is known once the root has its style. */
  setRoot(size: Size, fontSize: number): void {
    Object.assign(this.initial.root, size, { fontSize });
  }

  /** Where it stands in the document, and not where it is used. */
  styleInPlace(element: XmlElement | undefined): Style {
    if (!element) return this.initial;
    return cached(this.inPlace, element, () => this.styleOf(element, this.styleInPlace(element.parent)));
  }

  /** `defaults` are weaker than all else. */
  styleOf(element: XmlElement, parent: Style, defaults?: readonly Declaration[]): Style {
    const { attributes } = element;
    const style = { ...heritageOf(parent) };
    const declarations = this.declarationsOf(element, defaults);
    if (CLIPPED_BY_DEFAULT.has(element.name) && element.parent) style.overflow = false;
    // Other values depend on the variables and the font size, so those come first.
    for (const { name, value } of declarations) {
      if (!name.startsWith('--')) continue;
      if (style.variables === parent.variables) style.variables = Object.create(parent.variables);
      Object.assign(style.variables, { [name]: value });
    }
    const size = attributes['font-size'];
    if (size) declare(style, parent, 'font-size', size.trim());
    for (const { name, value } of declarations)
      if (name === 'font-size' || name === 'font') declare(style, parent, name, value);
    const { fontSize } = style;
    if (element.space === 'svg')
      for (const name in attributes)
        if (ATTRIBUTES.has(name) && name !== 'font-size')
          declare(style, parent, name, (attributes[name] as string).trim());
    for (const { name, value } of declarations) {
      if (name !== 'font-size' && !name.startsWith('--')) declare(style, parent, name, value);
      style.fontSize = fontSize;
    }
    if (style.textDecoration.length) style.decorated = [...style.decorated, style];
    if (style.textDecoration.length || style.variables !== parent.variables) style.heritage = undefined;
    return style;
  }

  private declarationsOf(element: XmlElement, defaults: readonly Declaration[] = []): readonly Declaration[] {
    const [text, rules] = [element.attributes.style, this.matched.get(element)];
    if (!text && !rules) return defaults;
    const all = [
      ...defaults,
      ...(rules ?? []),
      ...(text ? cached(this.inline, text, () => parseDeclarations(text)) : []),
    ];
    return all.sort((a, b) => Number(a.isImportant) - Number(b.isImportant));
  }
}
