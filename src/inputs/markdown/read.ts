import type { HtmlQuery } from '../../../schemas/query.js';
import { parseHtml } from '../html/parse-html.js';
import { pagePicture } from '../html/picture.js';
import { openUpload, textOfUpload } from '../html/upload.js';
import type { Reader } from '../reader.js';
import { markdownToHtml } from './to-html.js';

export const readMarkdown: Reader = async (submission, context) => {
  const query = submission.query as HtmlQuery;
  const upload = await openUpload(submission, /\.(md|markdown)$/i, 'Markdown', context);
  const html = await markdownToHtml(textOfUpload(upload), query, context);
  return pagePicture(parseHtml(html, context.budget), upload, submission, context);
};
