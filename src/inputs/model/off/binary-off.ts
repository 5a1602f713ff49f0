/**
 * Geomview defines binary OFF as big-endian, with a count of colour values after every face.
 * Mesh libraries write their machine's byte order, and most leave that count out, so both are found by trial.
 */

import { damagedModel } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import { ByteReader } from '../common/byte-reader.js';
import { fewestAccepted, warnOfShortfall } from '../common/shortfall.js';
import { missingVertex, type OffBuilder, SUBJECT } from './off-builder.js';

/** Room for a final line break. */
const MOST_TRAILING_BYTES = 3;

/** Reads from the counts, at `start`, onwards. */
export function readBinaryOff(bytes: Uint8Array, start: number, builder: OffBuilder, warnings: Warnings): void {
  const { hasColor, hasUv } = builder.layout;
  const vertexValues = builder.leastValues + (hasColor ? 4 : 0) + (hasUv ? 2 : 0);
  const [{ reader, vertexCount, faceCount, leastBytes }] = [false, true]
    .map((isLittleEndian) => {
      const reader = new ByteReader(bytes, start, isLittleEndian, SUBJECT);
      const [vertexCount, faceCount] = [reader.read('uint32'), reader.read('uint32'), reader.read('uint32')];
      return { reader, vertexCount, faceCount, leastBytes: (vertexCount * vertexValues + faceCount) * 4 };
    })
    .sort((a, b) => a.leastBytes - b.leastBytes);
  if (leastBytes > reader.remaining) {
    const declared = `it declares ${vertexCount} vertices and ${faceCount} faces`;
    throw damagedModel(`${SUBJECT} is truncated: ${declared}, with only ${reader.remaining} bytes left for them.`);
  }
  builder.checkCounts(vertexCount, faceCount);

  const values = new Float64Array(vertexValues + 4);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    for (let i = 0; i < vertexValues; i++) values[i] = reader.read('float32');
    builder.addVertex(values, vertexValues);
  }
  const hasColorCounts = !fitsWithoutColorCounts(reader, faceCount);
  for (let face = 0; face < faceCount; face++) {
    if (face >= fewestAccepted(faceCount) && reader.remaining === 0) {
      warnOfShortfall(SUBJECT, face, faceCount, 'faces', warnings);
      return;
    }
    const size = reader.read('uint32');
    for (let corner = 0; corner < size; corner++) {
      const vertex = reader.read('uint32');
      if (vertex >= vertexCount) throw damagedModel(`${SUBJECT}, face ${face}: ${missingVertex(vertex, vertexCount)}.`);
      builder.elements.vertices.push(vertex);
    }
    const colorSize = hasColorCounts ? reader.read('uint32') : 0;
    if (colorSize > 4) throw damagedModel(`${SUBJECT}, face ${face}: a colour cannot have ${colorSize} values.`);
    for (let i = 0; i < colorSize; i++) values[i] = reader.read('float32');
    if (size > 0) builder.closeFace(values, colorSize);
  }
  if (reader.hasMoreData()) warnings.add('trailing_data', `${SUBJECT} has more data than its counts declare.`);
}

/** A truncated file fits too, if all that it has are polygons, so that it is refused for the right reason. */
function fitsWithoutColorCounts(reader: ByteReader, faceCount: number): boolean {
  const start = reader.at;
  let face = 0;
  for (; face < faceCount && reader.remaining >= 4; face++) {
    const size = reader.read('uint32');
    // No polygon has such a size: this is a count of colour values, or one of them.
    if (size === 0 || size > 0xffff) break;
    reader.at += size * 4;
  }
  const fits = reader.remaining <= MOST_TRAILING_BYTES;
  reader.at = start;
  return fits;
}
