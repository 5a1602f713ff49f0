// Properties that set several others.
import { color } from '../values/colors.js';
import * as font from '../values/fonts.js';
import {
  anyOrder,
  commaList,
  either,
  fourSides,
  isWhole,
  keyword,
  mapped,
  meaning,
  one,
  pair,
} from '../values/grammar.js';
import { share, time } from '../values/lengths.js';
import { position } from '../values/positions.js';
import type { Parse, Read } from '../values/scope.js';
import { cornerRadii } from '../values/shapes.js';
import { isDelim, onlyWordOf, splitAt, token, wordOf } from '../values/tokens.js';
import { GRID_SHORTHANDS } from './grid-shorthands.js';
import { ANIMATION, LAYER } from './properties/paint.js';
import { SIDES } from './properties/property.js';
import { type Key, PROPERTIES } from './style.js';

/** `parse` gives a value for each key. One that it leaves undefined is reset. */
export type Shorthand = [keys: Key[], parse: Parse<readonly unknown[]>];

const parserOf = (key: Key): Parse<unknown> => PROPERTIES[key].parse;
const readerOf =
  (key: Key): Read<unknown> =>
  (value, scope) =>
    value && parserOf(key)([value], scope);
const keysOf = (before: string, after: string): Key[] => after.split(' ').map((name) => (before + name) as Key);

const inAnyOrder = (keys: Key[]): Shorthand => [keys, anyOrder(...keys.map(parserOf))];
const forSides = (keys: Key[]): Shorthand => [keys, fourSides(readerOf(keys[0]))];
const sidesOf = (before: string, after = ''): Key[] => SIDES.map((side) => (before + side + after) as Key);
export const forBoth = (...keys: Key[]): Shorthand => [keys, pair(readerOf(keys[0]))];

/** The same line on each of these sides. */
export const bordersOf = (...sides: string[]): Shorthand => [
  sides.flatMap((side) => keysOf(`border${side}`, 'Width Style Color')),
  mapped(inAnyOrder(keysOf('borderTop', 'Width Style Color'))[1], (line) => sides.flatMap(() => line)),
];

/** Two alignments, each of one or two words. The second is the first again if it is not given. */
const placed = (align: Key, justify: Key): Shorthand => [
  [align, justify],
  (values, scope) =>
    [[values, values], ...[1, 2].map((cut) => [values.slice(0, cut), values.slice(cut)])]
      .map(([first, second]) => [parserOf(align)(first, scope), parserOf(justify)(second, scope)])
      .find(isWhole),
];

const positionAndSize: Parse<unknown[]> = (values, scope) => {
  const [place, size, extra] = splitAt(values, '/');
  const parts = [...(position(place, scope) ?? [undefined]), ...(size ? [LAYER.size(size, scope)] : [])];
  return isWhole(parts) && !extra ? parts : undefined;
};

/** From a list of layers to a list for each key. What a layer leaves out is initial. */
const transposed = (keys: Key[], layers: unknown[][]): unknown[][] =>
  keys.map((key, i) => layers.map((layer) => layer[i] ?? (PROPERTIES[key].initial as unknown[])[0]));

function layered(prefix: string, more: string, ...parsers: Parse<unknown>[]): Shorthand {
  const keys = keysOf(prefix, `Image PositionX PositionY Size Repeat Origin Clip ${more}`);
  const layer = anyOrder<unknown[]>(LAYER.image, positionAndSize, LAYER.repeat, LAYER.box, LAYER.clip, ...parsers);
  const parse = mapped(commaList(layer), (layers) => {
    const rows = layers.map(([image, place = [], repeat, origin, clip, ...rest]) => {
      const [x, y, size] = place as unknown[];
      return [image, x, y, size, repeat, origin, clip ?? origin, ...rest];
    });
    if (prefix === 'mask') return transposed(keys, rows);
    // Only the last layer of a background has a colour.
    const colors = rows.map((row) => row.pop());
    return colors.slice(0, -1).some(Boolean) ? undefined : [...transposed(keys.slice(0, -1), rows), colors.at(-1)];
  });
  return [keys, parse];
}

const positions = (prefix: string): Shorthand => [
  keysOf(prefix, 'PositionX PositionY'),
  mapped(commaList(position), (list) => [0, 1].map((k) => list.map((each) => each[k]))),
];

const ANIMATION_KEYS = keysOf('animation', 'Duration IterationCount Direction FillMode PlayState Name');
const easing = one((value) =>
  value?.type === 'function' || /^(linear|ease(-in)?(-out)?|step-(start|end))$/.test(wordOf(value)) ? true : undefined,
);
const { duration, iterationCount, direction, fillMode, playState, name } = ANIMATION;
const animation = mapped(
  commaList(anyOrder<unknown[]>(duration, one(time), iterationCount, easing, direction, fillMode, playState, name)),
  (layers) =>
    transposed(
      ANIMATION_KEYS,
      layers.map(([length, , count, , ...rest]) => [length, count, ...rest]),
    ),
);

const VARIANT_KEYS = Object.keys(font.VARIANTS) as (keyof typeof font.VARIANTS)[];
const fontVariant: Parse<unknown[]> = (values, scope) => {
  if (onlyWordOf(values) === 'normal') return [];
  const groups = VARIANT_KEYS.map((key) => values.filter((value) => Object.hasOwn(font.VARIANTS[key], wordOf(value))));
  return values.length && groups.flat().length === values.length
    ? groups.map((group, i) => parserOf(VARIANT_KEYS[i])(group, scope))
    : undefined;
};

const beforeSize = anyOrder(font.fontStyle, meaning({ 'small-caps': ['smcp'] }), font.fontWeight, font.fontStretch);
const fontParts: Parse<unknown[]> = (given, scope) => {
  const isSystem = /^(caption|icon|menu|message-box|small-caption|status-bar)$/.test(onlyWordOf(given));
  const values = isSystem ? [token('number', 'px', '', 13.333), token('ident', 'sans-serif')] : given;
  // A bare number is a weight wherever it can be one.
  const at = values.findIndex(
    (value) => !(value.type === 'number' && !value.name && value.number) && font.fontSize([value], scope) !== undefined,
  );
  if (at < 0) return undefined;
  const leading = values.slice(0, at).filter((value) => wordOf(value) !== 'normal');
  const hasHeight = isDelim(values[at + 1], '/');
  const [size, family] = [
    font.fontSize([values[at]], scope) as number,
    font.fontFamily(values.slice(at + (hasHeight ? 3 : 1)), scope),
  ];
  const height = hasHeight ? font.lineHeight(values.slice(at + 2, at + 3), scope) : font.NORMAL_LINE_HEIGHT;
  const parts = leading.length ? beforeSize(leading, scope) : [];
  return parts && family && height !== undefined
    ? [size, font.mediumSizesOf([values[at]], scope), height, family, ...parts]
    : undefined;
};

const factors: Parse<number[]> = (values, scope) => {
  const list = values.map((value) => readerOf('flexGrow')(value, scope) as number | undefined);
  return list.length && list.length < 3 && isWhole(list) ? list : undefined;
};
const flex = either(
  meaning({ none: [0, 0, 'auto'] }),
  mapped(anyOrder(factors, parserOf('flexBasis')), ([given = [1], basis = share(0)]) => [given[0], given[1], basis]),
);

const listStyle: Parse<unknown[]> = (values, scope) => {
  const rest = values.filter((value) => wordOf(value) !== 'none');
  const parts = rest.length ? inAnyOrder(keysOf('listStyle', 'Position Image Type'))[1](rest, scope) : [];
  const nones = values.length - rest.length;
  if (!parts || !values.length || nones > 2 - parts.slice(1).filter(Boolean).length) return undefined;
  return [parts[0], parts[1], parts[2] ?? (nones ? 'none' : undefined)];
};

const slicing: Parse<unknown[]> = (values, scope) => {
  const [slice, width, outset] = splitAt(values, '/');
  const parts = [
    parserOf('borderImageSlice')(slice, scope),
    width?.length ? parserOf('borderImageWidth')(width, scope) : null,
    outset ? parserOf('borderImageOutset')(outset, scope) : null,
  ];
  return isWhole(parts) ? parts : undefined;
};
const borderImage: Parse<unknown[]> = (values, scope) => {
  const isSlicing = values.map((value) => /^(number|delim)$/.test(value.type) || /^(fill|auto|calc)$/.test(value.name));
  const [numbers, rest] = [true, false].map((wanted) => values.filter((_, i) => isSlicing[i] === wanted));
  const parts = [
    rest.length ? anyOrder(LAYER.image, parserOf('borderImageRepeat'))(rest, scope) : [],
    numbers.length ? slicing(numbers, scope) : [],
  ];
  return isWhole(parts) && values.length ? [parts[0][0], parts[0][1], ...parts[1]] : undefined;
};

const columns: Parse<readonly unknown[]> = (values, scope) => {
  const rest = values.filter((value) => wordOf(value) !== 'auto');
  return values.length > 2 ? undefined : rest.length ? inAnyOrder(['columnCount', 'columnWidth'])[1](rest, scope) : [];
};

const whiteSpace = either(
  meaning({ normal: [], pre: ['preserve', 'nowrap'], 'pre-wrap': ['preserve'], 'pre-line': ['preserve-breaks'] }),
  inAnyOrder(['whiteSpaceCollapse', 'textWrapMode'])[1],
);

export const SHORTHANDS: Record<string, Shorthand> = {
  margin: forSides(sidesOf('margin')),
  padding: forSides(sidesOf('padding')),
  inset: forSides(['top', 'right', 'bottom', 'left']),
  border: [[...bordersOf(...SIDES)[0], 'borderImageSource'], bordersOf(...SIDES)[1]],
  ...Object.fromEntries(SIDES.map((side) => [`border-${side.toLowerCase()}`, bordersOf(side)])),
  ...Object.fromEntries(
    ['Width', 'Style', 'Color'].map((part) => [`border-${part.toLowerCase()}`, forSides(sidesOf('border', part))]),
  ),
  'border-radius': [keysOf('border', 'TopLeftRadius TopRightRadius BottomRightRadius BottomLeftRadius'), cornerRadii],
  'border-image': [keysOf('borderImage', 'Source Repeat Slice Width Outset'), borderImage],
  outline: inAnyOrder(keysOf('outline', 'Width Style Color')),
  'column-rule': inAnyOrder(keysOf('columnRule', 'Width Style Color')),
  columns: [['columnCount', 'columnWidth'], columns],
  overflow: forBoth('overflowX', 'overflowY'),
  gap: forBoth('rowGap', 'columnGap'),
  flex: [keysOf('flex', 'Grow Shrink Basis'), flex],
  'flex-flow': inAnyOrder(['flexDirection', 'flexWrap']),
  'place-content': placed('alignContent', 'justifyContent'),
  'place-items': placed('alignItems', 'justifyItems'),
  'place-self': placed('alignSelf', 'justifySelf'),
  ...GRID_SHORTHANDS,
  background: layered('background', 'Attachment Color', LAYER.attachment, one(color)),
  'background-position': positions('background'),
  mask: layered('mask', 'Mode Composite', LAYER.mode, LAYER.composite),
  'mask-position': positions('mask'),
  animation: [ANIMATION_KEYS, animation],
  font: [
    [
      'fontSize',
      'mediumSizes',
      'lineHeight',
      ...keysOf('font', 'Family Style VariantCaps Weight Stretch SizeAdjust Kerning FeatureSettings VariationSettings'),
      ...VARIANT_KEYS.slice(1),
    ],
    fontParts,
  ],
  'font-size': [
    ['fontSize', 'mediumSizes'],
    (values, scope) => mapped(font.fontSize, (size) => [size, font.mediumSizesOf(values, scope)])(values, scope),
  ],
  'font-variant': [VARIANT_KEYS, fontVariant],
  'white-space': [['whiteSpaceCollapse', 'textWrapMode'], whiteSpace],
  'text-wrap': inAnyOrder(['textWrapMode', 'textWrapStyle']),
  'text-decoration': inAnyOrder(keysOf('textDecoration', 'Line Style Color Thickness')),
  'text-stroke': inAnyOrder(['textStrokeWidth', 'textStrokeColor']),
  'list-style': [keysOf('listStyle', 'Position Image Type'), listStyle],
  marker: [keysOf('marker', 'Start Mid End'), mapped(parserOf('markerStart'), (url) => [url, url, url])],
  'glyph-orientation-vertical': [
    ['textOrientation'],
    ([value, extra]) =>
      extra
        ? undefined
        : [
            value?.type !== 'number'
              ? 'mixed'
              : value.number === 0
                ? 'upright'
                : value.number === 90
                  ? 'sideways'
                  : 'mixed',
          ],
  ],
  'xml:space': [
    ['whiteSpaceCollapse'],
    mapped(keyword('preserve', 'default'), (how) => [how === 'preserve' ? how : 'collapse']),
  ],
};
