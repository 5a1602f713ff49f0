// The values that a JSON template can see, and Liquid's expressions over them.
import { type Liquid, type Context as Scope, toValue, toValueSync, Value } from 'liquidjs';
import { cached } from '../../base/cached.js';
import type { Context } from '../../base/context.js';
import { invalid } from '../../base/errors.js';
import { createEngine, createScope, missingName, refusalOf } from './liquid/engine.js';
import type { Meter } from './liquid/meter.js';
import { flattened, missing, treeOf, type Values } from './values.js';

export class JsonScope {
  /** The names that the caller has given. */
  readonly given: string[];
  readonly used = new Set<string>();
  private readonly byName: Map<string, unknown>;
  private readonly expressions = new Map<string, Value>();
  private readonly loops: Values[] = [];
  private engine?: { liquid: Liquid; scope: Scope };

  constructor(
    private readonly defaults: unknown,
    private readonly layers: Values[],
    private readonly meter: Meter,
    private readonly context: Context,
  ) {
    const given = layers.flatMap((layer) => flattened(layer, '/data'));
    this.given = [...new Set(given.map(([name]) => name))];
    this.byName = new Map([...flattened(defaults, '/$defaults'), ...given]);
  }

  /** Whether any value was read in another way than by its whole name. */
  get hasExpressions(): boolean {
    return Boolean(this.engine);
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  /** `pointer` is where the template has it. A condition may name a value that there is not. */
  evaluate(expression: string, pointer: () => string, isCondition = false): unknown {
    this.meter.step(1);
    const [root] = expression.split('.', 1);
    if (this.byName.has(expression) && !this.loops.some((loop) => Object.hasOwn(loop, root))) {
      this.used.add(expression);
      return this.byName.get(expression);
    }
    const absent = (name: string): Error =>
      missing(
        name,
        this.given.filter((other) => !this.used.has(other)),
      );
    // Liquid would take these for literals.
    if (!isCondition && /^([\d.-][\w.-]*|true|false|nil|null|empty|blank)$/.test(expression)) throw absent(expression);
    try {
      const { liquid, scope } = this.liquid();
      const value = cached(this.expressions, expression, () => new Value(expression, liquid));
      return toValue(toValueSync(value.value(scope, isCondition)));
    } catch (error) {
      const name = missingName(error);
      if (name)
        throw absent(/^[\w.-]+/.exec(expression)?.[0].startsWith(`${name}.`) ? expression.split(/[\s|]/, 1)[0] : name);
      throw refusalOf(error, (message) => invalid(pointer(), message));
    }
  }

  /** Gives what `work` makes of each item. */
  each<T>(items: unknown[], name: string, work: () => T[]): T[] {
    const { length } = items;
    const { scope } = this.liquid();
    const parentloop = this.loops.at(-1)?.forloop;
    this.meter.turn(length);
    return items.flatMap((item, i) => {
      const forloop = {
        index: i + 1,
        index0: i,
        rindex: length - i,
        rindex0: length - i - 1,
        first: !i,
        last: i === length - 1,
        length,
        parentloop,
      };
      const loop = { [name]: item, forloop };
      this.loops.push(loop);
      scope.push(loop);
      const made = work();
      scope.pop();
      this.loops.pop();
      return made;
    });
  }

  private liquid(): { liquid: Liquid; scope: Scope } {
    if (this.engine) return this.engine;
    const liquid = createEngine(this.meter, this.context);
    this.engine = { liquid, scope: createScope(liquid, treeOf([this.defaults as Values, ...this.layers]), this.meter) };
    return this.engine;
  }
}
