import type { DiagramQuery } from '../../../../schemas/query.js';
import type { Picture } from '../../../render/picture.js';
import type { FontBook } from '../../../text/font-book.js';
import { readOnce } from '../../last-reading.js';
import type { Submission } from '../../submission.js';
import { fittedPicture, layoutOptionsOf } from '../svg-picture.js';
import { decodeMermaid } from './decode.js';
import { withShadowsAsShapes } from './shadows.js';
import { mermaidToSvg } from './to-svg.js';

export async function mermaidPicture(submission: Submission, fonts: FontBook): Promise<Picture> {
  const { body, folder } = submission;
  const query = submission.query as DiagramQuery;
  const { context } = fonts;
  context.subject = 'diagram';
  const drawn = await readOnce(submission, query, context, (ask) =>
    mermaidToSvg(decodeMermaid(body, context), ask(layoutOptionsOf), fonts, folder),
  );
  return fittedPicture({ ...drawn, svg: withShadowsAsShapes(drawn.svg) }, query, fonts);
}
