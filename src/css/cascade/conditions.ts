// Media queries and `@supports`. The picture is a still, with no pointer and no script.
import { quote } from '../../base/errors.js';
import type { Warnings } from '../../base/warnings.js';
import { number, pixels } from '../values/lengths.js';
import { plainScope, type Size } from '../values/scope.js';
import { isDelim, onlyWordOf, splitAt, textOf, type Value, type Values, wordOf } from '../values/tokens.js';
import { isSupported } from './definitions.js';
import { parseSelectors } from './selectors.js';
import { declarationsIn } from './statements.js';

export interface Medium {
  type: 'screen' | 'print';
  isDark: boolean;
  /** Device pixels to a CSS pixel, if that is known. */
  density?: number;
  /** In CSS pixels. */
  viewportOf(): Size;
  warnings: Warnings;
}

/** Undefined is CSS's "unknown", which does not hold even when it is negated. */
type Truth = boolean | undefined;

const KEYWORDS = new Map(
  Object.entries({
    'prefers-reduced-motion prefers-contrast prefers-reduced-transparency prefers-reduced-data': 'no-preference',
    'forced-colors inverted-colors hover any-hover pointer any-pointer scripting update': 'none',
    'color-gamut': 'srgb',
    'dynamic-range': 'standard',
    'display-mode': 'browser',
  }).flatMap(([names, value]) => names.split(' ').map((name) => [name, value])),
);
const AMOUNTS = new Map(Object.entries({ color: 8, 'color-index': 0, monochrome: 0, grid: 0 }));
const DOTS_A_PIXEL = new Map(Object.entries({ dppx: 1, x: 1, dpi: 96, dpcm: 96 / 2.54 }));

const negated = (truth: Truth): Truth => (truth === undefined ? truth : !truth);

/** `not`, `and` and `or`, over whatever `holds` can judge. */
function logicOf(values: Values, holds: (term: Value) => Truth): Truth {
  if (wordOf(values[0]) === 'not') return values.length === 2 ? negated(logicOf(values.slice(1), holds)) : undefined;
  const joins = new Set(values.filter((_, i) => i % 2).map(wordOf));
  if (values.length % 2 === 0 || joins.size > 1 || (joins.size && !joins.has('and') && !joins.has('or')))
    return undefined;
  const truths = values
    .filter((_, i) => i % 2 === 0)
    .map((term) => {
      const [first] = term.args;
      const isNested =
        term.type === 'block' &&
        first &&
        (first.type === 'block' || first.type === 'function' || wordOf(first) === 'not');
      return (isNested ? logicOf(term.args, holds) : undefined) ?? holds(term);
    });
  const deciding = joins.has('or');
  return truths.includes(deciding) ? deciding : truths.includes(undefined) ? undefined : !deciding;
}

function keywordOf(name: string, medium: Medium): string | undefined {
  if (name === 'prefers-color-scheme') return medium.isDark ? 'dark' : 'light';
  if (name !== 'orientation') return KEYWORDS.get(name);
  const { width, height } = medium.viewportOf();
  return width > height ? 'landscape' : 'portrait';
}

/** A feature, a length, a density or a ratio. */
function amountOf(term: Values, medium: Medium): number {
  const name = onlyWordOf(term).replace(/^(-webkit-)?(min-|max-)?(device-(?!pixel))?/, '');
  if (name === 'width' || name === 'height') return medium.viewportOf()[name];
  if (name === 'aspect-ratio') return medium.viewportOf().width / medium.viewportOf().height;
  if (name === 'resolution' || name === 'device-pixel-ratio') {
    if (!medium.density)
      medium.warnings.add('unsupported_feature', 'A media query sees a resolution of 1dppx, whatever the scale.');
    return medium.density ?? 1;
  }
  if (name) return AMOUNTS.get(name) ?? Number.NaN;
  const scope = plainScope(false, {
    fontSize: 16,
    get root() {
      return { fontSize: 16, ...(/v/i.test(textOf(term)) ? medium.viewportOf() : { width: 0, height: 0 }) };
    },
  });
  const [above, below = 1] = splitAt(term, '/').map(
    ([value]) =>
      number(value, scope) ?? pixels(value, scope) ?? value?.number / (DOTS_A_PIXEL.get(value?.name) ?? Number.NaN),
  );
  return above / below;
}

/** Such as `400px < width <= 700px`. */
function rangeHolds(values: Values, medium: Medium): Truth {
  const [terms, operators]: [Value[][], string[]] = [[[]], []];
  for (const value of values) {
    if (value.type !== 'delim' || value.name === '/') terms[terms.length - 1].push(value);
    else if (terms[terms.length - 1].length || !operators.length) {
      terms.push([]);
      operators.push(value.name);
    } else operators[operators.length - 1] += value.name;
  }
  if (operators[0] === ':')
    operators[0] = /min-/.test(wordOf(values[0])) ? '>=' : /max-/.test(wordOf(values[0])) ? '<=' : '=';
  const amounts = terms.map((term) => amountOf(term, medium));
  if (amounts.some(Number.isNaN)) return undefined;
  return amounts.length === 1
    ? amounts[0] > 0
    : operators.every((operator, i) => operator.includes('<=>'[Math.sign(amounts[i] - amounts[i + 1]) + 1]));
}

function featureHolds(term: Value, medium: Medium): Truth {
  if (term.type !== 'block') return undefined;
  const [name, colon, value] = term.args;
  const keyword = keywordOf(wordOf(name), medium);
  if (keyword) return isDelim(colon, ':') ? wordOf(value) === keyword : !/^no(ne|-preference)$/.test(keyword);
  const truth = rangeHolds(term.args, medium);
  if (truth === undefined && !/-(moz|ms|o)-|^(min|max)-device-pixel/.test(wordOf(name)))
    medium.warnings.add(
      'unsupported_feature',
      `The media query ${quote(textOf(term.args))} is not read, so it does not hold.`,
    );
  return truth;
}

function queryHolds(query: Values, medium: Medium): Truth {
  const holds = (values: Values): Truth => logicOf(values, (term) => featureHolds(term, medium));
  const prefix = /^(only|not)$/.test(wordOf(query[0])) && wordOf(query[1]) ? query[0].name : '';
  const [type, and, ...rest] = query.slice(prefix ? 1 : 0);
  if (!wordOf(type) || type.name === 'not') return holds(query);
  if (and && wordOf(and) !== 'and') return undefined;
  const truth = (type.name === 'all' || type.name === medium.type) && (!and || holds(rest));
  return prefix === 'not' ? negated(truth) : truth;
}

export const mediaHold = (queries: Values, medium: Medium): boolean =>
  !queries.length || splitAt(queries, ',').some((query) => queryHolds(query, medium));

export const supportsHold = (condition: Values): boolean =>
  logicOf(condition, (term) => {
    if (term.type === 'function')
      return term.name === 'selector' ? Boolean(parseSelectors(term.args)) : term.name.startsWith('font-');
    const [declaration] = term.args.some((value) => isDelim(value, ';')) ? [] : declarationsIn(term.args);
    return term.type === 'block' ? Boolean(declaration) && isSupported(declaration) : undefined;
  }) ?? false;
