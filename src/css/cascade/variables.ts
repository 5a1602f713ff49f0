// Custom properties, and the functions that are replaced before a value is read.
import { overFixedLimit } from '../../base/limits.js';
import type { Element } from '../element.js';
import { isDelim, onlyWordOf, parseValues, token, type Value, type Values } from '../values/tokens.js';
import { isWellFormed } from './definitions.js';
import type { Sheets } from './sheets.js';
import type { Declaration } from './statements.js';
import type { Style } from './style.js';

type Registered = Sheets['registered'];
type LookUp = (name: string) => Values | undefined;

const LONGEST_VALUE = 2 ** 16;
const DEEPEST = 64;

/** Variables can double a value at each step, so its size is counted as if nothing were shared. */
function checkSize(values: Values): void {
  let count = 0;
  const visit = (list: Values, depth: number): void => {
    count += list.length;
    if (count > LONGEST_VALUE) throw overFixedLimit('tokens in a CSS value', count, LONGEST_VALUE);
    if (depth > DEEPEST) throw overFixedLimit('nested brackets in CSS', depth, DEEPEST);
    for (const { args } of list) if (args.length) visit(args, depth + 1);
  };
  visit(values, 0);
}

/** `attr(name px)` or `attr(name type(<length>))`. */
function typedAttribute([name, type]: Values, element: Element | undefined): Values | undefined {
  const text = element?.attributes[name.text];
  if (text === undefined || isDelim(type, ',') || type.name === 'raw-string')
    return text === undefined ? text : [token('string', '', text)];
  if (type.type !== 'function') return parseValues(text.trim() + (type.name === 'number' ? '' : type.text));
  return /url|image/i.test(text) ? undefined : parseValues(text);
}

function replaced(values: Values, lookUp: LookUp, element: Element | undefined): Values | undefined {
  const result: Value[] = [];
  let isValid = true;
  for (const value of values) {
    const { type, name, args } = value;
    let part: Values | undefined = [value];
    if (type === 'function' && (name === 'var' || name === 'env' || (name === 'attr' && args.length > 1))) {
      const comma = args.findIndex((each) => isDelim(each, ','));
      if (name === 'env') part = args[0]?.name.startsWith('safe-area') ? [token('number', 'px', '0px')] : undefined;
      else part = name === 'var' ? lookUp(args[0]?.text) : typedAttribute(args, element);
      part ??= comma < 0 ? undefined : replaced(args.slice(comma + 1), lookUp, element);
      if (part?.length) part = [{ ...part[0], isSpaced: value.isSpaced }, ...part.slice(1)];
    } else if (args.length) {
      const inner = replaced(args, lookUp, element);
      part = inner && [{ ...value, args: inner }];
    }
    // It goes on, so that every circle of variables is found.
    isValid &&= part !== undefined;
    for (const each of part ?? []) result.push(each);
    if (result.length > LONGEST_VALUE) checkSize(result);
  }
  return isValid ? result : undefined;
}

function variableOf(style: Style, name: string, registered: Registered): Values | undefined {
  const registration = registered.get(name);
  return (registration?.inherits === false ? style.ownVariables : style.variables)[name] ?? registration?.initial;
}

/** Undefined if it names a variable that has no value. */
export function substituted(
  values: Values,
  style: Style,
  registered: Registered,
  element: Element | undefined,
): Values | undefined {
  const result = replaced(values, (name) => variableOf(style, name, registered), element);
  if (result) checkSize(result);
  return result;
}

/** Sets those that the declarations give, of which the last is the strongest. Those in a circle have no value. */
export function setVariables(
  declarations: readonly Declaration[],
  style: Style,
  parent: Style,
  registered: Registered,
): void {
  const pending = new Map<string, Declaration>();
  for (const each of declarations)
    if (each.name.startsWith('--') && isWellFormed(each.values)) pending.set(each.name, each);
  if (!pending.size) return;
  style.variables = Object.create(parent.variables);
  style.ownVariables = Object.create(null);
  const [open, circular] = [[] as string[], new Set<string>()];
  const lookUp: LookUp = (name) => {
    const declaration = pending.get(name);
    if (open.includes(name)) for (const member of open.slice(open.indexOf(name))) circular.add(member);
    if (open.includes(name) || !declaration) return declaration ? undefined : variableOf(style, name, registered);
    if (open.push(name) > DEEPEST)
      throw overFixedLimit('CSS variables that depend on each other', open.length, DEEPEST);
    const inherits = registered.get(name)?.inherits ?? true;
    let values = declaration.hasVariables ? replaced(declaration.values, lookUp, undefined) : declaration.values;
    const keyword = onlyWordOf(values ?? []);
    if (keyword === 'inherit' || (inherits && /^(unset|revert)/.test(keyword)))
      values = variableOf(parent, name, registered);
    else if (/^(initial|unset|revert(-layer)?)$/.test(keyword) || circular.has(name)) values = undefined;
    if (values && declaration.hasVariables) checkSize(values);
    (inherits ? style.variables : style.ownVariables)[name] = values;
    open.pop();
    pending.delete(name);
    return variableOf(style, name, registered);
  };
  for (const name of pending.keys()) lookUp(name);
}
