import type { DiagramQuery } from '../../../../schemas/query.js';
import { boxAt } from '../../../geometry/2d/box.js';
import type { Picture } from '../../../render/picture.js';
import type { FontBook } from '../../../text/font-book.js';
import { svgPicture } from '../../svg/picture.js';
import { fitPage } from '../fit-page.js';
import type { Page } from '../plan.js';
import { decodeMermaid } from './decode.js';
import { withShadowsAsShapes } from './shadows.js';
import { mermaidToSvg } from './to-svg.js';

const PAGE: Page = { pixelsPerPoint: 1, pad: [0, 0], margin: [0, 0], isLandscape: false };

export async function mermaidPicture(body: Uint8Array, query: DiagramQuery, fonts: FontBook): Promise<Picture> {
  const { context } = fonts;
  context.subject = 'diagram';
  const drawn = await mermaidToSvg(decodeMermaid(body, context), query.theme, fonts);
  const { width, height } = fitPage(boxAt(0, 0, drawn.width, drawn.height), PAGE, query, context);
  const { scale, background = drawn.background } = query;
  return svgPicture(withShadowsAsShapes(drawn.svg), { width, height, scale, background }, fonts);
}
