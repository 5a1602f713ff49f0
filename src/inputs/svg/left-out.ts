// One warning for each kind of thing that is not drawn.
import type { Context } from '../../base/context.js';
import { quote } from '../../base/errors.js';
import type { Element } from '../../css/element.js';

export const subjectOf = ({ subject }: Context): string => subject ?? 'SVG';

/** A page has few, and its author wants to know which, so `url` is named there. */
export function warnOfReference(context: Context, url?: string): void {
  if (context.subject === 'page' && url) {
    const message = `The page refers to ${quote(url)}, which is never opened. Send it with the page, or embed it as a data: URI.`;
    context.warnings.add('external_reference', message);
    return;
  }
  context.warnings.add(
    'external_reference',
    `The ${subjectOf(context)} refers to files or unlisted URLs, which are never opened. Embed them as data: URIs.`,
  );
}

export function warnOfAnimation(context: Context): void {
  context.warnings.add(
    'unsupported_feature',
    `The ${subjectOf(context)} has animation, which is not run. It is drawn as it is without it.`,
  );
}

export function warnOfFeature(context: Context, what: string): void {
  context.warnings.add('unsupported_feature', `The ${subjectOf(context)} has ${what}, which is not drawn.`);
}

export function warnOfMissingId(context: Context, id: string): void {
  context.warnings.add(
    'missing_reference',
    `The ${subjectOf(context)} refers to ${quote(`#${id}`)}, and no element has that id.`,
  );
}

/** What browsers do not draw either, or not all of them. */
function unreadPartOf({ name, attributes: { method, edgeMode, kernelUnitLength } }: Element): string | undefined {
  if (name === 'font') return 'an SVG font';
  if (name === 'textPath' && method === 'stretch') return 'method="stretch" on a textPath';
  if (name === 'feGaussianBlur' && edgeMode && edgeMode !== 'none') return 'edgeMode on a blur';
  return kernelUnitLength && 'kernelUnitLength on a filter primitive';
}

export function warnOfUnread(element: Element, context: Context): void {
  const part = element.space === 'svg' && unreadPartOf(element);
  if (part)
    context.warnings.add(
      'unsupported_feature',
      `The ${subjectOf(context)} has ${part}, which is not read. It is drawn without it.`,
    );
}

export function warnOfActiveContent({ name, attributes }: Element, context: Context): void {
  if (name === 'script' || attributes.onload)
    context.warnings.add('unsupported_feature', `The ${subjectOf(context)} has scripts, which are never run.`);
  else if (name === 'animateColor') warnOfAnimation(context);
}
