import type { Element } from '../../css/element.js';

const EXTENSIONS = ['http://www.w3.org/1999/xhtml'];
/** Those of SVG 1.1's features that a still picture cannot have. */
const LACKING = /Animation|Script|Events|Cursor|dynamic|animation|DOM|#(Basic)?Font$/;

/** Whether its conditions hold. The reader's language is English. */
export function meetsConditions({ attributes }: Element): boolean {
  const { requiredExtensions, requiredFeatures, systemLanguage } = attributes;
  const words = (text: string): string[] => text.trim().split(/[\s,]+/);
  return (
    (requiredExtensions === undefined || words(requiredExtensions).every((uri) => EXTENSIONS.includes(uri))) &&
    (requiredFeatures === undefined ||
      words(requiredFeatures).every((uri) => uri.includes('www.w3.org/TR/SVG11/feature#') && !LACKING.test(uri))) &&
    (systemLanguage === undefined || words(systemLanguage).some((tag) => /^en(-|$)/i.test(tag)))
  );
}
