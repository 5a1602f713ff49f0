// CSS. A value is a part of one declaration's value, of a string or of a name, and never opens a url().
import { quote } from '../../../base/errors.js';
import { HOLE, type Language, matching, type Slot, type Slots, textOf } from '../slots.js';
import { imageAddress, partAddress } from './address.js';

const TOKENS =
  /\/\*.*?(?:\*\/|$)|\burl\((?!\s*["'])[^)]*\)?|"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|@import|[\w-]*\(|[\w-]+|\\?./gis;
const FUNCTIONS =
  /^(rgba?|hsla?|hwb|(ok)?l(ab|ch)|color(-mix)?|calc|min|max|clamp|minmax|repeat|(repeating-)?(linear|radial|conic)-gradient|(translate|scale|skew)[xy]?|rotate|matrix|blur|drop-shadow|grayscale|sepia|brightness|contrast|saturate|invert|opacity|hue-rotate)$/i;

const escaped = (text: string): string =>
  text.replace(/[^\w\u00a1-\uffff-]/g, (character) => `\\${character.charCodeAt(0).toString(16).padStart(6, '0')} `);

/** Words, numbers, colours and calls that compute one. In a call of the template's, only numbers may be several. */
function isOneValue(text: string, isArgument: boolean): boolean {
  if (!/^[\p{L}\p{N} #%.,+/()_-]*$/u.test(text)) return false;
  if (/^[\d %.,+-]*$/.test(text)) return true;
  let depth = 0;
  for (const [token] of text.matchAll(/[\w-]+\(?|[(),]/g)) {
    if (token.endsWith('(')) depth++;
    if (token.endsWith('(') && !FUNCTIONS.test(token.slice(0, -1))) return false;
    if (token === ')' ? --depth < 0 : token === ',' && isArgument && !depth) return false;
  }
  return depth === 0;
}

/** A field of a drawing that is written as CSS is. Its readers know no escapes. */
export const cssValue: Language = (text, slots) =>
  slots.fill(text, (slot, offset) =>
    isOneValue(textOf(slot), /\([^)]*$/.test(text.slice(0, offset)))
      ? textOf(slot)
      : matching(slot, /^$/, 'within a value of CSS, so it must be one colour, length, number or name.'),
  );

function address(token: string, slots: Slots, language: Language): string {
  const inner = token.replace(/^(url\(|["'])|["')]$/gi, '');
  const filled = language(inner, slots).replace(/["\\<>&\n\r\f]/g, encodeURIComponent);
  return /^url/i.test(token) ? `url("${filled}")` : `"${filled}"`;
}

/** Whether what stands at `offset` is followed by the brace of a rule, as a selector is. */
function isInPrelude(text: string, offset: number): boolean {
  const end = /[;{}]/g;
  end.lastIndex = offset;
  return end.exec(text)?.[0] === '{';
}

/** What cannot be one value becomes one name, which no property takes for more than that. */
const declarations =
  (startsInValue: boolean): Language =>
  (text, slots) => {
    let [isValue, isImport] = [startsInValue, false];
    const calls: string[] = [];
    const asName = (slot: Slot): string => escaped(textOf(slot));
    return text.replace(TOKENS, (token, offset: number) => {
      if (token === ':') isValue = true;
      else if (';{}'.includes(token)) [isValue, isImport] = [false, false];
      else if (/^@import$/i.test(token)) isImport = true;
      else if (/^[\w-]*\($/.test(token)) calls.push(token);
      else if (token === ')') calls.pop();
      if (!token.includes(HOLE)) return token;
      if (token.startsWith('/*')) return slots.fill(token, () => ' ');
      const isString = /^["']/.test(token);
      const isAddress = isString
        ? isImport || /(url|src|image|image-set)\($/i.test(calls.at(-1) ?? '')
        : /^url/i.test(token);
      if (isAddress) return address(token, slots, isImport ? partAddress : imageAddress);
      if (isString)
        return slots.fill(
          token.replace(/\\(\\|\0)/g, (pair, second) => (second === HOLE ? HOLE : pair)),
          asName,
        );
      const slot = slots.next();
      // Before a bracket it would name a function.
      if (text[offset + token.length] === '(')
        return matching(slot, /^$/, "for a function's name in CSS. Choose it with a condition.");
      if (!isValue || isInPrelude(text, offset)) return /^[\d.]+$/.test(textOf(slot)) ? textOf(slot) : asName(slot);
      if (isOneValue(textOf(slot), calls.length > 0)) return textOf(slot);
      slots.warnings.add(
        'invalid_value',
        `The value of ${quote(slot.name)} is not one value of CSS, so it is taken as a name.`,
      );
      return asName(slot);
    });
  };

export const css = declarations(false);
/** The value of an attribute such as SVG's `fill`. */
export const presentation = declarations(true);
