// A computed style: a typed value for each row of the table of properties.
import type { Rgba } from '../../base/color.js';
import type { Color } from '../values/colors.js';
import type { UnitBasis } from '../values/scope.js';
import type { Values } from '../values/tokens.js';
import { LAYOUT } from './properties/layout.js';
import { PAINT } from './properties/paint.js';
import type { Property } from './properties/property.js';
import { SVG } from './properties/svg.js';
import { TEXT } from './properties/text.js';

export const PROPERTIES = { ...LAYOUT, ...TEXT, ...PAINT, ...SVG };

export type Key = keyof typeof PROPERTIES;
export type StyleValues = { [K in Key]: (typeof PROPERTIES)[K]['initial'] };
export type Variables = Record<string, Values | undefined>;

/** A row, and the place of its value in one of a style's two lists. */
export interface Slot extends Property {
  key: Key;
  index: number;
}

const INITIAL: [unknown[], unknown[]] = [[], []];
export const SLOTS = Object.fromEntries(
  Object.entries<Property>(PROPERTIES).map(([key, property]) => [
    key,
    { ...property, key, index: INITIAL[Number(property.isInherited)].push(property.initial) - 1 },
  ]),
) as Record<Key, Slot>;
const NO_VARIABLES: Variables = Object.create(null);

/** Each list is shared with the parent or the initial style until it is written, so most elements copy nothing. */
class StyleRecord {
  own = INITIAL[0];
  inherited: unknown[];
  /** Custom properties, and apart from them those that do not inherit. */
  variables: Variables;
  ownVariables = NO_VARIABLES;
  /** The styles, its own and its ancestors', that draw a line along its text. */
  decorated: readonly Style[];
  private hasOwnList = false;
  private hasInheritedList = false;

  constructor(
    readonly root: UnitBasis['root'],
    parent?: Style,
  ) {
    this.inherited = parent?.inherited ?? INITIAL[1];
    this.variables = parent?.variables ?? NO_VARIABLES;
    this.decorated = parent?.decorated ?? [];
  }

  /** Whether every property that does not inherit has its initial value. */
  get isPlain(): boolean {
    return this.own === INITIAL[0];
  }

  get({ isInherited, index }: Slot): unknown {
    return (isInherited ? this.inherited : this.own)[index];
  }

  /** Only for a style that is being made. */
  set(slot: Slot, value: unknown): void {
    if (this.get(slot) === value) return;
    if (slot.isInherited) {
      if (!this.hasInheritedList) this.inherited = this.inherited.slice();
      this.hasInheritedList = true;
      this.inherited[slot.index] = value;
    } else {
      if (!this.hasOwnList) this.own = this.own.slice();
      this.hasOwnList = true;
      this.own[slot.index] = value;
    }
  }
}

for (const { key, index, isInherited } of Object.values(SLOTS)) {
  const getters = {
    own(this: StyleRecord): unknown {
      return this.own[index];
    },
    inherited(this: StyleRecord): unknown {
      return this.inherited[index];
    },
  };
  Object.defineProperty(StyleRecord.prototype, key, { get: isInherited ? getters.inherited : getters.own });
}

export interface Style extends StyleRecord, Readonly<StyleValues> {}

export const initialStyle = (root: UnitBasis['root'] = { fontSize: 16, width: 300, height: 150 }): Style =>
  new StyleRecord(root) as Style;

/** What a child has that declares only these values. */
export function childStyle(parent: Style, values?: Partial<StyleValues>): Style {
  const style = new StyleRecord(parent.root, parent);
  for (const key in values) style.set(SLOTS[key as Key], values[key as Key]);
  return style as Style;
}

export function changedStyle(style: Style, values: Partial<StyleValues>): Style {
  const copy = childStyle(style);
  copy.own = style.own;
  for (const key in values) copy.set(SLOTS[key as Key], values[key as Key]);
  return copy;
}

export const colorIn = (color: Color, style: Style): Rgba => (color === 'currentcolor' ? style.color : color);
