// The value of an expression that is only data. Nothing is run: whatever would need that is left out, and named.
import type { AnyNode, CallExpression, NewExpression, ObjectExpression } from 'acorn';
import type { Context } from '../../../base/context.js';
import { pointerTo, quote } from '../../../base/errors.js';
import { overFixedLimit } from '../../../base/limits.js';
import { type Fields, isFields } from '../host.js';

/** A constant may be used many times by another, which is used many times in turn. */
const MOST_VALUES = 4e6;
const CONSTANTS = new Map<string, unknown>(
  Object.entries({ undefined, NaN: null, Infinity: null, 'Math.PI': Math.PI, ChartDataLabels: 'datalabels' }),
);
const OPERATORS: Partial<Record<string, (a: number, b: number) => unknown>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};
const UNKNOWN = Symbol('needs code');

const isScalar = (value: unknown): boolean => typeof value === 'number' || typeof value === 'string';

/** Such as `echarts.graphic.LinearGradient`. */
export function dottedName(node: AnyNode): string {
  if (node.type === 'Identifier') return node.name;
  return node.type === 'MemberExpression' && !node.computed
    ? `${dottedName(node.object)}.${dottedName(node.property)}`
    : '';
}

export class Evaluator {
  private spent = 0;
  private depth = 0;

  constructor(
    private readonly source: string,
    private readonly constants: ReadonlyMap<string, AnyNode>,
    private readonly date: DateConstructor,
    private readonly context: Context,
  ) {}

  /** Undefined, with a warning, if it needs code. */
  field(node: AnyNode, pointer: string): unknown {
    const value = this.value(node, pointer);
    if (value !== UNKNOWN) return value;
    const code = quote(this.source.slice(node.start, node.end).replace(/\s+/g, ' '));
    const what = node.type.includes('Function') ? 'function' : 'code';
    this.context.warnings.add('code_not_run', `${pointer}: The ${what} ${code} is left out, as code is never run.`);
    return undefined;
  }

  private spend(count: number): void {
    this.spent += count;
    if (this.spent > MOST_VALUES) throw overFixedLimit('values in an object literal', this.spent, MOST_VALUES);
  }

  private value(node: AnyNode, pointer: string): unknown {
    this.context.budget.check('depth', ++this.depth / 4);
    const value = this.compute(node, pointer);
    this.spend(typeof value === 'string' ? 1 + value.length / 16 : 1);
    this.depth--;
    return value;
  }

  private compute(node: AnyNode, pointer: string): unknown {
    switch (node.type) {
      case 'Literal':
        return node.regex || node.bigint ? UNKNOWN : node.value;
      case 'TemplateLiteral': {
        const values = node.expressions.map((part) => this.value(part, pointer));
        return values.every(isScalar)
          ? node.quasis.map(({ value }, i) => `${value.cooked}${values[i] ?? ''}`).join('')
          : UNKNOWN;
      }
      case 'ArrayExpression':
        return node.elements.flatMap((item, i) => {
          const value = item && this.field(item, `${pointer}/${i}`);
          return item?.type === 'SpreadElement' ? (value ?? []) : [value ?? null];
        });
      case 'ObjectExpression':
        return this.object(node, pointer);
      case 'SpreadElement':
        return this.value(node.argument, pointer);
      case 'Identifier': {
        const constant = this.constants.get(node.name);
        if (constant) return this.value(constant, pointer);
        return CONSTANTS.has(node.name) ? CONSTANTS.get(node.name) : UNKNOWN;
      }
      case 'MemberExpression': {
        const owner = this.value(node.object, pointer);
        const key = node.computed ? this.value(node.property, pointer) : dottedName(node.property);
        if (typeof owner !== 'object' || !owner || !isScalar(key)) return CONSTANTS.get(dottedName(node)) ?? UNKNOWN;
        return Object.hasOwn(owner, String(key)) ? Reflect.get(owner, String(key)) : UNKNOWN;
      }
      case 'UnaryExpression': {
        const value = this.value(node.argument, pointer);
        // In a URL, a plus may have been meant for a space.
        if (node.operator === '+') return value;
        if (node.operator === '!' && value !== UNKNOWN) return !value;
        return node.operator === '-' && isScalar(value) ? -Number(value) : UNKNOWN;
      }
      case 'BinaryExpression': {
        const sides = [node.left, node.right].map((side) => this.value(side, pointer));
        const operate = OPERATORS[node.operator];
        return operate && sides.every(isScalar) ? operate(...(sides as [number, number])) : UNKNOWN;
      }
      case 'NewExpression':
      case 'CallExpression':
        return this.construction(node, pointer);
      default:
        return UNKNOWN;
    }
  }

  private object({ properties }: ObjectExpression, pointer: string): Fields {
    const entries = properties.flatMap((property): [string, unknown][] => {
      if (property.type === 'SpreadElement') {
        const spread = this.field(property, pointer);
        return isFields(spread) ? Object.entries(spread) : [];
      }
      const { key, computed, value } = property;
      const name = key.type === 'Identifier' && !computed ? key.name : this.field(key, pointer);
      // What only answers a pointer takes nothing from a still picture.
      if (!isScalar(name) || (/^(tooltips?|on[A-Z]\w+)$/.test(String(name)) && !/\/(data|source)\//.test(pointer)))
        return [];
      return [[String(name), this.field(value, pointerTo(pointer, String(name)))]];
    });
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  /** The few calls that are only another way to write data. */
  private construction({ callee, arguments: given }: NewExpression | CallExpression, pointer: string): unknown {
    const name = dottedName(callee).replace(/^(echarts\.)?graphic\./, '');
    if (!/^(Date(\.UTC)?|(Linear|Radial)Gradient|getGradientFillHelper)$/.test(name)) return UNKNOWN;
    const values = given.map((part) => this.value(part, pointer));
    if (values.includes(UNKNOWN)) return UNKNOWN;
    const [a, b, c, d, e, f] = values;
    if (name === 'LinearGradient') return { type: 'linear', x: a, y: b, x2: c, y2: d, colorStops: e, global: f };
    if (name === 'RadialGradient') return { type: 'radial', x: a, y: b, r: c, colorStops: d, global: e };
    if (name === 'getGradientFillHelper') return { $gradient: { direction: a, colors: b, ...(isFields(c) && c) } };
    if (!values.length || !values.every(isScalar)) return UNKNOWN;
    return name === 'Date' ? Number(Reflect.construct(this.date, values)) : Reflect.apply(Date.UTC, Date, values);
  }
}
