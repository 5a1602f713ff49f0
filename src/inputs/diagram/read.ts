import type { DiagramQuery } from '../../../schemas/query.js';
import { FontBook } from '../../text/font-book.js';
import { parseJson } from '../../validation/json.js';
import { drawingPicture } from '../drawing/picture.js';
import type { Reader } from '../reader.js';
import { SideFiles } from '../side-files.js';
import { composeDiagram } from './compose.js';
import { planDot } from './dot/plan-dot.js';
import { formOf } from './form.js';
import { planGraph } from './typed/plan-graph.js';

export const readDiagram: Reader = async ({ body, query, folder, language }, context) => {
  const options = query as DiagramQuery;
  const fonts = new FontBook(context);
  const form = language ?? formOf(body);
  if (form === 'Mermaid') return (await import('./mermaid/picture.js')).mermaidPicture(body, options, fonts);
  const plan = await (form === 'JSON'
    ? planGraph(parseJson(body, context), fonts, options)
    : planDot(body, fonts, options.theme, folder && new SideFiles(folder, context)));
  return drawingPicture(await composeDiagram(plan, options, context), options.scale ?? 1, fonts);
};
