// vega-interpreter sets up seven closures and a prototype each time that it evaluates, which is most of the time of a
// chart. What Vega and Vega-Lite write themselves has only a few forms. Those are walked once here, into closures that are kept.
import type { Fields } from '../host.js';

/** The nodes of an expression's syntax tree that have a short cut. */
export type Syntax =
  | { type: 'Literal'; value: unknown; regex?: object }
  | { type: 'Identifier'; name: string }
  | { type: 'MemberExpression'; object: Syntax; property: Syntax; computed: boolean }
  | { type: 'ArrayExpression'; elements: Syntax[] }
  | { type: 'UnaryExpression'; operator: string; argument: Syntax }
  | { type: 'BinaryExpression' | 'LogicalExpression'; operator: string; left: Syntax; right: Syntax }
  | { type: 'ConditionalExpression'; test: Syntax; consequent: Syntax; alternate: Syntax }
  | { type: 'CallExpression'; callee: { name: string }; arguments: Syntax[] };

type Call = (...values: unknown[]) => unknown;
/** Each group has its own, which lead to its scales and data. */
export type Functions = Record<string, Call | undefined>;
export type Evaluate = (functions: Functions, signals: Fields, datum?: unknown, item?: Fields) => unknown;

/** The interpreter has these to itself. */
const BUILT_IN = new Map(
  Object.entries({
    isFinite: Number.isFinite,
    abs: Math.abs,
    ceil: Math.ceil,
    floor: Math.floor,
    round: Math.round,
    max: Math.max,
    min: Math.min,
    sqrt: Math.sqrt,
  } as Record<string, Call>),
);

/** The operands may be of any type, and are converted as JavaScript converts them. */
const OPERATORS: Record<string, ((a: number, b: number) => unknown) | undefined> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
  '===': (a, b) => a === b,
  '!==': (a, b) => a !== b,
};

function variable(name: string): Evaluate | undefined {
  if (name === 'datum') return (_, __, datum) => datum;
  if (name === 'item') return (_, __, ___, item) => item;
  // The interpreter's constants, such as PI and NaN, all begin with a capital.
  if (name === 'event' || /^[A-Z]/.test(name)) return undefined;
  const signal = `$${name}`;
  return (_, signals) => signals[signal];
}

/** The interpreter reads no function that runs text as code. With no computed key and no `constructor`, none is in reach. */
function member(object: Evaluate, property: Syntax, isComputed: boolean): Evaluate | undefined {
  const name = property.type === 'Literal' ? property.value : !isComputed && 'name' in property && property.name;
  if (typeof name !== 'string' || name in Object.prototype) return undefined;
  return (f, s, d, i) => (object(f, s, d, i) as Fields)[name];
}

function unary(operator: string, value: Evaluate): Evaluate | undefined {
  if (operator === '!') return (f, s, d, i) => !value(f, s, d, i);
  if (operator === '-') return (f, s, d, i) => -Number(value(f, s, d, i));
  return operator === '+' ? (f, s, d, i) => Number(value(f, s, d, i)) : undefined;
}

function binary(operator: string, left: Evaluate, right: Evaluate): Evaluate | undefined {
  if (operator === '&&') return (f, s, d, i) => left(f, s, d, i) && right(f, s, d, i);
  if (operator === '||') return (f, s, d, i) => left(f, s, d, i) || right(f, s, d, i);
  const operate = OPERATORS[operator];
  return operate && ((f, s, d, i) => operate(left(f, s, d, i) as number, right(f, s, d, i) as number));
}

function call(target: Call, values: Evaluate[]): Evaluate {
  const [first, second] = values;
  if (values.length === 1) return (f, s, d, i) => target.call(f, first(f, s, d, i));
  if (values.length === 2) return (f, s, d, i) => target.call(f, first(f, s, d, i), second(f, s, d, i));
  return (f, s, d, i) => target.call(f, ...values.map((value) => value(f, s, d, i)));
}

/** Undefined if any part of the expression has no short cut. */
export function shortCut(node: Syntax, functions: Functions): Evaluate | undefined {
  if (node.type === 'Literal') {
    const { value } = node;
    return node.regex ? undefined : () => value;
  }
  const joining = (parts: Syntax[], join: (cuts: Evaluate[]) => Evaluate | undefined): Evaluate | undefined => {
    const cuts = parts.map((part) => shortCut(part, functions));
    return cuts.every((cut) => cut !== undefined) ? join(cuts) : undefined;
  };
  switch (node.type) {
    case 'Identifier':
      return variable(node.name);
    case 'MemberExpression':
      return joining([node.object], ([object]) => member(object, node.property, node.computed));
    case 'ArrayExpression':
      return joining(node.elements, (values) => (f, s, d, i) => values.map((value) => value(f, s, d, i)));
    case 'UnaryExpression':
      return joining([node.argument], ([value]) => unary(node.operator, value));
    case 'BinaryExpression':
    case 'LogicalExpression':
      return joining([node.left, node.right], ([left, right]) => binary(node.operator, left, right));
    case 'ConditionalExpression':
      return joining(
        [node.test, node.consequent, node.alternate],
        ([test, yes, no]) =>
          (f, s, d, i) =>
            test(f, s, d, i) ? yes(f, s, d, i) : no(f, s, d, i),
      );
    case 'CallExpression': {
      // Encoders put an underscore before the names of scale functions.
      const name = node.callee.name.replace(/^_/, '');
      const target = functions[name] ?? BUILT_IN.get(name);
      return target && joining(node.arguments, (values) => call(target, values));
    }
    default:
      return undefined;
  }
}
