// What becomes of CSS that has no row in the table: it is listed here as changing no still picture, or it is named in a warning.
import { quote } from '../../base/errors.js';
import type { Warnings } from '../../base/warnings.js';
import { onlyWordOf, someValue, textOf } from '../values/tokens.js';
import type { Declaration } from './statements.js';

const INERT = new RegExp(
  `^(-webkit-)?(${[
    // Pointing, typing and scrolling.
    'cursor|pointer-events|touch-.*|user-.*|resize|caret.*|tap-highlight-color|ime-mode|nav-.*|interactivity|app-region|reading-.*',
    'scroll-.*|scrollbar-(color|width)|overscroll-.*|overflow-(anchor|scrolling)',
    // Time. A finite animation has ended, however it was paced.
    'transition.*|animation-(delay|timing-function|composition|range.*)|will-change|view-(transition|timeline).*|timeline-scope|interpolate-size',
    // Hints on quality, and what a device may do to a page.
    'font-smoothing|font-smooth|font-display|font-optical-sizing|text-size-adjust|(print-|forced-)?color-adjust|supported-color-schemes',
    'color-rendering|color-profile|buffered-rendering|image-resolution|contain-intrinsic-.*|text-decoration-skip|dynamic-range-limit|locale',
    // These act only with another property, which has its own warning.
    'perspective-origin(-[xy])?|transform-style|shape-(margin|image-threshold)|container(-name|-type)?|anchor-(name|scope)|offset-(distance|rotate|anchor|position)',
    'text-emphasis-(color|position)|ruby-.*|hyphenate-limit-chars|text-box-edge',
    // Speech.
    'speak.*|voice-.*|pause.*|cue.*|rest.*|volume|pitch.*|richness|stress|azimuth|elevation|speech-rate|play-during',
    // No browser knows these, which editors write.
    'mso-.*|bookmark-.*|block-progression|solid-(color|opacity)|shape-(padding|inside|subtract)|text-(line-through|overline|underline)-(color|mode|style|width)|behavior|horiz-align|panose-1',
  ].join('|')})$`,
);
/** Chromium passes over what is meant for other programs. */
const FOR_OTHERS = /^(-(?!webkit-|-)|[_*])/;
const HARMLESS_VALUE = /^(none|normal|auto|initial|inherit|unset|revert|revert-layer)$/;

export const isInert = (name: string): boolean => INERT.test(name) || FOR_OTHERS.test(name);

export function warnOfProperty({ name, values }: Declaration, warnings: Warnings): void {
  if (isInert(name) || HARMLESS_VALUE.test(onlyWordOf(values))) return;
  warnings.add('unsupported_feature', `The CSS property ${quote(name)} is not drawn.`);
}

export function warnOfValue({ name, values }: Declaration, warnings: Warnings): void {
  if (!values.length || someValue(values, (value) => /^-(moz|ms|o)-/.test(value.name))) return;
  warnings.add(
    'unsupported_feature',
    `The CSS ${quote(`${name}: ${textOf(values)}`)} is invalid or is not drawn, so it is left out.`,
  );
}

export function warnOfSelector(selector: string, warnings: Warnings): void {
  if (!/:-(moz|ms|o)-/.test(selector))
    warnings.add('unsupported_feature', `The CSS selector ${quote(selector)} is not read, so its rule is left out.`);
}

export function warnOfRule(name: string, warnings: Warnings): void {
  warnings.add('unsupported_feature', `The CSS rule ${quote(`@${name}`)} is not read, so it is left out.`);
}

/** For what is read, but is not drawn where it stands. */
export function warnOfUndrawn(what: string, warnings: Warnings): void {
  warnings.add('unsupported_feature', `${what} is not drawn.`);
}
