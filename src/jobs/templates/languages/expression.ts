// Vega's expressions, and JSON, which is a part of them. A value is only ever a literal, or a part of one.
import { HOLE, type Language, matching, refusal, type Slot, type Slots, textOf } from '../slots.js';
import { DECIMAL, regexpEscaped, stringEscaped } from './plain.js';

const STRING = /"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?/sy;
const REGEXP = /\/(?:[^/\\[]|\\.|\[(?:[^\]\\]|\\.)*\]?)*\/?/sy;
const OTHER = /[\p{L}\p{N}_$.\0]+|\s+|./suy;
const ENDS_OPERAND = /[\p{L}\p{N}_$.\0)\]}'"]$|.\/$/u;
const TAKES_PATTERN = ['regexp', 'test'];
const OUTSIDE_QUOTES = 'in an expression outside quotes';

function literalOf(value: unknown, slot: Slot): string {
  if (Array.isArray(value)) return `[${value.map((item) => literalOf(item, slot))}]`;
  if (typeof value === 'object' && value) throw refusal(slot, `An object cannot stand ${OUTSIDE_QUOTES}.`);
  return typeof value === 'string' ? `"${stringEscaped(value)}"` : `${value}`;
}

function operand(slot: Slot): string {
  if (typeof slot.value !== 'string') return ` ${literalOf(slot.value, slot)} `;
  if (DECIMAL.test(slot.value)) return ` ${Number(slot.value)} `;
  const rule = `${OUTSIDE_QUOTES}, so it must be a number, true, false or a list. For text, put quotes around the placeholder.`;
  return matching(slot, /^(true|false|null)$/, rule);
}

/** Such as `datum.sales{{year}}` or `0.{{digits}}`. */
function word(token: string, slots: Slots): string {
  if (token === HOLE) return operand(slots.next());
  return slots.fill(token, (slot, offset) =>
    /^\D.*\.|^\.\D/s.test(token.slice(0, offset))
      ? matching(
          slot,
          /^[\p{L}\p{N}_]+$/u,
          "in a field's name, so it must be one word. Write datum['{{name}}'] instead.",
        )
      : matching(slot, /^\d+$/, `${OUTSIDE_QUOTES}, joined to a name or a number, so it must be digits.`),
  );
}

function quoted(token: string, slots: Slots, encode: (text: string) => string): string {
  // A backslash before a hole would undo the first escape of its value.
  return token.replace(/\\.|\0/gs, (match) => {
    if (!match.endsWith(HOLE)) return match;
    const slot = slots.next();
    if (match !== HOLE) throw refusal(slot, 'Its placeholder comes after a lone backslash. Write two, or none.');
    return encode(textOf(slot));
  });
}

export const expression: Language = (text, slots) => {
  /** For each bracket that is open, whether a pattern is being given. */
  const inPattern: boolean[] = [];
  let [filled, previous] = ['', ''];
  for (let at = 0; at < text.length; ) {
    const isRegexp = text[at] === '/' && !ENDS_OPERAND.test(previous.slice(-2));
    const form = isRegexp ? REGEXP : `"'`.includes(text[at]) ? STRING : OTHER;
    form.lastIndex = at;
    const [token] = form.exec(text) as RegExpExecArray;
    at += token.length;
    if (form === OTHER) filled += word(token, slots);
    else if (isRegexp) filled += quoted(token, slots, (value) => stringEscaped(value) || '(?:)');
    else
      filled += quoted(token, slots, (value) => stringEscaped(inPattern.includes(true) ? regexpEscaped(value) : value));
    if ('([{'.includes(token)) inPattern.push(token === '(' && TAKES_PATTERN.includes(previous));
    else if (')]}'.includes(token)) inPattern.pop();
    else if (token === ',') inPattern.splice(-1, 1, false);
    if (token.trim()) previous = token;
  }
  return filled;
};
