import { Drawing } from '../../../schemas/drawing.js';
import type { ImageQuery } from '../../../schemas/query.js';
import { FontBook } from '../../text/font-book.js';
import { parseJson } from '../../validation/json.js';
import { validate } from '../../validation/validate.js';
import type { Reader } from '../reader.js';
import { drawingPicture } from './picture.js';

export const readDrawing: Reader = ({ body, query }, context) =>
  drawingPicture(
    validate(Drawing, parseJson(body, context), context.budget),
    (query as ImageQuery).scale ?? 1,
    new FontBook(context),
  );
