import type { DrawingFacts } from '../../../schemas/answers.js';
import { Drawing } from '../../../schemas/drawing.js';
import type { ImageQuery } from '../../../schemas/query.js';
import type { Context } from '../../base/context.js';
import { FontBook } from '../../text/font-book.js';
import { parseJson } from '../../validation/json.js';
import { validate } from '../../validation/validate.js';
import { askAhead } from '../ask-ahead.js';
import type { Reader } from '../reader.js';
import { DrawingWalks } from './display-list.js';
import { drawingPicture } from './picture.js';

function drawingIn(body: Uint8Array, context: Context): Drawing {
  const drawing = validate(Drawing, parseJson(body, context), context.budget);
  askAhead(drawing, context);
  return drawing;
}

const rounded = (value: number): number => Math.round(value * 100) / 100 + 0;

export const readDrawing: Reader = ({ body, query }, context) =>
  drawingPicture(drawingIn(body, context), (query as ImageQuery).scale ?? 1, new FontBook(context));

export const inspectDrawing: Reader = async ({ body }, context) => {
  const drawing = drawingIn(body, context);
  const walks = new DrawingWalks(drawing, await new FontBook(context).add(drawing.fonts), '/elements');
  const height = await walks.height();
  const elements = [...(await walks.measure(false)).byId].map(([id, { left, top, right, bottom }]) => [
    id,
    { x: rounded(left), y: rounded(top), width: rounded(right - left), height: rounded(bottom - top) },
  ]);
  const json: DrawingFacts = { width: drawing.width, height, elements: Object.fromEntries(elements) };
  return { json };
};
