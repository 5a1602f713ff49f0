// The languages in a Chart.js config or an ECharts option. Neither has expressions, but ECharts reads braces in text.
import type { ConfigLanguage } from '../../inputs/chart/host.js';
import { imageAddress, link } from './languages/address.js';
import { cssValue } from './languages/css.js';
import { plainText, regexp, restrictedTo } from './languages/plain.js';
import { type Dialect, namesOf, type Place, type Schema, type Step } from './places.js';
import { type Language, matching, textOf } from './slots.js';

/** Each is matched against the names along a path, joined by dots. */
const TABLE = /^data\.datasets\.data($|\.)|(^|\.)dataset\.source($|\.)/;
const ITEMS = /(^|\.)series\.(data|nodes|links|edges|categories)(\.children)*$/;
const STYLE = /(^|\.)(\w*[cC]olor|fill|stroke|\w*[fF]ont|\w*[fF]ontFamily|font\.\w+|font(Size|Style|Weight))$/;
const SYMBOL = /(^|\.)(symbol|edgeSymbol|icon|handleIcon)$/;

/** A URL can only give text, and these names take a number or a flag wherever they stand. */
const NUMBERS = `min max suggestedMin suggestedMax stepSize interval splitNumber value xMin xMax yMin yMax xValue yValue
  size fontSize borderWidth lineWidth width height radius pointRadius symbolSize tension opacity rotate rotation data`;
const FLAGS = 'display show stacked beginAtZero fill smooth hidden reverse inverse';

const ANY: Schema = { $ref: 'any' };
const typed = (names: string, type: string): [string, Schema][] =>
  names.split(/\s+/).map((name) => [name, { $ref: type }]);
const properties = Object.fromEntries([...typed(NUMBERS, 'number'), ...typed(FLAGS, 'boolean')]);
const DEFINITIONS: Record<string, Schema> = {
  any: { type: 'object', properties, additionalProperties: ANY, items: ANY },
  number: { type: 'number', properties, additionalProperties: ANY, items: { $ref: 'number' } },
  boolean: { type: 'boolean', properties, additionalProperties: ANY },
};

const symbol = restrictedTo(/^[\w\s,.+-]*$/, 'for a symbol, so it must be its name or path data.');

/** A joiner after a brace, which is not seen, keeps it from opening a variable or a style. */
const eChartsText: Language = (text, slots) =>
  slots.fill(text, (slot, offset) => {
    const isInBraces = text.lastIndexOf('{', offset) > text.lastIndexOf('}', offset);
    const value = isInBraces
      ? matching(slot, /^[^}]*$/, 'within braces, so it cannot hold a closing one.')
      : textOf(slot);
    return value.replaceAll('{', '{\u2060');
  });

function placeAt(path: Step[], language: ConfigLanguage): Place {
  const route = namesOf(path).join('.');
  if (TABLE.test(route)) return { language: plainText, isData: true };
  const reading = (): Language => {
    if (STYLE.test(route)) return cssValue;
    if (language === 'Chart.js') return plainText;
    if (SYMBOL.test(route)) return symbol;
    if (/(^|\.)image$/.test(route)) return imageAddress;
    if (/(^|\.)(sub)?link$/.test(route)) return link;
    return /\.config\.(.*\.)?reg$/.test(route) ? regexp : eChartsText;
  };
  return { language: reading(), readsWhole: true, takesObjects: ITEMS.test(route) };
}

export const configDialect = (language: ConfigLanguage): Dialect => ({
  root: ANY,
  definitions: DEFINITIONS,
  placeAt: (path) => placeAt(path, language),
});
