import { asBuffer, toUtf8 } from '../../../base/encoding.js';
import { causeOf, malformed } from '../../../base/errors.js';
import type { Budget } from '../../../base/limits.js';
import { heldFile, isJunk, type UploadedFile } from './uploaded-file.js';

const HEAD_BYTES = 4096;
const OPENING = /^\s*--([!#-[\]-~][ !#-[\]-~]{0,199}?)[ \t]*\r?\ncontent-[a-z-]+:/i;
const DECLARED = /^\s*multipart\/.*?;\s*boundary=(?:"([^"]+)"|([^\s;"]+))/i;

/** The boundary of a multipart body, or undefined for any other. A header is believed only if the body agrees. */
export function multipartBoundary(bytes: Uint8Array, contentType = ''): string | undefined {
  const head = asBuffer(bytes).toString('latin1', 0, HEAD_BYTES);
  const [, quoted, bare] = DECLARED.exec(contentType) ?? [];
  const declared = quoted ?? bare;
  return OPENING.exec(head)?.[1] ?? (declared && head.includes(`--${declared}`) ? declared : undefined);
}

/** The option `outputs`, which the job reads. A field may have that name and hold a file that is no list. */
export const isOutputsPart = (part: UploadedFile): boolean =>
  part.aliases()[0] === 'outputs' &&
  Boolean(part.isField || /^\s*\[/.test(asBuffer(toUtf8(part.bytes().subarray(0, HEAD_BYTES))).toString()));

/** The source and its side files. */
export async function listParts(bytes: Uint8Array, boundary: string, budget: Budget): Promise<UploadedFile[]> {
  return (await listAllParts(bytes, boundary, budget)).filter((part) => !isOutputsPart(part));
}

/** Every part is a file, known by its file name and by its field name. */
export async function listAllParts(bytes: Uint8Array, boundary: string, budget: Budget): Promise<UploadedFile[]> {
  const { Busboy } = await import('@fastify/busboy');
  const parts: { fieldName: string; fileName: string; pieces: Buffer[] }[] = [];
  try {
    await new Promise<void>((resolve, reject) => {
      const parser = new Busboy({
        headers: { 'content-type': `multipart/form-data; boundary="${boundary}"` },
        isPartAFile: () => true,
        preservePath: true,
        limits: { parts: budget.limits.elements + 1 },
      });
      parser.on('file', (fieldName, stream, fileName) => {
        const pieces: Buffer[] = [];
        parts.push({ fieldName, fileName, pieces });
        stream.on('data', (piece: Buffer) => pieces.push(piece)).on('error', reject);
      });
      parser.on('error', reject).on('finish', resolve).end(asBuffer(bytes));
    });
  } catch (error) {
    throw malformed(`The multipart body cannot be parsed: ${causeOf(error)}.`);
  }
  budget.spend('elements', parts.length);
  return parts
    .map(({ fieldName, fileName, pieces }): UploadedFile => {
      const content = pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
      return {
        ...heldFile((fileName || fieldName || 'part').replaceAll('\\', '/'), content),
        isField: !fileName,
        aliases: () => (fieldName ? [fieldName] : []),
      };
    })
    .filter((file) => !isJunk(file.name));
}
