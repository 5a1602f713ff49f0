// The pseudo-classes that take no selector. The page is at rest: nothing is hovered, focused or visited.
import type { Element } from '../element.js';
import { textOf, type Values } from '../values/tokens.js';
import type { Matcher, Test } from './matcher.js';

const nameOf = ({ name }: Element): string => name;
const has = (element: Element, name: string): boolean => element.attributes[name] !== undefined;
const isControl = ({ name }: Element): boolean =>
  /^(input|select|textarea|button|option|optgroup|fieldset)$/.test(name);
const isField = ({ name }: Element): boolean => /^(input|select|textarea)$/.test(name);
const isLink: Test = (element) => (element.name === 'a' || element.name === 'area') && has(element, 'href');
const isChecked: Test = (element) => has(element, element.name === 'option' ? 'selected' : 'checked');
const isEmptyField = (element: Element): boolean => !element.attributes.value && !element.children.length;
const isLacking = (element: Element): boolean =>
  has(element, 'required') && isEmptyField(element) && !has(element, 'checked');
const isWritable = (element: Element): boolean =>
  /^(input|textarea)$/.test(element.name) && !has(element, 'readonly') && !has(element, 'disabled');
const isRoot: Test = ({ parent }) => !parent;

const NEVER =
  'hover active focus focus-within focus-visible visited target target-within fullscreen modal popover-open autofill ' +
  'indeterminate user-valid user-invalid out-of-range in-range host playing paused picture-in-picture current past future';

export const PSEUDO_CLASSES = new Map<string, Test>([
  ...NEVER.split(' ').map((name): [string, Test] => [name, () => false]),
  ...Object.entries<Test>({
    root: isRoot,
    scope: isRoot,
    empty: ({ children }) => children.every((child) => child === ''),
    'first-child': (element, matcher) => matcher.placeOf(element).index === 0,
    'last-child': (element, matcher) => matcher.placeOf(element).siblings.at(-1) === element,
    'only-child': (element, matcher) => matcher.placeOf(element).siblings.length === 1,
    'first-of-type': (element, matcher) => matcher.rankOf(element, nameOf)[0] === 1,
    'last-of-type': (element, matcher) => matcher.rankOf(element, nameOf)[1] === 1,
    'only-of-type': (element, matcher) => matcher.rankOf(element, nameOf).every((rank) => rank === 1),
    link: isLink,
    'any-link': isLink,
    '-webkit-any-link': isLink,
    defined: ({ name }) => !name.includes('-'),
    checked: isChecked,
    default: isChecked,
    open: (element) => has(element, 'open'),
    disabled: (element) => isControl(element) && has(element, 'disabled'),
    enabled: (element) => isControl(element) && !has(element, 'disabled'),
    required: (element) => isField(element) && has(element, 'required'),
    optional: (element) => isField(element) && !has(element, 'required'),
    valid: (element) => isField(element) && !isLacking(element),
    invalid: (element) => isField(element) && isLacking(element),
    'read-write': isWritable,
    'read-only': (element) => !isWritable(element),
    'placeholder-shown': (element) => has(element, 'placeholder') && isEmptyField(element),
  }),
]);

function inherited(
  element: Element | undefined,
  read: (attributes: Element['attributes']) => string | undefined,
): string {
  return element ? (read(element.attributes)?.toLowerCase() ?? inherited(element.parent, read)) : '';
}

export function languageTest(args: Values): Test | undefined {
  const ranges = args.filter(({ type }) => type !== 'delim').map(({ text }) => text.toLowerCase());
  if (!ranges.length) return undefined;
  return (element) => {
    const language = `${inherited(element, (attributes) => attributes['xml:lang'] ?? attributes.lang)}-`;
    return ranges.some((range) => language.startsWith(`${range}-`));
  };
}

export const directionTest =
  ([wanted]: Values): Test =>
  (element) =>
    (inherited(element, ({ dir }) => dir) === 'rtl' ? 'rtl' : 'ltr') === wanted?.name;

/** `among` is the selector after `of`. */
export function nthTest(name: string, formula: Values, among: Test | undefined): Test | undefined {
  const text = textOf(formula).toLowerCase().replaceAll(' ', '').replace('odd', '2n+1').replace('even', '2n');
  const [whole, sign, digits, added] = /^(?:([+-]?)(\d*)n(?=$|[+-]))?([+-]?\d+)?$/.exec(text) ?? [];
  if (!whole) return undefined;
  const [step, offset] = [sign === undefined ? 0 : Number(sign + (digits || 1)), Number(added ?? 0)];
  const groupOf = name.endsWith('of-type') ? nameOf : among;
  const isFromEnd = name.includes('last');
  const rankOf = (element: Element, matcher: Matcher): number => {
    if (groupOf) return matcher.rankOf(element, groupOf)[Number(isFromEnd)];
    const { siblings, index } = matcher.placeOf(element);
    return isFromEnd ? siblings.length - index : index + 1;
  };
  return (element, matcher) => {
    const distance = rankOf(element, matcher) - offset;
    return (
      (step ? distance % step === 0 && distance / step >= 0 : distance === 0) && (among?.(element, matcher) ?? true)
    );
  };
}
