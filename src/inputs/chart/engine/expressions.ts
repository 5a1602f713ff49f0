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
type Encoder = (item: Fields, signals: unknown) => number;

const LONG_TEXT = 1024;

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
  for (const [, name] of code.matchAll(/_\["%([^"\\]+)"\]/g))
    if (!(name in scales))
      current.host.warn('invalid_value', `There is no scale ${quote(name)}.${didYouMean(name, Object.keys(scales))}`);
}

function encode(scope: Scope, block: { channels: Record<string, Expression> }): Encoder {
  const quick: { name: string; evaluate: Evaluate }[] = [];
  const channels: Record<string, Expression> = {};
  for (const [name, expression] of Object.entries(block.channels)) {
    if (UNSEEN.includes(name)) continue;
    checkScales(expression, scope);
    const evaluate = shortCut(expression.ast, scope.functions);
    if (evaluate) quick.push({ name, evaluate });
    // The interpreter evaluates only what it can list, but must see every channel to work out a width from x and x2.
    Object.defineProperty(channels, name, { value: expression, enumerable: !evaluate });
  }
  const rest: Encoder = expressionInterpreter.encode(scope, { ...block, channels });
  const steps = Object.values(channels).reduce((sum, expression) => sum + stepsOf(expression), 0);
  return (item, signals) => {
    current.work.spend('steps', steps, "a mark's expressions");
    let changed = 0;
    for (const { name, evaluate } of quick) {
      const value = evaluate(item.datum as Fields);
      if (item[name] !== value) changed = 1;
      item[name] = value;
    }
    return rest(item, signals) || changed;
  };
}

/** What one evaluation costs, by the length of its code. */
const stepsOf = ({ code }: Expression): number => code.length / 4;

/** Text can double with each expression that adds it to itself. */
function counted(expression: Expression, evaluate: (...given: never[]) => unknown): typeof evaluate {
  const steps = stepsOf(expression);
  return (...given) => {
    current.work.spend('steps', steps, 'an expression');
    const value = evaluate(...given);
    if (typeof value === 'string' && value.length > LONG_TEXT)
      spendText(value.length, 'the text that an expression gives');
    return value;
  };
}

export const interpreter = {
  ...expressionInterpreter,
  encode,
  operator: (scope: Scope, expression: Expression): unknown =>
    counted(expression, expressionInterpreter.operator(scope, expression)),
  handler: (scope: Scope, expression: Expression): unknown =>
    counted(expression, expressionInterpreter.handler(scope, expression)),
  parameter: (scope: Scope, expression: Expression): unknown =>
    shortCut(expression.ast, scope.functions) ??
    counted(expression, expressionInterpreter.parameter(scope, expression)),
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
