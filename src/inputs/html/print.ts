// A page as it prints.
import type { HtmlQuery } from '../../../schemas/query.js';
import { invalid } from '../../base/errors.js';
import { WALK_LIMITS } from '../../base/limits.js';
import type { Cascade } from '../../css/cascade/cascade.js';
import { areaOf, PageStyles, plainPageOf } from '../../css/pages/page-styles.js';
import { type Page, paginate } from '../../css/pages/paginate.js';
import { deviceFromContent, pageItems } from '../../css/pages/paint.js';
import type { Size } from '../../css/values/scope.js';
import { type Picture, scaledSide } from '../../render/picture.js';
import { groundOf, type OpenPage } from './screen.js';

/** What media queries see. */
export const plainAreaOf = (query: HtmlQuery): Size => areaOf(plainPageOf(query));

/** What `vw` and `vh` measure. */
export const firstAreaOf = (cascade: Cascade, query: HtmlQuery): Size =>
  areaOf(new PageStyles(cascade, cascade.initial, query).of('', 0, false));

export async function printedPicture({ document, meanings, painting }: OpenPage, query: HtmlQuery): Promise<Picture> {
  const { scale = 1, page: wanted } = query;
  const { budget } = painting.context;
  if (query.selector) throw invalid('/selector', 'Cannot be used with page.');
  const pages = paginate(document, query);
  if (wanted && wanted > pages.length)
    throw invalid('/page', `Must be at most ${pages.length}, which is the number of pages.`);
  await document.figures.open();
  const pictureOf = (page: Page, isDrawnOnce = false): Picture => ({
    width: scaledSide(page.style.width, scale),
    height: scaledSide(page.style.height, scale),
    paper: { width: page.style.width, height: page.style.height },
    background: groundOf(document, query),
    async *displayList() {
      const refund = budget.loan(WALK_LIMITS);
      yield pageItems(page, pages.length, document, painting, scale, groundOf(document, query));
      if (isDrawnOnce) page.content.children = [];
      refund();
    },
  });
  const shown = wanted ? [pages[wanted - 1]] : pages;
  const facts = meanings.factsOf(
    shown.map((page) => [page.content, deviceFromContent(page, scale)]),
    pages.length,
  );
  return { ...pictureOf(shown[0]), document: { ...facts, pages: shown.map((page) => pictureOf(page, true)) } };
}
