// Media queries. The picture is a still, on a screen with a light scheme and no pointer.

import { quote } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import { splitTopLevel } from '../../css/syntax.js';
import { parseLength, type Size, type UnitBasis } from './lengths.js';

export interface Medium {
  /** In CSS pixels. */
  viewportOf(): Size;
  basis: UnitBasis;
  warnings: Warnings;
}

/** Undefined is CSS's "unknown", which does not hold even when it is negated. */
type Truth = boolean | undefined;

const KEYWORDS = new Map(
  Object.entries({
    'prefers-color-scheme': 'light',
    'prefers-reduced-motion': 'no-preference',
    'prefers-contrast': 'no-preference',
    'forced-colors': 'none',
    'inverted-colors': 'none',
    hover: 'none',
    'any-hover': 'none',
    pointer: 'none',
    'any-pointer': 'none',
  }),
);
const DEEPEST = 16;

const negated = (truth: Truth): Truth => (truth === undefined ? truth : !truth);

function keywordOf(name: string, medium: Medium): string | undefined {
  if (name !== 'orientation') return KEYWORDS.get(name);
  const { width, height } = medium.viewportOf();
  return width > height ? 'landscape' : 'portrait';
}

/** A feature, a length or a ratio. */
function quantityOf(term: string, medium: Medium): number {
  if (term === 'width' || term === 'height') return medium.viewportOf()[term];
  if (term === 'aspect-ratio') return quantityOf('width', medium) / quantityOf('height', medium);
  const [above, below = '1'] = term.split('/');
  const length = parseLength(above.trim(), medium.basis);
  return typeof length === 'number' ? length / Number(below) : Number.NaN;
}

/** Such as `400px < width <= 700px`. */
function rangeHolds(range: string, medium: Medium): Truth {
  const parts = range.split(/([<>]=?|=)/, 5);
  const values = parts.filter((_, i) => i % 2 === 0).map((term) => quantityOf(term.trim(), medium));
  if (values.some(Number.isNaN)) return undefined;
  if (values.length === 1) return values[0] > 0;
  return values.slice(1).every((value, i) => parts[i * 2 + 1].includes('<=>'[Math.sign(values[i] - value) + 1]));
}

function featureHolds(feature: string, medium: Medium): Truth {
  const [name, value] = feature.split(':').map((part) => part.trim());
  const keyword = keywordOf(name, medium);
  if (keyword) return value ? value === keyword : !/^no(ne|-preference)$/.test(keyword);
  const operator = name.startsWith('min-') ? '>=' : name.startsWith('max-') ? '<=' : '=';
  const truth = rangeHolds(value ? name.replace(/^(min|max)-/, '') + operator + value : name, medium);
  if (truth === undefined)
    medium.warnings.add('unsupported_feature', `The media query ${quote(feature)} is not read, so it does not hold.`);
  return truth;
}

function conditionHolds(condition: string, medium: Medium, depth: number): Truth {
  const words = splitTopLevel(condition.replace(/\s+/g, ' ').replace(/\)(?=\w)/g, ') '), ' ');
  const truths = words
    .filter((word) => !/^(only|not|and|or|)$/.test(word))
    .map((word) => {
      if (word[0] !== '(') return word === 'all' || word === 'screen';
      const inner = word.slice(1, -1).trim();
      const isNested = /^(\(|not\s)/.test(inner) && depth < DEEPEST;
      return isNested ? conditionHolds(inner, medium, depth + 1) : featureHolds(inner, medium);
    });
  const deciding = words.includes('or');
  const truth = truths.includes(deciding) ? deciding : truths.includes(undefined) ? undefined : !deciding;
  return words.includes('not') ? negated(truth) : truth;
}

export const mediaHold = (queries: string, medium: Medium): boolean =>
  queries
    .toLowerCase()
    .split(',')
    .some((query) => conditionHolds(query.trim(), medium, 0));
