// The properties of fonts, lines of text and list markers.
import { BLACK } from '../../../base/color.js';
import { color, usedColor } from '../../values/colors.js';
import { quotes, string } from '../../values/content.js';
import { isCounterStyle } from '../../values/counter-styles.js';
import { textShadows } from '../../values/effects.js';
import * as font from '../../values/fonts.js';
import {
  anyOrder,
  commaList,
  either,
  flag,
  keyword,
  mapped,
  meaning,
  noneOr,
  one,
  or,
  several,
  word,
} from '../../values/grammar.js';
import { image } from '../../values/images.js';
import { extent, integerFrom, length, number, numberFrom, pixelExtent } from '../../values/lengths.js';
import type { Parse } from '../../values/scope.js';
import { onlyWordOf, wordOf } from '../../values/tokens.js';
import { inherited, own } from './property.js';

const spacing = inherited(either(meaning({ normal: 0 }), one(length)), 0);
const variant = (key: keyof typeof font.VARIANTS) => inherited(font.variantFeatures(font.VARIANTS[key]), []);
const ALIGNS = ['start', 'end', 'left', 'right', 'center', 'justify'] as const;

/** Of the axes of a variable font, only the weight is set. 0 leaves it to `font-weight`. */
const variedWeight: Parse<number> = either(
  meaning({ normal: 0 }),
  mapped(
    commaList(([axis, amount], scope) => (axis?.text === 'wght' ? number(amount, scope) : undefined)),
    (list) => list.at(-1),
  ),
);

/** Whether it allows the light scheme, and the dark one. */
const colorScheme: Parse<[boolean, boolean]> = (values) => {
  const words = values.map(wordOf);
  return words.length && words.every(Boolean) ? [words.includes('light'), words.includes('dark')] : undefined;
};

export const TEXT = {
  color: inherited(one(usedColor), BLACK),
  colorScheme: inherited(colorScheme, [false, false]),
  accentColor: inherited(one(or(word('auto'), color)), 'auto'),
  direction: inherited(keyword('ltr', 'rtl'), 'ltr'),
  unicodeBidi: own(
    either(
      keyword('normal', 'embed', 'isolate', 'bidi-override', 'isolate-override', 'plaintext'),
      meaning({ '-webkit-isolate': 'isolate' }),
    ),
    'normal',
  ),
  /** Whether it is vertical. */
  writingMode: inherited(
    flag('tb tb-rl vertical-rl vertical-lr sideways-rl sideways-lr', 'lr lr-tb rl rl-tb horizontal-tb'),
    false,
  ),
  textOrientation: inherited(keyword('mixed', 'upright', 'sideways'), 'mixed'),
  /** It is set by the attribute. */
  lang: inherited(
    one((value) => (/^[a-z]{2,3}(-[a-z\d]{1,8}){0,4}$/i.test(value?.text ?? '') ? value?.text : undefined)),
    '',
  ),

  fontFamily: inherited(font.fontFamily, 'serif'),
  fontSize: inherited(font.fontSize, font.MEDIUM),
  /** It is set with the size. */
  mediumSizes: inherited<number>(() => undefined, 1),
  fontSizeAdjust: inherited(either(meaning({ none: 0 }), one(numberFrom(0))), 0),
  fontWeight: inherited(font.fontWeight, 400),
  fontStretch: inherited(font.fontStretch, 5),
  fontStyle: inherited(font.fontStyle, false),
  fontVariantCaps: variant('fontVariantCaps'),
  fontVariantNumeric: variant('fontVariantNumeric'),
  fontVariantLigatures: variant('fontVariantLigatures'),
  fontVariantPosition: variant('fontVariantPosition'),
  fontVariantEastAsian: variant('fontVariantEastAsian'),
  fontFeatureSettings: inherited(font.fontFeatures, []),
  fontVariationSettings: inherited(variedWeight, 0),
  fontKerning: inherited(flag('auto normal', 'none'), true),
  textRendering: inherited(flag('auto optimizelegibility geometricprecision', 'optimizespeed'), true),

  lineHeight: inherited(font.lineHeight, font.NORMAL_LINE_HEIGHT),
  verticalAlign: own(
    one(
      or(
        word(
          'baseline',
          'sub',
          'super',
          'text-top',
          'text-bottom',
          'middle',
          'top',
          'bottom',
          '-webkit-baseline-middle',
        ),
        length,
      ),
    ),
    'baseline',
  ),
  letterSpacing: spacing,
  wordSpacing: spacing,
  /** Those with a prefix also align blocks, as HTML's `align` does. A table's head is centred unless its row says otherwise. */
  textAlign: inherited(
    keyword(
      ...ALIGNS,
      '-webkit-left',
      '-webkit-center',
      '-webkit-right',
      '-internal-center',
      'match-parent',
      '-webkit-match-parent',
    ),
    'start',
  ),
  textAlignLast: inherited(keyword('auto', ...ALIGNS), 'auto'),
  textJustify: inherited(flag('auto inter-word', 'none'), true),
  textIndent: inherited(one(length), 0),
  textTransform: inherited(keyword('none', 'uppercase', 'lowercase', 'capitalize'), 'none'),
  whiteSpaceCollapse: inherited(keyword('collapse', 'preserve', 'preserve-breaks', 'break-spaces'), 'collapse'),
  textWrapMode: inherited(keyword('wrap', 'nowrap'), 'wrap'),
  textWrapStyle: inherited(keyword('auto', 'balance', 'pretty', 'stable'), 'auto'),
  wordBreak: inherited(keyword('normal', 'break-all', 'keep-all', 'break-word'), 'normal'),
  overflowWrap: inherited(keyword('normal', 'break-word', 'anywhere'), 'normal'),
  lineBreak: inherited(flag('anywhere', 'auto normal loose strict after-white-space'), false),
  hyphens: inherited(keyword('none', 'manual', 'auto'), 'manual'),
  hyphenateCharacter: inherited(either(meaning({ auto: '-' }), one(string)), '-'),
  /** A number of spaces, or pixels. */
  tabSize: inherited(
    either(
      mapped(one(numberFrom(0)), (spaces) => ({ spaces })),
      one(pixelExtent),
    ),
    { spaces: 8 },
  ),
  textOverflow: own(flag('ellipsis', 'clip'), false),
  lineClamp: own(either(meaning({ none: 0 }), one(integerFrom(1))), 0),

  textDecorationLine: own(noneOr(several(word('underline', 'overline', 'line-through', 'blink'), 4)), []),
  textDecorationStyle: own(keyword('solid', 'double', 'dotted', 'dashed', 'wavy'), 'solid'),
  textDecorationColor: own(one(color), 'currentcolor'),
  textDecorationThickness: own(one(or(word('auto', 'from-font'), extent)), 'auto'),
  textUnderlineOffset: inherited(one(or(word('auto'), length)), 'auto'),
  /** Whether it lies below the descenders. */
  textUnderlinePosition: inherited(
    mapped(anyOrder(keyword('auto', 'from-font', 'under'), keyword('left', 'right')), ([place]) => place === 'under'),
    false,
  ),
  textDecorationSkipInk: inherited(flag('auto all', 'none'), true),
  textShadow: inherited(textShadows, []),
  textFillColor: inherited(one(color), 'currentcolor'),
  textStrokeColor: inherited(one(color), 'currentcolor'),
  textStrokeWidth: inherited(either(meaning({ thin: 1, medium: 3, thick: 5 }), one(pixelExtent)), 0),

  quotes: inherited(quotes, 'auto'),
  /** A counter style's name, or the marker itself. */
  listStyleType: inherited<string | { text: string }>(
    either(
      (values) => (isCounterStyle(onlyWordOf(values)) ? onlyWordOf(values) : undefined),
      mapped(one(string), (text) => ({ text })),
    ),
    'disc',
  ),
  listStylePosition: inherited(keyword('outside', 'inside'), 'outside'),
  listStyleImage: inherited(one(or(word('none'), image)), 'none'),
};
