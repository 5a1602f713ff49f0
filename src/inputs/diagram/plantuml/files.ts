// The files that a diagram may include: those that were uploaded with it, or those of its folder.
import { posix } from 'node:path';
import type { Context } from '../../../base/context.js';
import { malformed } from '../../../base/errors.js';
import type { Folder } from '../../folder.js';
import { FileIndex } from '../../model/upload/file-index.js';
import { listParts, multipartBoundary } from '../../model/upload/multipart.js';
import { folderDepth, type UploadedFile } from '../../model/upload/uploaded-file.js';
import { isZip, listZip } from '../../model/upload/zip.js';
import type { Submission } from '../../submission.js';
import { startOf } from '../detect.js';
import { START } from './blocks.js';

export interface SourceFile {
  /** Empty for a body that has no name. */
  path: string;
  bytes: Uint8Array;
}

export interface Sources {
  main: SourceFile;
  /** Follows `path`, whose case does not matter, from the file at `from`. */
  find(path: string, from: string): SourceFile | undefined;
}

const SOURCE_NAME = /(\.(puml|plantuml|pu|wsd|uml|txt)|^[^.]*)$/i;

function findInFolder(folder: Folder, path: string, from: string): SourceFile | undefined {
  const wanted = posix.join(path[0] === '/' ? '/' : posix.dirname(from), path);
  let found = wanted[0] === '/' ? '/' : '';
  for (const part of wanted.split('/')) {
    const { files, folders } = folder.list(found);
    const names = [...files, ...folders].filter((name) => name.toLowerCase() === part.toLowerCase());
    found = posix.join(found, names.includes(part) ? part : (names[0] ?? part));
  }
  const bytes = folder.read(found);
  return bytes && { path: found, bytes };
}

/** The diagram is the first of the highest files that no other includes. */
function sourcesOfUpload(files: UploadedFile[]): Sources {
  const diagrams = files
    .filter(({ name }) => SOURCE_NAME.test(name))
    .map((file) => ({ path: file.name, bytes: file.bytes() }))
    .filter(({ bytes }) => START.test(startOf(bytes)))
    .sort((a, b) => folderDepth(a.path) - folderDepth(b.path));
  const included = new Set(
    diagrams.flatMap(({ bytes }) =>
      [...startOf(bytes).matchAll(/^[ \t]*!include\w*[ \t]+([^!\r\n]+)/gm)].map(([, path]) =>
        posix.basename(path.trim()),
      ),
    ),
  );
  const main = diagrams.find(({ path }) => !included.has(posix.basename(path))) ?? diagrams[0];
  if (!main)
    throw malformed('The upload has no PlantUML file with a line such as @startuml. Send any other diagram alone.');
  const index = new FileIndex(files);
  return {
    main,
    find(path, from) {
      const file = index.find(path, from);
      return file && { path: file.name, bytes: file.bytes() };
    },
  };
}

export const isUpload = ({ body, contentType }: Submission): boolean =>
  isZip(body) || multipartBoundary(body, contentType) !== undefined;

export async function sourcesOf({ body, contentType, folder }: Submission, { budget }: Context): Promise<Sources> {
  const boundary = multipartBoundary(body, contentType);
  if (boundary) return sourcesOfUpload(await listParts(body, boundary, budget));
  if (isZip(body)) return sourcesOfUpload(listZip(body, budget));
  return { main: { path: '', bytes: body }, find: (path, from) => folder && findInFolder(folder, path, from) };
}
