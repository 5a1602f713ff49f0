// One warning for each kind of thing that is not drawn.
import type { Context } from '../../base/context.js';
import { quote } from '../../base/errors.js';
import type { XmlElement } from './xml/element.js';

const ANIMATIONS = new Set(['animate', 'animateColor', 'animateMotion', 'animateTransform', 'set']);

export function warnOfReference({ warnings }: Context): void {
  warnings.add(
    'external_reference',
    'The SVG refers to files or URLs, which are never opened. Embed them as data: URIs.',
  );
}

export function warnOfAnimation({ warnings }: Context): void {
  warnings.add('unsupported_feature', 'The SVG has animation, which is not run. It is drawn as it is without it.');
}

export function warnOfFeature({ warnings }: Context, what: string): void {
  warnings.add('unsupported_feature', `The SVG has ${what}, which is not drawn.`);
}

export function warnOfMissingId({ warnings }: Context, id: string): void {
  warnings.add('missing_reference', `The SVG refers to ${quote(`#${id}`)}, and no element has that id.`);
}

/** What browsers do not draw either, or not all of them. */
function unreadPartOf({ name, attributes: { method, edgeMode, kernelUnitLength } }: XmlElement): string | undefined {
  if (name === 'font') return 'an SVG font';
  if (name === 'textPath' && method === 'stretch') return 'method="stretch" on a textPath';
  if (name === 'feGaussianBlur' && edgeMode && edgeMode !== 'none') return 'edgeMode on a blur';
  return kernelUnitLength && 'kernelUnitLength on a filter primitive';
}

export function warnOfUnread(element: XmlElement, { warnings }: Context): void {
  const part = element.space === 'svg' && unreadPartOf(element);
  if (part) warnings.add('unsupported_feature', `The SVG has ${part}, which is not read. It is drawn without it.`);
}

export function warnOfActiveContent({ name, attributes }: XmlElement, context: Context): void {
  if (name === 'script' || attributes.onload)
    context.warnings.add('unsupported_feature', 'The SVG has scripts, which are never run.');
  else if (ANIMATIONS.has(name)) warnOfAnimation(context);
}
