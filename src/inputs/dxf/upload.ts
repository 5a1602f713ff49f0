// The drawing of a request, and the files that it may name.
import { cached } from '../../base/cached.js';
import type { Context } from '../../base/context.js';
import { withoutEndMarks } from '../../base/encoding.js';
import { malformed, quote, unsupportedFormat } from '../../base/errors.js';
import { isDxf } from '../dxf-file/signature.js';
import { FileIndex } from '../model/upload/file-index.js';
import { listParts, multipartBoundary } from '../model/upload/multipart.js';
import { otherFormatOf } from '../model/upload/other-formats.js';
import { extensionOf, folderDepth, type UploadedFile } from '../model/upload/uploaded-file.js';
import { isZip, listZip } from '../model/upload/zip.js';
import { SideFiles } from '../side-files.js';
import type { Submission } from '../submission.js';

function checked(bytes: Uint8Array, subject: string): Uint8Array {
  if (!bytes.length) throw malformed(`${subject} is empty.`);
  if (isDxf(bytes)) return bytes;
  const other = otherFormatOf(bytes);
  throw unsupportedFormat(
    `${subject} is ${other ?? 'not a DXF file'}. Text and binary DXF are read, alone or in a zip or a form.`,
  );
}

export async function openUpload(
  { body, contentType, folder }: Submission,
  context: Context,
): Promise<{ bytes: Uint8Array; files: SideFiles | undefined }> {
  const boundary = multipartBoundary(body, contentType);
  if (!boundary && !isZip(body))
    return { bytes: checked(body, 'The body'), files: folder && new SideFiles(folder, context) };
  const sent = boundary ? await listParts(body, boundary, context.budget) : listZip(body, context.budget);
  const rankOf = ({ name, isField }: UploadedFile): number =>
    ['dwg', 'dxf'].indexOf(extensionOf(name)) + (isField ? -1 : 0);
  const [main, ...others] = sent.toSorted(
    (a, b) => rankOf(b) - rankOf(a) || folderDepth(a.name) - folderDepth(b.name) || b.size - a.size,
  );
  if (!main) throw malformed('The upload holds no files.');
  for (const { name, isField } of others) {
    if (isField)
      context.warnings.add('unused_option', `The form field ${quote(name)} has no effect. Options go in the query.`);
    else if (extensionOf(name) === 'dxf')
      context.warnings.add(
        'several_models',
        `The upload holds several drawings, of which ${quote(main.name)} is drawn.`,
      );
  }
  const [index, unpacked] = [new FileIndex(sent), new Map<UploadedFile, Uint8Array>()];
  const read = (path: string): Uint8Array | undefined => {
    const file = index.find(path, main.name);
    return file && cached(unpacked, file, () => file.bytes());
  };
  return { bytes: checked(withoutEndMarks(main.bytes()), quote(main.name)), files: new SideFiles({ read }, context) };
}
