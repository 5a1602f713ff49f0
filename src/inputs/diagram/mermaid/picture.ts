import type { DiagramQuery } from '../../../../schemas/query.js';
import type { Picture } from '../../../render/picture.js';
import type { FontBook } from '../../../text/font-book.js';
import { fittedPicture } from '../svg-picture.js';
import { decodeMermaid } from './decode.js';
import { withShadowsAsShapes } from './shadows.js';
import { mermaidToSvg } from './to-svg.js';

export async function mermaidPicture(body: Uint8Array, query: DiagramQuery, fonts: FontBook): Promise<Picture> {
  const { context } = fonts;
  context.subject = 'diagram';
  const drawn = await mermaidToSvg(decodeMermaid(body, context), query.theme, fonts);
  return fittedPicture({ ...drawn, svg: withShadowsAsShapes(drawn.svg) }, query, fonts);
}
