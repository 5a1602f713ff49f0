// The properties of backgrounds, borders, effects and animations.
import { TRANSPARENT } from '../../../base/color.js';
import { rotation, scaling } from '../../../geometry/2d/affine.js';
import { Blend } from '../../../render/kernels/constants.js';
import { BLEND_MODES } from '../../values/blend-modes.js';
import { color } from '../../values/colors.js';
import { customName, string } from '../../values/content.js';
import { boxShadows, filters } from '../../values/effects.js';
import {
  anyOrder,
  commaList,
  either,
  flag,
  fourSides,
  keyword,
  mapped,
  meaning,
  noneOr,
  one,
  or,
  pair,
  several,
  word,
} from '../../values/grammar.js';
import { image } from '../../values/images.js';
import {
  angle,
  extent,
  fraction,
  type Length,
  length,
  number,
  numberFrom,
  opacity,
  pixelExtent,
  pixels,
  share,
  time,
} from '../../values/lengths.js';
import { across, CENTER, down, type Position, position } from '../../values/positions.js';
import type { Parse, Read } from '../../values/scope.js';
import { clipPath } from '../../values/shapes.js';
import { onlyWordOf } from '../../values/tokens.js';
import { type TransformStep, transformList, turnAbout } from '../../values/transforms.js';
import { forSides, inherited, own } from './property.js';

const LINES = ['none', 'hidden', 'solid', 'dashed', 'dotted', 'double', 'groove', 'ridge', 'inset', 'outset'] as const;
export type LineStyle = (typeof LINES)[number];

/** Lines are whole pixels wide, and at least one. */
const lineWidth = own(
  either(
    meaning({ thin: 1, medium: 3, thick: 5 }),
    mapped(one(pixelExtent), (width) => width && Math.max(1, Math.floor(width + 1e-6))),
  ),
  3,
);
const lineStyle = own(keyword(...LINES), 'none');
const lineColor = own(one(color), 'currentcolor');
const radius = own(pair(extent), [0, 0]);
const blend: Parse<Blend> = (values) =>
  BLEND_MODES.includes(onlyWordOf(values)) ? BLEND_MODES.indexOf(onlyWordOf(values)) : undefined;

const repeat = word('repeat', 'no-repeat', 'space', 'round');
/** The parts of one layer of a background or a mask. */
export const LAYER = {
  image: one(or(word('none'), image)),
  size: either(
    keyword('cover', 'contain'),
    mapped(several(or(extent, word('auto')), 2), ([x, y = 'auto' as const]) => [x, y] as const),
  ),
  repeat: either(meaning({ 'repeat-x': ['repeat', 'no-repeat'], 'repeat-y': ['no-repeat', 'repeat'] }), pair(repeat)),
  attachment: keyword('scroll', 'fixed', 'local'),
  box: keyword('border-box', 'padding-box', 'content-box'),
  clip: keyword('border-box', 'padding-box', 'content-box', 'text', 'no-clip'),
  mode: keyword('match-source', 'alpha', 'luminance'),
  composite: either(
    keyword('add', 'intersect', 'exclude', 'subtract'),
    meaning({
      'source-over': 'add',
      'source-in': 'intersect',
      'destination-in': 'intersect',
      xor: 'exclude',
      'source-out': 'subtract',
    }),
  ),
};

const layers = <T>(parse: Parse<T>, initial: NoInfer<T>) => own(commaList(parse), [initial]);
const images = layers(LAYER.image, 'none');
const [xs, ys] = [layers(across, share(0)), layers(down, share(0))];
const sizes = layers(LAYER.size, ['auto', 'auto']);
const repeats = layers(LAYER.repeat, ['repeat', 'repeat']);

/** A number is a multiple of the border's width, or the image's own pixels. */
const factor: Read<{ factor: number }> = (value, scope) => {
  const amount = numberFrom(0)(value, scope);
  return amount === undefined ? undefined : { factor: amount };
};
const fourOf = <T>(value: T): readonly [T, T, T, T] => [value, value, value, value];
const slice: Read<Length> = (value, scope) => (value?.name === '%' ? extent : numberFrom(0))(value, scope);

const origin: Parse<Position> = (values, scope) =>
  values.length > 2 && (values.length > 3 || pixels(values[2], scope) === undefined)
    ? undefined
    : position(values.slice(0, 2), scope);
const AXES = meaning({ x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] }) as Parse<readonly number[]>;
const steps = (parse: Parse<TransformStep>) => own(noneOr(mapped(parse, (step) => [step])), []);

export const ANIMATION = {
  duration: one(or(time, word('auto'))),
  iterationCount: either(meaning({ infinite: Infinity }), one(numberFrom(0))),
  direction: keyword('normal', 'reverse', 'alternate', 'alternate-reverse'),
  fillMode: keyword('none', 'forwards', 'backwards', 'both'),
  playState: keyword('running', 'paused'),
  name: either(meaning({ none: '' }), one(or(customName, string))),
};

export const PAINT = {
  visibility: inherited(keyword('visible', 'hidden', 'collapse'), 'visible'),
  opacity: own(one(opacity), 1),
  backgroundColor: own(one(color), TRANSPARENT),
  backgroundImage: images,
  backgroundPositionX: xs,
  backgroundPositionY: ys,
  backgroundSize: sizes,
  backgroundRepeat: repeats,
  backgroundAttachment: layers(LAYER.attachment, 'scroll'),
  backgroundOrigin: layers(LAYER.box, 'padding-box'),
  backgroundClip: layers(LAYER.clip, 'border-box'),
  backgroundBlendMode: layers(blend, Blend.Normal),

  ...forSides('border', 'Width', lineWidth),
  ...forSides('border', 'Style', lineStyle),
  ...forSides('border', 'Color', lineColor),
  borderTopLeftRadius: radius,
  borderTopRightRadius: radius,
  borderBottomRightRadius: radius,
  borderBottomLeftRadius: radius,
  borderImageSource: own(LAYER.image, 'none'),
  borderImageSlice: own(
    mapped(anyOrder(fourSides(slice), keyword('fill')), ([sides, fill]) => sides && { sides, fills: Boolean(fill) }),
    { sides: fourOf(share(1)), fills: false },
  ),
  borderImageWidth: own(fourSides(or(or(factor, extent), word('auto'))), fourOf({ factor: 1 })),
  borderImageOutset: own(fourSides(or(factor, pixelExtent)), fourOf(0)),
  borderImageRepeat: own(pair(word('stretch', 'repeat', 'round', 'space')), ['stretch', 'stretch']),
  boxDecorationBreak: own(flag('clone', 'slice'), false),
  boxShadow: own(boxShadows, []),
  outlineWidth: lineWidth,
  outlineStyle: own(either(lineStyle.parse, meaning({ auto: 'solid' })), 'none'),
  outlineColor: own(either(lineColor.parse, meaning({ invert: 'currentcolor', auto: 'currentcolor' })), 'currentcolor'),
  outlineOffset: own(one(pixels), 0),
  columnRuleWidth: lineWidth,
  columnRuleStyle: lineStyle,
  columnRuleColor: lineColor,
  /** Whether a form control has the look of the system. */
  appearance: own(
    flag('auto button textfield menulist menulist-button checkbox radio searchfield textarea listbox', 'none'),
    true,
  ),

  objectFit: own(keyword('fill', 'contain', 'cover', 'none', 'scale-down'), 'fill'),
  objectPosition: own(position, CENTER),
  /** Whether images are smoothed. */
  imageRendering: inherited(
    flag('auto optimizequality smooth high-quality -webkit-optimize-contrast', 'optimizespeed pixelated crisp-edges'),
    true,
  ),
  imageOrientation: inherited(keyword('from-image'), 'from-image'),

  transform: own(transformList, []),
  translate: steps(mapped(several(length, 3), ([x, y = 0]) => ({ by: [x, y] as const }))),
  rotate: steps(
    mapped(anyOrder(one(angle), either(AXES, several(number, 3))), ([turn, axis]) =>
      turn === undefined ? turn : axis ? turnAbout(axis, turn) : rotation(turn),
    ),
  ),
  scale: steps(mapped(several(fraction, 3), ([x, y = x]) => scaling(x, y))),
  /** It is the centre in HTML, and the corner in SVG. */
  transformOrigin: own<Position | 'usual'>(origin, 'usual'),
  transformBox: own(keyword('view-box', 'fill-box', 'content-box', 'stroke-box', 'border-box'), 'view-box'),
  backfaceVisibility: own(flag('visible', 'hidden'), true),

  filter: own(filters, []),
  backdropFilter: own(filters, []),
  clipPath: own(clipPath, 'none'),
  mixBlendMode: own(blend, Blend.Normal),
  isolation: own(flag('isolate', 'auto'), false),
  maskImage: images,
  maskPositionX: xs,
  maskPositionY: ys,
  maskSize: sizes,
  maskRepeat: repeats,
  maskOrigin: layers(LAYER.box, 'border-box'),
  maskClip: layers(LAYER.clip, 'border-box'),
  maskMode: layers(LAYER.mode, 'match-source'),
  maskComposite: layers(LAYER.composite, 'add'),

  animationDuration: layers(ANIMATION.duration, 0),
  animationIterationCount: layers(ANIMATION.iterationCount, 1),
  animationDirection: layers(ANIMATION.direction, 'normal'),
  animationFillMode: layers(ANIMATION.fillMode, 'none'),
  animationPlayState: layers(ANIMATION.playState, 'running'),
  animationName: layers(ANIMATION.name, ''),
};
