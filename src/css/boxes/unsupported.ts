// What has a row in the table, since SVG or another value uses it, and is not drawn on a box.
import { quote } from '../../base/errors.js';
import type { Warnings } from '../../base/warnings.js';
import { warnOfUndrawn } from '../cascade/left-out.js';
import type { Style } from '../cascade/style.js';
import type { Element } from '../element.js';

export function warnOfUndrawnStyle(style: Style, { name, space }: Element, warnings: Warnings): void {
  if (style.writingMode && space === 'html') warnOfUndrawn('A vertical writing-mode', warnings);
  if (style.alignItems === 'last baseline' || style.alignSelf === 'last baseline')
    warnings.add('unsupported_feature', 'last baseline aligns the ends of the boxes, and not their last lines.');
  if (style.hyphens === 'auto' && style.lang)
    warnings.add('unsupported_feature', 'hyphens: auto has no dictionary, so words break only at soft hyphens.');
  if (/^(math|ruby|marquee|frameset)$/.test(name))
    warnings.add(
      'unsupported_feature',
      `The element ${quote(name)} has no layout of its own, so it is drawn as plain text.`,
    );
}
