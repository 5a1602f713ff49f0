import type { SvgQuery } from '../../../schemas/query.js';
import { FontBook } from '../../text/font-book.js';
import type { Reader } from '../reader.js';
import { sideFilesOf } from '../side-files.js';
import { svgPicture } from './picture.js';

export const readSvg: Reader = ({ body, query, folder }, context) =>
  svgPicture(body, query as SvgQuery, new FontBook(context), sideFilesOf(folder, context));
