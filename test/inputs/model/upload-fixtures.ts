import { crc32, deflateRawSync } from 'node:zlib';
import { expect } from 'vitest';
import { createContext } from '../../../src/base/context.js';
import { RequestError } from '../../../src/base/errors.js';
import { sharp } from '../../../src/images/sharp.js';
import { readModel } from '../../../src/inputs/model/read-model.js';

export const TRIANGLE_STL =
  'solid t\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid t\n';

export async function read(bytes, { limits = {}, ...options } = {}) {
  const context = createContext(limits);
  const model = await readModel(Buffer.from(bytes), context, options);
  const warnings = context.warnings.list();
  return { ...model, warnings, codes: warnings.map(({ code }) => code) };
}

export async function refusal(bytes, options = {}) {
  const error = await read(bytes, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RequestError);
  return error.toProblem();
}

/** One row of RGBA pixels. */
export function png(...pixels) {
  return sharp(Buffer.from(pixels.flat()), { raw: { width: pixels.length, height: 1, channels: 4 } })
    .png()
    .toBuffer();
}

/** Little-endian numbers, each given as [bytes, value]. */
function fields(...pairs) {
  return Buffer.concat(
    pairs.map(([size, value]) => {
      const bytes = Buffer.alloc(8);
      bytes.writeBigUInt64LE(BigInt(value));
      return bytes.subarray(0, size);
    }),
  );
}

/** `files` maps names to content, or lists such pairs. `claims` overrides what every header says. */
export function zip(files, { stored = false, zip64 = false, streamed = false, comment = '', claims = {} } = {}) {
  const [body, directory] = [[], []];
  const entries = Array.isArray(files) ? files : Object.entries(files);
  const narrow = (value) => [4, zip64 ? 0xffffffff : value];
  let offset = 0;
  for (const [path, content] of entries) {
    const [name, plain] = [Buffer.from(path), Buffer.from(content)];
    const packed = stored ? plain : deflateRawSync(plain);
    const { size = plain.length, method = stored ? 0 : 8, flags = streamed ? 8 : 0, checksum = crc32(plain) } = claims;
    const start = fields([2, 45], [2, flags], [2, method], [4, 0]);
    const sizes = fields([4, checksum], narrow(packed.length), narrow(size));
    const extra = zip64 ? fields([2, 1], [2, 24], [8, size], [8, packed.length], [8, offset]) : Buffer.alloc(0);
    const local = [Buffer.from('PK\x03\x04'), start, streamed ? Buffer.alloc(12) : sizes];
    local.push(fields([2, name.length], [2, 0]), name, packed, ...(streamed ? [Buffer.from('PK\x07\x08'), sizes] : []));
    directory.push(Buffer.from('PK\x01\x02\x2d\0'), start, sizes);
    directory.push(fields([2, name.length], [2, extra.length], [6, 0], [4, 0], narrow(offset)), name, extra);
    body.push(Buffer.concat(local));
    offset += body.at(-1).length;
  }
  const [size, count] = [Buffer.concat(directory).length, entries.length];
  const wideEnd = [
    fields([4, 0x06064b50], [8, 44], [2, 45], [2, 45], [8, 0], [8, count], [8, count], [8, size], [8, offset]),
    fields([4, 0x07064b50], [4, 0], [8, offset + size], [4, 1]),
  ];
  const end = fields([4, 0x06054b50], [4, 0], [2, count], [2, count], narrow(size), narrow(offset));
  const tail = [...(zip64 ? wideEnd : []), end, fields([2, comment.length]), Buffer.from(comment)];
  return Buffer.concat([...body, ...directory, ...tail]);
}

/** Each part is [field name, file name or undefined, content]. */
export function multipart(parts, boundary = '----form7') {
  const pieces = parts.flatMap(([field, file, content]) => [
    `--${boundary}\r\nContent-Disposition: form-data; name="${field}"${file ? `; filename="${file}"` : ''}\r\n\r\n`,
    content,
    '\r\n',
  ]);
  return Buffer.concat([...pieces, `--${boundary}--\r\n`].map((piece) => Buffer.from(piece)));
}
