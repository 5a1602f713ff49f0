import { WALK_LIMITS } from '../../base/limits.js';
import { colorIn } from '../../css/cascade/style.js';
import { DEFAULT_SIZE, type Size } from '../../css/values/scope.js';
import { IDENTITY, scaling } from '../../geometry/2d/affine.js';
import { backgroundOf, type Picture, scaledSide } from '../../render/picture.js';
import type { FontBook } from '../../text/font-book.js';
import { sideFilesOf } from '../side-files.js';
import type { SvgDocument } from './document.js';
import { subjectOf, warnOfFeature } from './left-out.js';
import { parseLength } from './lengths.js';
import { openSvg } from './open.js';
import { statedSizeOf } from './sizing.js';

import { viewBoxOf } from './units.js';
import { Walker } from './walker.js';

export interface SvgOptions {
  /** One side alone keeps the proportions. With both, the file is fitted into them. */
  width?: number;
  height?: number;
  scale?: number;
  /** A CSS colour, in place of the root's own `background`. */
  background?: string;
}

/** A side that the file does not give reaches as far as its content. */
export function ownSizeOf(document: SvgDocument): Size {
  const stated = statedSizeOf(document);
  if (stated) return stated;
  const { root, cascade, fonts } = document;
  const walker = new Walker(document, 1);
  fonts.context.budget.refunding(WALK_LIMITS, () => walker.rootItems(DEFAULT_SIZE, IDENTITY, 'measure'));
  const { right, bottom } = walker.geometry.boxFrom(0, IDENTITY, true);
  const sideOf = (side: keyof Size, reach: number): number => {
    const given = parseLength(root.attributes[side], cascade.initial);
    return typeof given === 'number' && given >= 0 ? given : reach > 0 ? reach : DEFAULT_SIZE[side];
  };
  return { width: sideOf('width', right), height: sideOf('height', bottom) };
}

function ownBackgroundOf({ cascade, root, fonts }: SvgDocument): Picture['background'] {
  const style = cascade.styleInPlace(root);
  if (style.backgroundImage[0] !== 'none') warnOfFeature(fonts.context, 'a background image on its root');
  return colorIn(style.backgroundColor, style);
}

function askedSizeOf(own: Size, { width, height }: SvgOptions): Size {
  const ratio = own.width > 0 && own.height > 0 ? own.width / own.height : 1;
  return {
    width: width ?? (height ? height * ratio : own.width),
    height: height ?? (width ? width / ratio : own.height),
  };
}

export async function svgPicture(
  source: string | Uint8Array,
  options: SvgOptions,
  fonts: FontBook,
  files = sideFilesOf(undefined, fonts.context),
): Promise<Picture> {
  const { budget, warnings } = fonts.context;
  const { scale = 1, background } = options;
  const document = await openSvg(source, fonts, { files, viewportFor: (own) => askedSizeOf(own, options) });
  const own = ownSizeOf(document);
  const isSized = own.width > 0 && own.height > 0;
  if (!isSized)
    warnings.add('invalid_value', `The ${subjectOf(fonts.context)} has a width or height of 0, so nothing is drawn.`);
  const { width, height } = askedSizeOf(own, options);
  const { attributes } = document.root;
  // A file with no view box is scaled too.
  const viewBox = viewBoxOf(attributes) ? attributes.viewBox : `0 0 ${own.width} ${own.height}`;
  return {
    width: scaledSide(width, scale),
    height: scaledSide(height, scale),
    background: background === undefined ? ownBackgroundOf(document) : backgroundOf(background),
    async *displayList() {
      const refund = budget.loan(WALK_LIMITS);
      if (isSized)
        yield* new Walker(document, scale).displayList({ width, height }, scaling(scale), { ...attributes, viewBox });
      refund();
    },
  };
}
