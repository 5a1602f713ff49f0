// Parses selectors of level 4.
import { overFixedLimit } from '../../base/limits.js';
import { isWhole } from '../values/grammar.js';
import { isDelim, splitAt, type Value, type Values, wordOf } from '../values/tokens.js';
import type { Compound, Test } from './matcher.js';
import { directionTest, languageTest, nthTest, PSEUDO_CLASSES } from './pseudo-classes.js';

export interface Selector {
  first: Compound;
  subject: Compound;
  /** Ids, classes and types, as the digits of one number. */
  specificity: number;
  /** The pseudo-element, or nothing. */
  pseudo: string;
  /** An id, class or name that the subject must have, so that a rule is tried on few elements. */
  key: string;
}

const [ID, CLASS, TYPE] = [2 ** 20, 2 ** 10, 1];
const MOST_COMPOUNDS = 100;
const OLD_PSEUDO_ELEMENTS = /^(before|after|first-line|first-letter)$/;
/** Those that are not drawn belong to states that a picture does not have, or to a browser's own controls. */
const PSEUDO_ELEMENTS =
  /^(before|after|first-line|first-letter|marker|placeholder|selection|backdrop|file-selector-button|details-content|cue|target-text|spelling-error|grammar-error|highlight|part|slotted|view-transition.*|-webkit-.*)$/;
/** HTML compares the values of these without their case. */
const CASELESS =
  /^(align|valign|type|dir|lang|clear|frame|rules|scope|method|rel|media|shape|checked|disabled|nowrap|color|face)$/;
const never: Test = () => false;

const OPERATORS = new Map<string, (found: string, wanted: string) => boolean>([
  ['', (found, wanted) => found === wanted],
  ['~', (found, wanted) => wanted !== '' && found.split(/\s+/).includes(wanted)],
  ['|', (found, wanted) => `${found}-`.startsWith(`${wanted}-`)],
  ['^', (found, wanted) => wanted !== '' && found.startsWith(wanted)],
  ['$', (found, wanted) => wanted !== '' && found.endsWith(wanted)],
  ['*', (found, wanted) => wanted !== '' && found.includes(wanted)],
]);

function attributeTest(args: Values): Test | undefined {
  const bar = args.findIndex((value, i) => isDelim(value, '|') && args[i + 1]?.type === 'ident');
  const [key, ...rest] = args.slice(bar + 1);
  if (key?.type !== 'ident') return undefined;
  const read = ({ attributes }: Parameters<Test>[0]): string | undefined =>
    attributes[key.text] ?? attributes[key.name];
  if (!rest.length) return (element) => read(element) !== undefined;
  const operator = isDelim(rest[0], '=') ? '' : (rest.shift()?.name ?? '?');
  const [[equals, wanted, flag, extra], compare] = [rest, OPERATORS.get(operator)];
  if (
    !compare ||
    !isDelim(equals, '=') ||
    !/^(ident|string)$/.test(wanted?.type) ||
    extra ||
    (flag && !/^[is]$/.test(flag.name))
  )
    return undefined;
  const cased = (text: string): string =>
    flag?.name === 'i' || (!flag && CASELESS.test(key.name)) ? text.toLowerCase() : text;
  return (element) => {
    const found = read(element);
    return found !== undefined && compare(cased(found), cased(wanted.text));
  };
}

const anyOf =
  (list: Selector[]): Test =>
  (element, matcher) =>
    matcher.remembered(list, element, () =>
      list.some(({ subject, pseudo }) => !pseudo && matcher.matches(subject, element)),
    );

const mostSpecific = (list: Selector[]): number =>
  list.reduce((most, { specificity }) => Math.max(most, specificity), 0);

type Part = [test: Test | undefined, specificity: number];

function functionalPart({ name, args }: Value, parent: Selector[] | undefined): Part {
  const listOf = (values: Values, isRelative = false): (Selector | undefined)[] =>
    splitAt(values, ',').map((part) => parseSelector(part, parent, isRelative));
  if (/^(is|where|-webkit-any)$/.test(name)) {
    const list = listOf(args).filter((selector) => selector !== undefined);
    return [anyOf(list), name === 'where' ? 0 : mostSpecific(list)];
  }
  if (name === 'not' || name === 'has') {
    const list = listOf(args, name === 'has');
    if (!isWhole(list)) return [undefined, 0];
    const matches = anyOf(list);
    const test: Test =
      name === 'not'
        ? (...pair) => !matches(...pair)
        : (element, matcher) => list.some(({ first }) => matcher.reaches(first, element));
    return [test, mostSpecific(list)];
  }
  if (/^nth-(last-)?(child|of-type)$/.test(name)) {
    const of = args.findIndex((value) => wordOf(value) === 'of');
    const list = of < 0 ? [] : listOf(args.slice(of + 1));
    if (!isWhole(list)) return [undefined, 0];
    return [
      nthTest(name, of < 0 ? args : args.slice(0, of), of < 0 ? undefined : anyOf(list)),
      CLASS + mostSpecific(list),
    ];
  }
  return [
    name === 'lang'
      ? languageTest(args)
      : name === 'dir'
        ? directionTest(args)
        : /^(host|state)/.test(name)
          ? never
          : undefined,
    CLASS,
  ];
}

/** `parent` is what `&` stands for. A relative selector may start with a combinator. */
function parseSelector(values: Values, parent: Selector[] | undefined, isRelative: boolean): Selector | undefined {
  const first: Compound = { tests: [], combinator: isRelative ? ' ' : '', previous: undefined, next: undefined };
  const selector: Selector = { first, subject: first, specificity: 0, pseudo: '', key: '*' };
  let [isEmpty, count] = [true, 1];
  const begin = (combinator: Compound['combinator']): void => {
    if (++count > MOST_COMPOUNDS) throw overFixedLimit('parts in a selector', count, MOST_COMPOUNDS);
    selector.subject.next = { tests: [], combinator, previous: selector.subject, next: undefined };
    Object.assign(selector, { subject: selector.subject.next, key: '*' });
    isEmpty = true;
  };
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    const delimiter = value.type === 'delim' ? value.name : '';
    const joined = (): Value | undefined => (values[i + 1]?.isSpaced ? undefined : values[++i]);
    const isCombinator = delimiter === '>' || delimiter === '+' || delimiter === '~';
    if (selector.pseudo && (isCombinator || value.isSpaced || delimiter !== ':')) return undefined;
    if (isCombinator) {
      if (isEmpty && (i || !isRelative)) return undefined;
      if (i) begin(delimiter);
      else first.combinator = delimiter;
      continue;
    }
    if (value.isSpaced && !isEmpty) begin(' ');
    // Namespaces are not told apart.
    if (isEmpty && (delimiter === '|' || isDelim(values[i + 1], '|'))) continue;
    let part: Part = [undefined, 0];
    if (value.type === 'ident' || delimiter === '*') {
      if (!isEmpty) return undefined;
      const { name, text } = value;
      part = delimiter
        ? [() => true, 0]
        : [(element) => element.name === (element.space === 'html' ? name : text), TYPE];
      selector.key = name;
    } else if (value.type === 'hash' && !value.number) {
      part = [({ attributes }) => attributes.id === value.text, ID];
      selector.key = `#${value.text}`;
    } else if (delimiter === '.') {
      const name = joined();
      if (name?.type !== 'ident') return undefined;
      part = [(element, matcher) => matcher.classesOf(element).includes(name.text), CLASS];
      if (selector.key[0] !== '#') selector.key = `.${name.text}`;
    } else if (value.type === 'block' && value.name === '[') part = [attributeTest(value.args), CLASS];
    else if (delimiter === '&') {
      part = parent ? [anyOf(parent), mostSpecific(parent)] : [PSEUDO_CLASSES.get('root'), 0];
      if (parent?.length === 1 && selector.key === '*') selector.key = parent[0].key;
    } else if (delimiter === ':') {
      const next = joined();
      const element = isDelim(next, ':') ? joined() : OLD_PSEUDO_ELEMENTS.test(wordOf(next)) ? next : undefined;
      if (element && PSEUDO_ELEMENTS.test(element.name)) {
        part = [selector.pseudo ? never : () => true, TYPE];
        selector.pseudo = element.name;
      } else if (next?.type === 'function') part = functionalPart(next, parent);
      else
        part = [PSEUDO_CLASSES.get(wordOf(next)) ?? (wordOf(next).startsWith('-webkit-') ? never : undefined), CLASS];
    }
    if (!part[0]) return undefined;
    selector.subject.tests.push(part[0]);
    selector.specificity += part[1];
    isEmpty = false;
  }
  return isEmpty ? undefined : selector;
}

const hasNesting = (values: Values): boolean => values.some((value) => isDelim(value, '&') || hasNesting(value.args));
const NESTING: Value = { type: 'delim', name: '&', text: '&', number: 0, args: [], isSpaced: false };

/** Undefined if any of them is invalid. In a nested rule, one that does not name its parent starts with it. */
export function parseSelectors(values: Values, parent?: Selector[]): Selector[] | undefined {
  const list = splitAt(values, ',').map((part) => {
    const needsParent = parent && part.length && (!hasNesting(part) || /^[>+~]$/.test(part[0].name));
    return parseSelector(
      needsParent ? [NESTING, { ...part[0], isSpaced: true }, ...part.slice(1)] : part,
      parent,
      false,
    );
  });
  return isWhole(list) ? list : undefined;
}
