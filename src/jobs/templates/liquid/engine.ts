// Liquid's values, operators and filters for one request, with no clock, no chance and no files. JSON templates use them too.
import { defaultOperators, filters, Liquid, type LiquidOptions, Context as Scope, TypeGuards } from 'liquidjs';
import type { Context } from '../../../base/context.js';
import { causeOf, quote, RequestError } from '../../../base/errors.js';
import { didYouMean } from '../../../base/suggest.js';
import type { Values } from '../values.js';
import { type Filter, localeFilters } from './locale-filters.js';
import type { Meter } from './meter.js';

/** These read the machine's time zone, or choose at random. */
const LEFT_OUT = /^(date|sample)/;
/** Every value is escaped for where it stands, and only once. */
const NEEDLESS = ['escape', 'escape_once', 'xml_escape'];

const itemsIn = (value: unknown): number =>
  Array.isArray(value) ? value.length : typeof value === 'string' ? value.length / 100 : 0;

/** It counts its input, and takes an expression only from the template's own text. */
function guarded(name: string, filter: Filter, meter: Meter): Filter {
  const isExpression = name.endsWith('_exp');
  return function (value, ...given) {
    const { args } = Reflect.get(this, 'token');
    if (isExpression && !args.every(TypeGuards.isQuotedToken))
      throw new Error(`the arguments of ${name} must be in quotes`);
    meter.step(1 + (/^(size|first|last|default)$/.test(name) ? 0 : itemsIn(value) / (isExpression ? 1 : 4)));
    return filter.call(this, value, ...given);
  };
}

export function createEngine(meter: Meter, { warnings }: Context, options: LiquidOptions = {}): Liquid {
  const operators = { ...defaultOperators };
  for (const name of ['contains', '==', '!='])
    operators[name] = (left: unknown, ...rest: unknown[]) => {
      meter.step(name === 'contains' || Array.isArray(rest[0]) ? itemsIn(left) / 20 : 0);
      return Reflect.apply(defaultOperators[name], undefined, [left, ...rest]);
    };
  const liquid = new Liquid({
    templates: {},
    locale: 'en-US',
    strictVariables: true,
    lenientIf: true,
    operators,
    ...options,
  });
  const passing =
    (warning: string): Filter =>
    (value) => {
      warnings.add('template_syntax', warning);
      return value;
    };
  const known: Record<string, Filter> = Object.assign(
    Object.create(null),
    Object.fromEntries(Object.entries(filters).filter(([name]) => !LEFT_OUT.test(name))),
    Object.fromEntries(NEEDLESS.map((name) => [name, (value: unknown) => value])),
    { raw: passing('The filter raw does nothing, since a value is always text.') },
    localeFilters(meter, warnings),
  );
  const unknown = (name: string): Filter =>
    passing(`The filter ${quote(name)} is not known, so it is passed over.${didYouMean(name, Object.keys(known))}`);
  const table = new Proxy(Object.create(null), {
    get: (added, name: string) => guarded(name, added[name] ?? known[name] ?? unknown(name), meter),
  });
  return Object.assign(liquid, { filters: table });
}

export function createScope(liquid: Liquid, values: Values, meter: Meter): Scope {
  const limits = { memoryLimit: meter, renderLimit: { check() {} }, liquid };
  return new Scope(values, liquid.options, { sync: true }, limits as unknown as ConstructorParameters<typeof Scope>[3]);
}

/** Liquid wraps whatever a tag or a filter throws. */
function rootCause(error: unknown): unknown {
  const { originalError } = Object(error);
  return originalError ? rootCause(originalError) : error;
}

/** The name of the variable, if the error is that it has no value. */
export const missingName = (error: unknown): string | undefined => Object(rootCause(error)).variableName;

/** `where` makes the refusal for a fault of the template's or of a value's. */
export function refusalOf(error: unknown, where: (message: string) => RequestError): RequestError {
  const cause = rootCause(error);
  if (cause instanceof RequestError) return cause;
  return where(`${causeOf(cause).replace(/(, file:.*)?, line:\d+, col:\d+$|\.$/, '')}.`);
}
