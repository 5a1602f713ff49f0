import { gunzipSync, inflateSync } from 'node:zlib';
import type { Context } from '../base/context.js';
import { causeOf, malformed, quote, unsupportedFormat } from '../base/errors.js';
import { overLimit } from '../base/limits.js';

const FIRST_ROOM = 2 ** 20;

/** A gzipped file is unpacked with or without the header, since bodies are told by their content. */
export function unpack(
  { body, contentEncoding = 'identity' }: { body: Uint8Array; contentEncoding?: string },
  { budget }: Context,
): Uint8Array {
  budget.check('bodyBytes', body.length);
  const encoding = contentEncoding.trim().toLowerCase();
  if (!['identity', 'gzip', 'x-gzip', 'deflate', ''].includes(encoding))
    throw unsupportedFormat(`The Content-Encoding ${quote(encoding)} is not read. Use gzip.`);
  const isZlib = encoding === 'deflate';
  if (!isZlib && !encoding.endsWith('gzip') && !(body[0] === 0x1f && body[1] === 0x8b && body[2] === 8)) return body;
  const most = budget.limits.bodyBytes;
  const stated =
    isZlib || body.length < 18 ? 0 : new DataView(body.buffer, body.byteOffset).getUint32(body.length - 4, true);
  // The stated size may be a lie, so the room that has been reserved grows until the body fits.
  for (let wanted = Math.max(stated <= most ? stated : 0, FIRST_ROOM); ; wanted *= 4) {
    const room = Math.min(wanted, most);
    budget.reserve(room * 2, 'the unpacked body');
    try {
      return (isZlib ? inflateSync : gunzipSync)(body, { maxOutputLength: room, chunkSize: 2 ** 18 });
    } catch (error) {
      if (!(error instanceof RangeError))
        throw malformed(`The ${isZlib ? 'source is not valid zlib' : 'body is not valid gzip'}: ${causeOf(error)}.`);
      if (room === most) throw overLimit(budget.limits, 'bodyBytes', Math.max(stated, most + 1));
    }
  }
}
