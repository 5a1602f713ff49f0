import type { Box } from '../../geometry/2d/box.js';
import type { Filter } from '../../render/2d/display-list.js';
import type { Gradient } from './marks.js';

/** What a format can say. */
export interface Abilities {
  hasFilter(filter: Filter): boolean;
  /** Whether it can say this gradient over this box. */
  hasGradient(gradient: Gradient, box: Box): boolean;
  hasPlusLighter: boolean;
  /** Whether it can state a JPEG's profile and inks, apart from the file. */
  hasAnyJpeg: boolean;
  /** Whether an image may be one colour and a file of its alpha, as a shadow is. */
  hasTintedImages?: boolean;
  /** A link may lead to an id within the document. */
  hasInnerLinks?: boolean;
  /** Whether a mask weighs red, green and blue as ours does. */
  hasColoredMasks: boolean;
}
