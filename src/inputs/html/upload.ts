// The document of a request and the files that it may name: those sent with it, and then those of the folder.
import { isUtf8 } from 'node:buffer';
import { cached } from '../../base/cached.js';
import type { Context } from '../../base/context.js';
import { asBuffer, fromWindows1252, toUtf8 } from '../../base/encoding.js';
import { malformed, quote, unsupportedFormat } from '../../base/errors.js';
import { FileIndex } from '../model/upload/file-index.js';
import { listParts, multipartBoundary } from '../model/upload/multipart.js';
import { folderDepth, type UploadedFile } from '../model/upload/uploaded-file.js';
import { isZip, listZip } from '../model/upload/zip.js';
import { SideFiles, sideFilesOf } from '../side-files.js';
import type { Submission } from '../submission.js';
import { startsAsHtml } from './detect.js';

export interface Upload {
  bytes: Uint8Array;
  /** Its path among the files. */
  base: string;
  /** Undefined if it is one of several files. */
  contentType: string | undefined;
  files: SideFiles | undefined;
}

const SNIFFED_BYTES = 1024;
const headOf = (bytes: Uint8Array): string => asBuffer(toUtf8(bytes.subarray(0, SNIFFED_BYTES))).toString('latin1');

/** `index` before any other name, and the shallowest first. A field of a form has no extension to go by. */
function mainFileOf(files: UploadedFile[], extension: RegExp): UploadedFile | undefined {
  const rankOf = ({ name }: UploadedFile): number =>
    folderDepth(name) * 2 + Number(!/(^|\/)(index|readme)\.\w+$/i.test(name));
  const [named] = files.filter(({ name }) => extension.test(name)).sort((a, b) => rankOf(a) - rankOf(b));
  return (
    named ??
    files.find(
      (file) => !file.name.includes('.') && (extension.test(`.${file.name}`) || startsAsHtml(headOf(file.bytes()))),
    )
  );
}

export async function openUpload(
  { body, contentType, folder }: Submission,
  extension: RegExp,
  language: string,
  context: Context,
): Promise<Upload> {
  const boundary = multipartBoundary(body, contentType);
  const sent = boundary
    ? await listParts(body, boundary, context.budget)
    : isZip(body)
      ? listZip(body, context.budget)
      : undefined;
  if (!sent) return { bytes: body, base: '', contentType, files: sideFilesOf(folder, context) };
  const main = mainFileOf(sent, extension);
  if (!main)
    throw unsupportedFormat(
      `The upload has no file of ${language}. It has ${
        sent
          .slice(0, 5)
          .map(({ name }) => quote(name))
          .join(', ') || 'no files'
      }.`,
    );
  for (const { name, isField } of sent)
    if (isField && name !== main.name && !name.includes('.'))
      context.warnings.add('unused_option', `The form's field ${quote(name)} is not read. Options go in the query.`);
  const [index, unpacked] = [new FileIndex(sent), new Map<UploadedFile, Uint8Array>()];
  const read = (path: string): Uint8Array | undefined => {
    const file = index.find(path);
    return file ? cached(unpacked, file, () => file.bytes()) : folder?.read(path);
  };
  return { bytes: main.bytes(), base: main.name, contentType: undefined, files: new SideFiles({ read }, context) };
}

/** Files are often saved again in UTF-8 with their old label, so that is believed only of other bytes. */
export function textOfUpload({ bytes: given, contentType = '' }: Upload): string {
  const bytes = asBuffer(toUtf8(given));
  if (!bytes.length) throw malformed('The body is empty.');
  if (bytes.subarray(0, SNIFFED_BYTES).includes(0))
    throw unsupportedFormat('The body is not text. Send a document, alone or with its files as a zip or a form.');
  if (isUtf8(bytes)) return bytes.toString();
  const label = /(?:charset|encoding)\s*=\s*["']?([\w-]+)/i.exec(`${contentType} ${headOf(bytes)}`)?.[1];
  try {
    const decoder = new TextDecoder(label ?? 'windows-1252');
    if (!/^(utf-16|windows-1252)/.test(decoder.encoding)) return decoder.decode(bytes);
  } catch {
    // An unknown label gets the same guess as none.
  }
  return fromWindows1252(bytes);
}
