// Expressions are walked by vega-interpreter. The realm would refuse to compile them.
import { expressionFunction, parseExpression } from 'vega';
import { expressionInterpreter } from 'vega-interpreter';
import { causeOf, quote } from '../../../base/errors.js';
import { didYouMean } from '../../../base/suggest.js';
import { DATA_KEYS, type Fields } from '../host.js';
import { current } from './current.js';
import { spendText } from './function-limits.js';
import { type Evaluate, type Functions, type Syntax, shortCut } from './short-cuts.js';

type Scope = { functions: Functions; scales: Fields };
type Expression = { ast: Syntax; code: string };
type Encoder = (item: Fields, signals: Fields) => number;
/** The channels of one state of a mark. The plan is ours. */
type Block = { channels: Record<string, Expression>; plan?: Plan };
type Plan = { channels: { name: string; evaluate?: Evaluate }[]; place: Encoder; steps: number };

const LONG_TEXT = 1024;
const SIDES = ['x', 'x2', 'xc', 'y', 'y2', 'yc'];

/** Channels that only a pointer or a screen reader would meet. They cost more than all the others together. */
const UNSEEN = ['tooltip', 'description', 'ariaRoleDescription', 'cursor'];

/** Vega-Lite pastes titles into these channels with only their quotes escaped, so a backslash or a line end breaks them. */
export function dropBrokenChannels({ marks = [], encode = {} }: Fields): void {
  for (const channels of Object.values(encode as Record<string, Fields>))
    for (const name of UNSEEN) if (/[\\\n\r\u2028\u2029]/.test(signalsOf(channels[name]))) delete channels[name];
  for (const mark of marks as Fields[]) dropBrokenChannels(mark);
}

const signalsOf = (rules: unknown): string =>
  [rules]
    .flat()
    .map((rule) => Object(rule).signal)
    .join();

/** Compiled code would fail on a scale that is not there, but the interpreter puts every item at 0. */
function checkScales({ code }: Expression, { scales }: Scope): void {
  if (!code.includes('_["%')) return;
  for (const [, name] of code.matchAll(/_\["%([^"\\]+)"\]/g))
    if (!(name in scales))
      current.host.warn('invalid_value', `There is no scale ${quote(name)}.${didYouMean(name, Object.keys(scales))}`);
}

function plan(scope: Scope, block: Block): Plan {
  const names = Object.keys(block.channels).filter((name) => !UNSEEN.includes(name));
  const channels = names.map((name) => {
    checkScales(block.channels[name], scope);
    return { name, evaluate: shortCut(block.channels[name].ast, scope.functions) };
  });
  // The interpreter evaluates only what it can list, but works out a width from x and x2 if it can see them.
  const sides = {};
  for (const name of SIDES) if (names.includes(name)) Object.defineProperty(sides, name, { value: true });
  const place = expressionInterpreter.encode(scope, { ...block, channels: sides });
  return { channels, place, steps: names.reduce((sum, name) => sum + stepsOf(block.channels[name]), 0) };
}

function encode(scope: Scope, block: Block): Encoder {
  const { functions } = scope;
  // Every group of a facet has the same blocks.
  block.plan ??= plan(scope, block);
  const { channels, place, steps } = block.plan;
  return (item, signals) => {
    current.work.spend('steps', steps, "a mark's expressions");
    const { datum } = item;
    let changed = 0;
    for (const { name, evaluate } of channels) {
      if (evaluate) {
        const value = evaluate(functions, signals, datum, item);
        if (item[name] === value) continue;
        item[name] = value;
        changed = 1;
      } else {
        // A rule is the one mark whose channels are only set.
        const alone = { marktype: 'rule', channels: { [name]: block.channels[name] } };
        changed |= expressionInterpreter.encode(scope, alone)(item, signals);
      }
    }
    place(item, signals);
    return changed;
  };
}

/** What one evaluation costs, by the length of its code. */
const stepsOf = ({ code }: Expression): number => code.length / 4;

/** Text can double with each expression that adds it to itself. */
function counted(expression: Expression, evaluate: (first: Fields, second: Fields) => unknown): typeof evaluate {
  const steps = stepsOf(expression);
  return (first, second) => {
    current.work.spend('steps', steps, 'an expression');
    const value = evaluate(first, second);
    if (typeof value === 'string' && value.length > LONG_TEXT)
      spendText(value.length, 'the text that an expression gives');
    return value;
  };
}

export const interpreter = {
  ...expressionInterpreter,
  encode,
  operator(scope: Scope, expression: Expression): unknown {
    const cut = shortCut(expression.ast, scope.functions);
    return counted(
      expression,
      cut ? (signals) => cut(scope.functions, signals) : expressionInterpreter.operator(scope, expression),
    );
  },
  handler: (scope: Scope, expression: Expression): unknown =>
    counted(expression, expressionInterpreter.handler(scope, expression)),
  parameter(scope: Scope, expression: Expression): unknown {
    const cut = shortCut(expression.ast, scope.functions);
    return counted(
      expression,
      cut
        ? (datum, signals) => cut(scope.functions, signals, datum)
        : expressionInterpreter.parameter(scope, expression),
    );
  },
};

export function defineFunctions(): void {
  // The interpreter's own takes a lone number for a year, where Vega means a timestamp.
  expressionFunction('datetime', (...parts: unknown[]) => Reflect.construct(Date, parts));
  expressionFunction('now', () => {
    const message = `now() is ${new Date().toISOString()}, so that a chart never varies. Set now in the query.`;
    if (!current.host.hasNow) current.host.warn('fixed_clock', message);
    return Date.now();
  });
  for (const name of ['containerSize', 'windowSize'])
    expressionFunction(name, () => [current.container.width, current.container.height]);
}

const EXPRESSION_KEYS = ['filter', 'calculate', 'test', 'expr', 'labelExpr', 'signal', 'update', 'init'];

/** Throws for the first expression that cannot be read, since Vega-Lite's own error does not say which it is. */
export function blameExpression(part: unknown): void {
  if (typeof part !== 'object' || part === null) return;
  for (const [key, value] of Object.entries(part)) {
    if (!DATA_KEYS.includes(key)) blameExpression(value);
    if (typeof value !== 'string' || !EXPRESSION_KEYS.includes(key)) continue;
    try {
      parseExpression(value);
    } catch (error) {
      throw new Error(`the expression ${quote(value)} cannot be read: ${causeOf(error)}`);
    }
  }
}
