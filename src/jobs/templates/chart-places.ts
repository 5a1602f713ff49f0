// The languages in a chart. Vega and Vega-Lite paste much of a spec into expressions without escaping it, so free text
// is let in only where it is known to stay text.

import { schemaOf } from '../../inputs/chart/check-spec.js';
import { configLanguageOf, languageOf } from '../../inputs/chart/detect.js';
import { configDialect } from './config-places.js';
import { imageAddress, link } from './languages/address.js';
import { cssValue } from './languages/css.js';
import { expression } from './languages/expression.js';
import { DECIMAL, geometry, plainText, regexp, restrictedTo } from './languages/plain.js';
import { table } from './languages/table.js';
import { type Allowed, type Dialect, type Fields, namesOf, type Place, type Step } from './places.js';
import { type Language, refusal } from './slots.js';

/** Each is matched against the names along a path, joined by dots. */
const DATA = /(^datasets\.[^.]*|^usermeta|(^|\.)(signals\.value|data\.values))($|\.)/;
const TABLE = /^datasets\.[^.]*$|(^|\.)data\.values$/;
const EXPRESSION =
  /(^|\.)(filter|calculate|test|expr|labelExpr|signal|update|init|toggle|and|or|not|on\.(trigger|insert|remove|modify|values))$/;
const EVENTS = /(^|\.)(events|select\.(on|clear|translate|zoom)|selection\.[^.]*\.(on|clear|translate|zoom)|markname)$/;
const OUTLINE = /(^|\.)(path|shape)(\.value)?$/;
const COLOR = /(^|\.)(\w*[cC]olor|fill|stroke|background)(\.value)?$/;
const TEXT =
  /(^|\.)(\w*[tT]itle|subtitle|text|description|tooltip|ellipsis|lineBreak|\w*[fF]ont|value|default|keyvals|bind\.\w+)$/;
/** What a field is compared with. With a time unit, Vega-Lite pastes it into a call of datetime(). */
const DATUM = /(^|\.)(equal|lte?|gte?|oneOf|range|datum|domain|unionWith|sort|values|params\.value(\..*)?)$/;

const events = restrictedTo(/^[\w-]*$/, 'in a selector of events, so it must be one word.');
const date = restrictedTo(/^([\w :,+/-]|(?<=\d)\.(?=\d))*$/, 'beside a time unit, so it must be a date or a number.');
const name = restrictedTo(
  /^[^"'\\\p{Cc}\u2028\u2029]*$/u,
  'where the chart would paste it into an expression, so it cannot hold quotes, backslashes or line ends. Give it in "values" or "params" instead.',
);
const word = restrictedTo(
  /^#?[\w-]*$|^-?[\d.]+$/,
  'in a property that the chart does not define, so it must be one word.',
);
const functionName = restrictedTo(
  /^(number|time|utc)$/,
  'for the name of a function, so it must be number, time or utc.',
);

/** For a place that takes no free text. */
const oneOf =
  (allowed: Allowed): Language =>
  (text, slots) => {
    const slot = slots.peek();
    const filled = plainText(text, slots);
    if (DECIMAL.test(filled) || allowed.words.includes(filled)) return filled;
    const words = allowed.words.filter((one) => typeof one === 'string').slice(0, 20);
    const choices = [
      ...(allowed.takes('number') ? ['a number'] : []),
      ...(allowed.takes('boolean') ? ['true', 'false'] : []),
      ...words,
    ];
    throw refusal(slot, `Text cannot stand here.${choices.length ? ` Give one of: ${choices.join(', ')}.` : ''}`);
  };

function tableAt({ owner }: Step): Language {
  const { type, delimiter } = Object(owner.format);
  return table(type === 'tsv' ? '\t' : typeof delimiter === 'string' ? delimiter : undefined);
}

const hasTimeUnit = (node: unknown): boolean =>
  typeof node === 'object' &&
  node !== null &&
  ('timeUnit' in node ||
    Object.entries(node).some(([key, part]) => key !== 'values' && key !== 'datasets' && hasTimeUnit(part)));

/** A channel's time unit may be given in another layer, and a selection's in any channel. */
function isBesideTimeUnit(path: Step[], names: string[]): boolean {
  const [{ owner: spec }] = path;
  const channel = names[names.lastIndexOf('encoding') + 1];
  const inChannel = (node: unknown): boolean =>
    typeof node === 'object' &&
    node !== null &&
    Object.entries(node).some(([key, part]) =>
      key === 'encoding' ? hasTimeUnit(Object(part)[channel]) : key !== 'data' && key !== 'datasets' && inChannel(part),
    );
  if (names.includes('params')) return path.some(({ owner }) => 'select' in owner) && hasTimeUnit(spec);
  return path.some(({ owner }) => 'timeUnit' in owner) || (names.includes('encoding') && inChannel(spec));
}

function languageAt(path: Step[], allowed: Allowed): Language {
  const names = namesOf(path);
  const route = names.join('.');
  if (EXPRESSION.test(route)) return expression;
  if (EVENTS.test(route)) return events;
  if (/(^|\.)transform\.(pattern|stopwords)$/.test(route)) return regexp;
  if (/(^|\.)url(\.value)?$/.test(route)) return imageAddress;
  if (/[fF]ormatType$/.test(route)) return functionName;
  if (allowed.isUnknown) return word;
  if (!allowed.takesText) return oneOf(allowed);
  if (/(^|\.)href(\.value)?$/.test(route)) return link;
  if (DATUM.test(route)) return isBesideTimeUnit(path, names) ? date : plainText;
  if (OUTLINE.test(route)) return geometry;
  if (COLOR.test(route)) return cssValue;
  return TEXT.test(route) ? plainText : name;
}

function placeAt(path: Step[], allowed: Allowed): Place {
  const route = namesOf(path).join('.');
  const last = path[path.length - 1];
  // In place of a list of rows, not in one.
  if (last.key === 'signal' && TABLE.test(namesOf(path.slice(0, -1)).join('.')) && typeof path.at(-2)?.key === 'string')
    return { language: expression };
  const isVariable = /^params\.value($|\.)/.test(route) && !path.some(({ owner }) => 'select' in owner);
  if (!DATA.test(route) && !isVariable) return { language: languageAt(path, allowed), readsWhole: true };
  return { language: TABLE.test(route) && typeof last.key === 'string' ? tableAt(last) : plainText, isData: true };
}

export function chartDialect(spec: Fields): Dialect {
  const language = configLanguageOf(spec);
  if (language) return configDialect(language);
  const root = schemaOf(languageOf(spec) ?? 'Vega-Lite');
  return { root, definitions: root.definitions ?? {}, placeAt };
}
