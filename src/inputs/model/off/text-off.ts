import type { Warnings } from '../../../base/warnings.js';
import type { Scanner } from '../common/scanner.js';
import { fewestAccepted, warnOfShortfall } from '../common/shortfall.js';
import { missingVertex, type OffBuilder, SUBJECT } from './off-builder.js';

const MOST_VALUES = 32;

/** Reads from the counts onwards. */
export function readTextOff(scanner: Scanner, builder: OffBuilder, warnings: Warnings): void {
  const nextCount = (): number => {
    scanner.seekWord();
    return scanner.count();
  };
  const [vertexCount, faceCount] = [nextCount(), nextCount()];
  builder.checkCounts(vertexCount, faceCount);
  // The count of edges is never used, and often left out.
  if (scanner.hasWord()) scanner.number();

  const values = new Float64Array(MOST_VALUES);
  const readLine = (least: number): number => {
    let count = 0;
    while (count < least || (count < MOST_VALUES && scanner.hasWord())) values[count++] = scanner.number();
    if (scanner.hasWord()) throw scanner.unexpected('the end of the line');
    return count;
  };
  const beginRow = (row: number, total: number, noun: string): void => {
    if (!scanner.seekWord()) throw scanner.damaged(`it is truncated after ${row} of its ${total} ${noun}`);
  };

  for (let vertex = 0; vertex < vertexCount; vertex++) {
    beginRow(vertex, vertexCount, 'vertices');
    builder.addVertex(values, readLine(builder.leastValues));
  }
  for (let face = 0; face < faceCount; face++) {
    if (face >= fewestAccepted(faceCount) && !scanner.seekWord()) {
      warnOfShortfall(SUBJECT, face, faceCount, 'faces', warnings);
      return;
    }
    beginRow(face, faceCount, 'faces');
    const size = scanner.count();
    for (let corner = 0; corner < size; corner++) {
      // Only a long face is taken to run over lines: a short one that ends early would swallow the next.
      const vertex = size > 8 ? nextCount() : scanner.count();
      if (vertex >= vertexCount) throw scanner.damaged(missingVertex(vertex, vertexCount));
      builder.elements.vertices.push(vertex);
    }
    const colorSize = readLine(0);
    if (size > 0) builder.closeFace(values, colorSize);
  }
  if (scanner.seekWord()) warnings.add('trailing_data', `${SUBJECT} has more lines than its counts declare.`);
}
