// The fields of a drawing that are written in CSS's syntax.
import { BLACK, parseColor } from '../../base/color.js';
import { invalid, quote } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import { gradientPaint } from '../../css/paint/gradient.js';
import { FILTER_FUNCTIONS, filterFunction, primitivesOf } from '../../css/values/effects.js';
import { gradient } from '../../css/values/images.js';
import { type Parse, plainScope, type Scope, type Size } from '../../css/values/scope.js';
import { parseValues, splitAt, textOf } from '../../css/values/tokens.js';
import { type Affine, multiply, scaling, translation } from '../../geometry/2d/affine.js';
import type { Box } from '../../geometry/2d/box.js';
import type { Filter, Paint } from '../../render/2d/display-list.js';
import { DEFAULT_FONT_SIZE } from '../../text/text-style.js';
import type { State } from './state.js';

/** A number is pixels, an `em` is the element's font size, and a `rem` the drawing's. */
const scopeOf = ({ style, rootFontSize }: State): Scope =>
  plainScope(true, {
    fontSize: style.fontSize ?? DEFAULT_FONT_SIZE,
    root: { fontSize: rootFontSize, width: Number.NaN, height: Number.NaN },
  });

/** `what` is a noun phrase for the refusal. */
export function cssValue<T>(parse: Parse<T>, text: string, pointer: string, what: string, state: State): T {
  const value = parse(parseValues(text.trim()), scopeOf(state));
  if (value === undefined) throw invalid(pointer, `${quote(text)} is not ${what}.`);
  return value;
}

export const isCssGradient = (text: string): boolean => text.includes('-gradient(');

/** The layers of a background, from the top. */
export const layersOf = (text: string): string[] =>
  isCssGradient(text) ? splitAt(parseValues(text), ',').map(textOf) : [text];

function gradientOver(text: string, size: Size, deviceFromBox: Affine, pointer: string, scope: Scope): Paint {
  const [call, extra] = parseValues(text);
  const parsed = extra ? undefined : gradient(call, scope);
  if (parsed) return gradientPaint(parsed, size, deviceFromBox, BLACK);
  // A misspelt colour gets its own advice.
  for (const [first] of splitAt(call.args, ',').slice(1)) if (first?.type === 'ident') parseColor(first.text, pointer);
  throw invalid(pointer, `${quote(text)} is not a linear, radial or conic gradient of CSS.`);
}

/** `box` is in user space. */
export function cssGradient(text: string, { left, top, right, bottom }: Box, pointer: string, state: State): Paint {
  const size = { width: right - left, height: bottom - top };
  return gradientOver(text, size, multiply(state.deviceFromUser, translation(left, top)), pointer, scopeOf(state));
}

/** Of a whole picture, from the bottom. */
export function backgroundLayers(text: string, size: Size, scale: number, pointer: string): Paint[] {
  const scope = plainScope(true, { fontSize: DEFAULT_FONT_SIZE, root: { fontSize: DEFAULT_FONT_SIZE, ...size } });
  return layersOf(text)
    .reverse()
    .map((layer) =>
      isCssGradient(layer)
        ? gradientOver(layer, size, scaling(scale), pointer, scope)
        : { kind: 'color', color: parseColor(layer, pointer) },
    );
}

export function filterOf(list: string, pointer: string, state: State): Filter | undefined {
  const functions = (list === 'none' ? [] : parseValues(list)).map((call) => {
    const [own, { name }] = [filterFunction(call, scopeOf(state)), call];
    if (own && own.kind !== 'url') return own;
    if (FILTER_FUNCTIONS.includes(name))
      throw invalid(pointer, `${quote(textOf([call]))} has arguments that ${name} does not take.`);
    throw invalid(
      pointer,
      `${quote(name || 'url')} is not a CSS filter function.${didYouMean(name, FILTER_FUNCTIONS)}`,
    );
  });
  return functions.length
    ? { primitives: primitivesOf(functions, BLACK), deviceFromUser: state.deviceFromUser }
    : undefined;
}
