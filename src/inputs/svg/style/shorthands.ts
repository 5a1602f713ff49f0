// Declarations that stand for others.
import { splitTopLevel } from '../../css/syntax.js';

type Longhands = [name: string, value: string][];

const FONT_RESETS = ['style', 'variant', 'weight', 'stretch', 'kerning'];
const FONT_SIZE = /^([\d.]+[a-z%]+|(xx?-)?(small|large)|medium|larger|smaller)(\/|$)/i;

function font(value: string): Longhands {
  if (value === 'inherit') return [...FONT_RESETS, 'size', 'family'].map((name) => [`font-${name}`, value]);
  const words = splitTopLevel(value.replace(/ ?\/ ?/, '/'), ' ');
  const at = words.findIndex((word) => FONT_SIZE.test(word));
  if (at < 0 || at === words.length - 1) return [];
  const [size, lineHeight = 'normal'] = words[at].split('/');
  // Each of the leading words is offered to every property, and is valid for one.
  const leading = ['normal', ...words.slice(0, at).filter((word) => word !== 'normal')].flatMap((word) =>
    FONT_RESETS.filter((name) => name !== 'variant' || /^(normal|small-caps)$/.test(word)).map(
      (name): Longhands[number] => [`font-${name}`, word],
    ),
  );
  const family = words.slice(at + 1).join(' ');
  return [
    ...leading,
    ['font-size-adjust', 'none'],
    ['font-size', size],
    ['line-height', lineHeight],
    ['font-family', family],
  ];
}

const alias =
  (name: string) =>
  (value: string): Longhands => [[name, value]];
const ORIENTATIONS: Record<string, string> = { '0': 'upright', '90': 'sideways' };

export const SHORTHANDS = new Map<string, (value: string) => Longhands>([
  ['font', font],
  ['marker', (value) => ['start', 'mid', 'end'].map((place) => [`marker-${place}`, value])],
  ['text-decoration-line', alias('text-decoration')],
  ['font-variant-caps', alias('font-variant')],
  ['font-variant-numeric', alias('font-variant')],
  ['font-variant-ligatures', alias('font-variant')],
  ['mask-image', alias('mask')],
  ['list-style', alias('list-style-type')],
  ['glyph-orientation-vertical', (value) => [['text-orientation', ORIENTATIONS[Number.parseFloat(value)] ?? 'mixed']]],
  ['xml:space', (value) => [['white-space', value === 'preserve' ? 'pre' : 'normal']]],
  ['xml:lang', alias('lang')],
]);
