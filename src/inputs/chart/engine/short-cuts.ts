// vega-interpreter sets up seven closures each time that it evaluates, which is most of the time of a large chart.
// What Vega-Lite writes for every row has only a few forms. Those are walked once here, into closures that are kept.
import type { Fields } from '../host.js';

/** The nodes of an expression's syntax tree that have a short cut. */
export type Syntax =
  | { type: 'Literal'; value: unknown; regex?: object }
  | { type: 'Identifier'; name: string }
  | { type: 'MemberExpression'; object: Syntax; property: Syntax; computed: boolean }
  | { type: 'UnaryExpression'; operator: string; argument: Syntax }
  | { type: 'LogicalExpression'; operator: string; left: Syntax; right: Syntax }
  | { type: 'ConditionalExpression'; test: Syntax; consequent: Syntax; alternate: Syntax }
  | { type: 'CallExpression'; callee: { name: string }; arguments: Syntax[] };

export type Functions = Record<string, ((...values: unknown[]) => unknown) | undefined>;
export type Evaluate = (datum: Fields) => unknown;

function fieldRead(object: Syntax, property: Syntax, isComputed: boolean): Evaluate | undefined {
  if (object.type !== 'Identifier' || object.name !== 'datum') return undefined;
  const name = property.type === 'Literal' ? property.value : !isComputed && 'name' in property && property.name;
  return typeof name === 'string' && !(name in Object.prototype) ? (datum) => datum[name] : undefined;
}

function call(name: string, [first, second, ...more]: Evaluate[], functions: Functions): Evaluate | undefined {
  if (!first || more.length) return undefined;
  if (name === 'isFinite') return (datum) => Number.isFinite(first(datum));
  // Encoders put an underscore before the names of scale functions.
  const target = functions[name.replace(/^_/, '')];
  if (!target) return undefined;
  if (!second) return (datum) => target.call(functions, first(datum));
  return (datum) => target.call(functions, first(datum), second(datum));
}

/** Undefined if any part of the expression has no short cut. */
export function shortCut(node: Syntax, functions: Functions): Evaluate | undefined {
  const joining = (parts: Syntax[], join: (...parts: Evaluate[]) => Evaluate | undefined): Evaluate | undefined => {
    const cuts = parts.map((part) => shortCut(part, functions));
    return cuts.every((cut) => cut !== undefined) ? join(...cuts) : undefined;
  };
  switch (node.type) {
    case 'Literal':
      return node.regex ? undefined : () => node.value;
    case 'MemberExpression':
      return fieldRead(node.object, node.property, node.computed);
    case 'UnaryExpression':
      if (node.operator === '!') return joining([node.argument], (value) => (datum) => !value(datum));
      return node.operator === '+' ? joining([node.argument], (value) => (datum) => Number(value(datum))) : undefined;
    case 'LogicalExpression':
      return joining([node.left, node.right], (left, right) =>
        node.operator === '&&' ? (datum) => left(datum) && right(datum) : (datum) => left(datum) || right(datum),
      );
    case 'ConditionalExpression':
      return joining(
        [node.test, node.consequent, node.alternate],
        (test, yes, no) => (datum) => (test(datum) ? yes(datum) : no(datum)),
      );
    case 'CallExpression':
      return joining(node.arguments, (...values) => call(node.callee.name, values, functions));
    default:
      return undefined;
  }
}
