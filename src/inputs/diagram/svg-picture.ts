import type { DiagramQuery } from '../../../schemas/query.js';
import { boxAt } from '../../geometry/2d/box.js';
import type { Picture } from '../../render/picture.js';
import type { FontBook } from '../../text/font-book.js';
import { svgPicture } from '../svg/picture.js';
import { fitPage } from './fit-page.js';
import type { Page } from './plan.js';

/** A diagram that a library has written as SVG. */
export interface LaidOut {
  svg: string;
  width: number;
  height: number;
  background: string;
  description?: Picture['description'];
}

const PAGE: Page = { pixelsPerPoint: 1, pad: [0, 0], margin: [0, 0], isLandscape: false };

export async function fittedPicture(drawn: LaidOut, query: DiagramQuery, fonts: FontBook): Promise<Picture> {
  const { width, height } = fitPage(boxAt(0, 0, drawn.width, drawn.height), PAGE, query, fonts.context);
  const { scale, background = drawn.background } = query;
  return {
    ...(await svgPicture(drawn.svg, { width, height, scale, background }, fonts)),
    description: drawn.description,
  };
}

/** What Mermaid and PlantUML are told of the query. The size and the format apply to what they have laid out. */
export const layoutOptionsOf = ({ theme, background, timeZone, locale, now }: DiagramQuery): DiagramQuery => ({
  theme,
  background: theme && background,
  timeZone,
  locale,
  now,
});
