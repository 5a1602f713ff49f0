import { toUtf8 } from '../../../base/encoding.js';
import { RequestError } from '../../../base/errors.js';
import { Warnings } from '../../../base/warnings.js';
import { Scanner, textHead } from '../common/scanner.js';
import type { Model, ReadContext } from '../model.js';
import { buildInstances } from '../polygons/build-instances.js';
import { readBinaryOff } from './binary-off.js';
import { OffBuilder, SUBJECT, type VertexLayout } from './off-builder.js';
import { readTextOff } from './text-off.js';

const COMMENT = /#[^\r\n]*/g;
/** The first count may follow with no space, as it does throughout the ModelNet data set. */
const KEYWORD = /^(ST)?([CN4]{0,4})OFF(?=\d|$)/i;
const KEYWORD_AND_COUNTS = /^\s*(ST)?[CN4]{0,4}OFF(\s+BINARY\s|\s*\d+\s+\d|\s*\d*\s*$)/i;
const COUNTS_ALONE = /^\s*\d+[ \t]+\d+[ \t]+\d+[ \t]*[\r\n]/;
const MOST_DIMENSIONS = 16;
const [CR, LF] = Buffer.from('\r\n');

export function isOff(bytes: Uint8Array): boolean {
  const head = textHead(bytes, 16 * 1024).replace(COMMENT, '');
  return KEYWORD_AND_COUNTS.test(head.trimStart().slice(0, 256)) || (COUNTS_ALONE.test(head) && hasFaceInPlace(bytes));
}

/** The keyword is optional. Without it, a file is told from a table of numbers by a face where its counts put one. */
function hasFaceInPlace(bytes: Uint8Array): boolean {
  const scanner = new Scanner(toUtf8(bytes), SUBJECT, new Warnings());
  try {
    scanner.seekWord();
    const vertexCount = scanner.count();
    for (let line = 0; line <= vertexCount; line++) {
      scanner.skipLine();
      if (!scanner.seekWord()) return false;
    }
    const size = scanner.count();
    for (let corner = 0; corner < size; corner++) if (scanner.count() >= vertexCount) return false;
    return size >= 3;
  } catch (error) {
    if (error instanceof RequestError) return false;
    throw error;
  }
}

export async function readOff(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const file = toUtf8(bytes);
  const scanner = new Scanner(file, SUBJECT, context.warnings);
  const builder = new OffBuilder(readLayout(scanner), context);
  if (builder.layout.dimensions > 3) {
    context.warnings.add(
      'unsupported_feature',
      `${SUBJECT} has more than three dimensions. The first three are drawn.`,
    );
  }
  // The numbers of a line take about as much room as its text.
  context.budget.reserve(file.length, 'the contents of an OFF file');
  if (scanner.hasWord() && scanner.accept('binary')) {
    scanner.skipLine();
    readBinaryOff(
      file,
      scanner.at + (scanner.peek() === CR && scanner.peek(1) === LF ? 2 : 1),
      builder,
      context.warnings,
    );
  } else readTextOff(scanner, builder, context.warnings);
  return { format: 'off', instances: buildInstances(builder.finish(), SUBJECT, context), materials: [] };
}

function readLayout(scanner: Scanner): VertexLayout {
  scanner.seekWord();
  const start = scanner.at;
  const [keyword = '', uv, written = ''] = KEYWORD.exec(scanner.word().split('#')[0]) ?? [];
  scanner.at = start + keyword.length;
  // Case matters only in an otherwise capital keyword, where a small n announces the number of dimensions.
  const hasDimensions = keyword.endsWith('nOFF');
  const letters = (hasDimensions ? written.slice(0, -1) : written).toUpperCase();
  const dimensions = hasDimensions && scanner.seekWord() ? scanner.count() : 3;
  if (dimensions < 1 || dimensions > MOST_DIMENSIONS) throw scanner.damaged(`${dimensions} dimensions cannot be drawn`);
  return {
    dimensions,
    hasWeight: letters.includes('4'),
    hasNormal: letters.includes('N'),
    hasColor: letters.includes('C'),
    hasUv: uv !== undefined,
  };
}
