// Form controls at rest.
import { BLACK, parseColor, tryParseColor } from '../../base/color.js';
import type { Cascade } from '../cascade/cascade.js';
import { fontStackOf, lineHeightOf } from '../cascade/font.js';
import { changedStyle, childStyle, colorIn, type Style } from '../cascade/style.js';
import { type Element, elementsFrom, textIn } from '../element.js';
import { clamp } from '../values/lengths.js';
import { withChildren } from './anonymous.js';
import { Box, type Figure, textBox } from './box.js';
import { ACCENT, blank, checkbox, chevron, radio, swatch, track } from './symbols.js';

const LABELS = new Map(
  Object.entries({ submit: 'Submit', reset: 'Reset', button: '', file: 'Choose File  No file chosen' }),
);
const PATTERNS = new Map(
  Object.entries({ date: 'mm/dd/yyyy', time: '--:-- --', 'datetime-local': 'mm/dd/yyyy, --:-- --' }),
);
const GOOD = parseColor('#107c10', '');
const DISABLED = parseColor('#c8c8c8', '');
/** It keeps the line of an empty field. */
const NOTHING = '\u200b';

export const isControl = ({ name }: Element): boolean => /^(input|textarea|select|progress|meter)$/.test(name);

const numberIn = (text: string | undefined, usual: number): number =>
  Number.isFinite(Number.parseFloat(text ?? '')) ? Number.parseFloat(text ?? '') : usual;

function figureOf({ name, attributes }: Element, style: Style): Figure | undefined {
  const type = name === 'input' ? attributes.type?.toLowerCase() : name;
  const accent =
    attributes.disabled !== undefined
      ? DISABLED
      : style.accentColor === 'auto'
        ? ACCENT
        : colorIn(style.accentColor, style);
  if (type === 'checkbox' || type === 'radio')
    return style.appearance
      ? (type === 'radio' ? radio : checkbox)(attributes.checked !== undefined, accent)
      : blank(0, 0);
  if (type === 'color') return swatch(tryParseColor(attributes.value ?? '') ?? BLACK);
  if (type !== 'range' && type !== 'progress' && type !== 'meter') return undefined;
  const [low, high] = [numberIn(attributes.min, 0), numberIn(attributes.max, type === 'range' ? 100 : 1)];
  const value = numberIn(attributes.value, type === 'range' ? (low + high) / 2 : 0);
  return track(clamp((value - low) / (high - low) || 0), type === 'meter' ? GOOD : accent, type === 'range');
}

function selectChildren(element: Element, style: Style): Box[] {
  const options = elementsFrom(element).filter(({ name }) => name === 'option');
  const labelOf = (option: Element): string => option.attributes.label ?? textIn(option).trim().replace(/\s+/g, ' ');
  const row = (option: Element | undefined, values = {}): Box => {
    const own = childStyle(style, { paddingLeft: style.appearance ? 4 : 0, ...values });
    return withChildren(new Box('block', own), [textBox((option && labelOf(option)) || NOTHING, own)]);
  };
  const rows = numberIn(element.attributes.size, element.attributes.multiple === undefined ? 1 : 4);
  if (rows > 1) return options.slice(0, rows).map((option) => row(option));
  const chosen = options.findLast(({ attributes }) => attributes.selected !== undefined) ?? options[0];
  // The others are not seen, but the control is as wide as the widest.
  const others = options.map((option) => row(option, { height: 0, visibility: 'hidden' }));
  const words = withChildren(
    new Box('block', childStyle(style, { flexGrow: 1, minWidth: 0, paddingTop: 1, paddingBottom: 1 })),
    [row(chosen), ...others],
  );
  const arrow = Object.assign(new Box('replaced', childStyle(style, { flexShrink: 0 })), {
    figure: chevron(style.color),
  });
  return style.appearance ? [words, arrow] : [words];
}

export function controlBox(element: Element, given: Style, cascade: Cascade): Box {
  const { name, attributes } = element;
  const figure = figureOf(element, given);
  if (figure) return Object.assign(new Box('replaced', given, element), { figure });
  if (name === 'select') {
    const children = selectChildren(element, given);
    const isList = children[0]?.hasLines;
    return withChildren(
      new Box(isList ? 'block' : 'flex', changedStyle(given, { alignItems: 'center', flexDirection: 'row' }), element),
      children,
    );
  }
  const { fonts } = cascade.settings;
  const [type, isArea] = [attributes.type?.toLowerCase() ?? '', name === 'textarea'];
  const typed = isArea
    ? textIn(element)
    : (attributes.value?.replace(/[\r\n]/g, '') ?? LABELS.get(type) ?? PATTERNS.get(type) ?? '');
  const text = type === 'password' ? '•'.repeat(typed.length) : typed;
  const textStyle = (!text && cascade.pseudoStyleOf(element, 'placeholder', given)) || childStyle(given);
  const rows = isArea ? clamp(numberIn(attributes.rows, 2), 1, 1e4) * lineHeightOf(given, fonts) : 'auto';
  const inner = new Box('block', changedStyle(textStyle, { display: 'block', height: rows }));
  const box = new Box('block', isArea ? given : changedStyle(given, { alignContent: 'center' }), element);
  if (!LABELS.has(type)) {
    const letter = fontStackOf(given, fonts).primary.advanceOfCharacter(isArea ? '0' : 'x') * given.fontSize;
    const count = clamp(numberIn(isArea ? attributes.cols : attributes.size, 20), 1, 1e4);
    box.naturalWidth = Math.ceil(letter) * count + (isArea ? 15 : Math.round(given.fontSize * 0.4));
  }
  return withChildren(box, [withChildren(inner, [textBox(text || attributes.placeholder || NOTHING, textStyle)])]);
}
