import type { DiagramQuery } from '../../../../schemas/query.js';
import type { Picture } from '../../../render/picture.js';
import type { FontBook } from '../../../text/font-book.js';
import type { Folder } from '../../folder.js';
import { fittedPicture } from '../svg-picture.js';
import { decodeMermaid } from './decode.js';
import { withShadowsAsShapes } from './shadows.js';
import { mermaidToSvg } from './to-svg.js';

export async function mermaidPicture(
  body: Uint8Array,
  query: DiagramQuery,
  fonts: FontBook,
  folder?: Folder,
): Promise<Picture> {
  const { context } = fonts;
  context.subject = 'diagram';
  const drawn = await mermaidToSvg(decodeMermaid(body, context), query, fonts, folder);
  return fittedPicture({ ...drawn, svg: withShadowsAsShapes(drawn.svg) }, query, fonts);
}
