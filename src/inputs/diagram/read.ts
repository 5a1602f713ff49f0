import type { DiagramQuery } from '../../../schemas/query.js';
import { clockOf, localeTagOf } from '../../base/clock.js';
import type { Context } from '../../base/context.js';
import type { Picture } from '../../render/picture.js';
import { FontBook } from '../../text/font-book.js';
import { parseJson } from '../../validation/json.js';
import { drawingPicture } from '../drawing/picture.js';
import type { Reader } from '../reader.js';
import { sideFilesOf } from '../side-files.js';
import type { Submission } from '../submission.js';
import { PALETTES } from '../theme/palette.js';
import { withReadableText } from '../theme/readable-text.js';
import { composeDiagram } from './compose.js';
import { planDot } from './dot/plan-dot.js';
import { formOf } from './form.js';
import { isUpload } from './plantuml/files.js';
import { planGraph } from './typed/plan-graph.js';

async function pictureOf(submission: Submission, context: Context): Promise<Picture> {
  const { body, query, folder, language, isSent } = submission;
  const options = query as DiagramQuery;
  // A mistake in these is refused whether or not this diagram shows a date.
  clockOf(options);
  if (options.locale) localeTagOf(options.locale);
  const fonts = new FontBook(context);
  const form = language ?? (isUpload(submission) ? 'PlantUML' : formOf(body));
  if (form === 'PlantUML') return (await import('./plantuml/picture.js')).plantUmlPicture(submission, fonts);
  if (form === 'Mermaid') return (await import('./mermaid/picture.js')).mermaidPicture(submission, fonts);
  const plan = await (form === 'JSON'
    ? planGraph(parseJson(body, context), fonts, options)
    : planDot(body, fonts, options.theme, sideFilesOf(isSent ? undefined : folder, context)));
  return drawingPicture(await composeDiagram(plan, options, context), options.scale ?? 1, fonts);
}

export const readDiagram: Reader = async (submission, context) => {
  const { theme } = submission.query as DiagramQuery;
  return withReadableText(await pictureOf(submission, context), theme && PALETTES[theme], context);
};
