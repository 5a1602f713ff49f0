import type { DiagramQuery } from '../../../schemas/query.js';
import { composeDiagram } from '../../diagram/compose.js';
import { formOf } from '../../diagram/detect.js';
import { planDot } from '../../diagram/dot/plan-dot.js';
import { planGraph } from '../../diagram/typed/plan-graph.js';
import { drawingPicture } from '../../drawing/picture.js';
import { FontBook } from '../../text/font-book.js';
import { parseJson } from '../../validation/json.js';
import type { Reader } from '../reader.js';

export const readDiagram: Reader = async ({ body, query }, context) => {
  const options = query as DiagramQuery;
  const fonts = new FontBook(context);
  const plan = await (formOf(body) === 'json'
    ? planGraph(parseJson(body, context.warnings), fonts, options.background)
    : planDot(body, fonts));
  return drawingPicture(await composeDiagram(plan, options, context), options.scale ?? 1, fonts);
};
